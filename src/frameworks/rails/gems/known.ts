// What popular gems add to Rails' classes as they load, which no call in the application shows.
// A list holds names, in which `*` stands for any text and `%` for each name that the macro is given.

import type { LockedGems } from "../../framework.js";

export type Target = "record" | "records" | "controller" | "controllerClass" | "job" | "jobClass" | "object";

export interface KnownMacro {
  readonly instance?: string;
  readonly singleton?: string;
  /** Class methods that give a relation of the model. */
  readonly scopes?: string;
  /** The names that `%` stands for, from one that is given. */
  readonly stems?: (given: string) => string[];
  /** It sets instance variables. */
  readonly assigns?: boolean;
  readonly associates?: boolean;
  /** Queries take the names that it is given as if they were columns. */
  readonly queries?: boolean;
  /** The only arguments that those lists account for. Any other may add anything. */
  readonly takes?: string;
}

export type KnownMixin = Pick<KnownMacro, "instance" | "singleton" | "scopes">;

export interface KnownGem extends Partial<Record<Target, string>> {
  /** The modules that an application includes, with the methods that they give to instances and to the class. */
  readonly mixins?: Readonly<Record<string, KnownMixin>>;
  /** By their names, with spaces between. */
  readonly macros?: Readonly<Record<string, KnownMacro>>;
}

const PAGES = "total_pages current_page next_page offset_value out_of_range?";

/** Those of the names under `records` that give a relation of the same model. */
export const CHAINED: ReadonlySet<string> = new Set(
  "page per padding without_count paginate friendly accessible_by union union_all".split(" "),
);

const DEVISE: KnownMacro = {
  takes: `database_authenticatable registerable recoverable rememberable validatable confirmable lockable timeoutable
    trackable omniauthable invitable two_factor_authenticatable two_factor_backupable`,
  instance: `*password* *authenticat* *confirm* *remember* *devise* *lock* *attempt* *otp* *invit* timedout? timeout_in
    inactive_message email_required? update_tracked_fields update_tracked_fields! extract_ip_from forget_me!
    *email_change* downcase_keys strip_whitespace apply_to_attribute_or_variable time_from_json`,
  singleton: `*password* *authenticat* *confirm* *remember* *devise* *lock* *otp* *invit* *_keys *_keys= serialize_*
    find_first_by_auth_conditions find_or_initialize_with_error* new_with_session omniauth_providers* timeout_in*
    email_regexp* maximum_attempts* last_attempt_warning* pepper* stretches* send_email_changed_notification*
    skip_session_storage*`,
};

const SIDEKIQ_JOB: KnownMixin = {
  instance: "jid jid= bid bid= batch logger interrupted? valid_within_batch? _context* sidekiq_*",
  singleton:
    "perform_* *sidekiq_* set queue queue_as client_push push_bulk* build_client jobs clear drain process_job execute_job",
};

const PUNDIT: KnownMixin = {
  instance: `authorize policy* policies pundit* skip_authorization skip_policy_scope verify_authorized
    verify_policy_scoped permitted_attributes`,
};

const TREE =
  "*ancest* *parent* *root* *child* *sibling* *descendant* *generation* *level* *depth* leaf? leaves self_and_*";

const PAPERCLIP: KnownGem = {
  records: "validates_attachment* do_not_validate_attachment_file_type",
  macros: {
    has_attached_file: {
      instance: "*%* *attach* run_paperclip_callbacks",
      singleton: "*_post_process *_%_validate attachment_definitions",
    },
  },
};

/** Two gems have this macro. */
const PARANOIA: KnownGem = {
  records: "paranoid? validates_as_paranoid validates_uniqueness_of_without_deleted",
  macros: {
    acts_as_paranoid: {
      instance: "restore* recover* really_* destroy_fully! *deleted* *paranoi*",
      singleton: "*deleted* *restore* *recover* *_real_destroy delete_all! *paranoi*",
    },
  },
};

/** `records` covers a model's class and its relations. */
export const KNOWN_GEMS: Readonly<Record<string, KnownGem>> = {
  aasm: {
    mixins: { AASM: { instance: "aasm*", singleton: "aasm*" } },
    macros: { aasm: { instance: "% %? %! %_* *_%?", singleton: "% *_%" } },
  },
  action_policy: {
    controller: "authorize! allowed_to? allowance_to authorized_scope authorized policy_for skip_verify_authorized!",
    controllerClass: "authorize verify_authorized skip_verify_authorized",
  },
  "actionpack-page_caching": {
    controller: "cache_page expire_page page_cache_*",
    controllerClass: "caches_page cache_page expire_page page_cache_*",
  },
  "actionpack-action_caching": { controller: "expire_action", controllerClass: "caches_action" },
  active_model_serializers: {
    controller: "serialization_scope get_serializer",
    controllerClass: "serialization_scope",
  },
  active_record_union: { records: "union union_all" },
  "activerecord-import": { records: "import import! bulk_import bulk_import! synchronize synchronize!" },
  acts_as_list: {
    macros: {
      acts_as_list: {
        instance: `move_* insert_at insert_at! *_list *_list_* *position* first? last? *in_list? *er_item *er_items
          bottom_item scope_condition scope_changed?`,
        singleton: "acts_as_list_* in_list *crement_all *crement_sequentially *position_column*",
      },
    },
  },
  acts_as_paranoid: PARANOIA,
  acts_as_tree: {
    macros: {
      acts_as_tree: { instance: TREE, singleton: "default_tree_order generations leaves root roots", associates: true },
    },
  },
  "acts-as-taggable-on": {
    records: "taggable? tagger? is_tagger? acts_as_taggable_tenant",
    macros: {
      "acts_as_taggable acts_as_taggable_on acts_as_ordered_taggable acts_as_ordered_taggable_on acts_as_tagger": {
        instance: "*tag* *%* *_context* find_related_*",
        singleton: "*tag* *_counts top_%",
        stems: (given) => [given, given.replace(/(ie|e)?s$/, "")],
        associates: true,
      },
    },
  },
  after_commit_everywhere: {
    mixins: { AfterCommitEverywhere: { instance: "after_commit before_commit after_rollback in_transaction*" } },
  },
  acts_as_tenant: {
    controller: "current_tenant set_current_tenant",
    controllerClass: "set_current_tenant_*",
    macros: { acts_as_tenant: { instance: "% %= account account= *tenant*", singleton: "*tenant*", associates: true } },
  },
  ahoy_matey: {
    controller: "ahoy current_visit",
    macros: { visitable: { instance: "*%* *visit*", associates: true } },
  },
  amazing_print: { object: "ap ai" },
  ancestry: {
    macros: {
      has_ancestry: {
        instance: "*ancest* *parent* *root* *child* *sibling* *descendant* *subtree* *indirect* path* *depth* leaf?",
        singleton: "*ancest* *_of *depth* roots arrange* *orphan* to_node",
      },
    },
  },
  attr_encrypted: {
    record: "*encrypt* *decrypt*",
    records: "*encrypt* *decrypt*",
    macros: { attr_encrypted: { instance: "*%*", singleton: "*_by_*%*" } },
  },
  audited: {
    macros: {
      "audited has_associated_audits": { instance: "*audit* revision*", singleton: "*audit*", associates: true },
    },
  },
  awesome_nested_set: {
    macros: {
      acts_as_nested_set: {
        instance: `${TREE} *left* *right* move_* *nested_set* quoted_* *_column_name* same_scope? to_text without_self
          skip_before_destroy*`,
        singleton: `${TREE} *left* *right* *_move *nested_set* quoted_* *_column_name* rebuild! valid?`,
        associates: true,
      },
    },
  },
  awesome_print: { object: "ap ai" },
  blind_index: {
    macros: { blind_index: { instance: "*%* *blind_index*", singleton: "*%* blind_index*", queries: true } },
  },
  browser: { controller: "browser" },
  cancancan: {
    records: "accessible_by",
    controller: "authorize! can? cannot? current_ability",
    controllerClass: "check_authorization skip_authorization_check skip_*_resource",
    macros: { "authorize_resource load_resource load_and_authorize_resource": { assigns: true } },
  },
  carrierwave: { macros: { "mount_uploader mount_uploaders": { instance: "*%*", singleton: "uploader*" } } },
  chewy: { macros: { update_index: { instance: "*chewy*", singleton: "*chewy*" } } },
  counter_culture: { macros: { counter_culture: { singleton: "counter_culture_*" } } },
  default_value_for: { macros: { "default_value_for default_values": { instance: "set_default_values" } } },
  delayed_job: { object: "delay send_later send_at", macros: { handle_asynchronously: { instance: "%_with*" } } },
  devise: {
    controller: `current_* authenticate_*! *_signed_in? *_session signed_in? sign_in sign_out sign_in_and_redirect
      sign_out_and_redirect sign_out_all_scopes bypass_sign_in after_sign_*_path_for signed_in_root_path devise_*
      store_location_for stored_location_for warden is_navigational_format? is_flashing_format? request_format
      allow_params_authentication! expire_data_after_sign_*!`,
    controllerClass: "devise_group",
    macros: { devise: DEVISE },
  },
  discard: {
    mixins: {
      "Discard::Model": {
        instance: "*discard* kept?",
        singleton: "*discard*",
        scopes: "kept discarded undiscarded with_discarded",
      },
    },
  },
  doorkeeper: { controller: "doorkeeper_* valid_doorkeeper_token?" },
  draper: {
    record: "decorate decorated? decorator_class",
    records: "decorate decorator_class",
    controllerClass: "decorates_assigned",
  },
  enumerize: { macros: { enumerize: { instance: "%* *?", singleton: "% with_% without_% enumerized_attributes" } } },
  friendly_id: {
    record: "friendly_id? unfriendly_id?",
    records: "friendly",
    macros: {
      friendly_id: { instance: "*friendly_id* *slug*", singleton: "*friendly_id*", associates: true },
    },
    mixins: { FriendlyId: { instance: "friendly_id*" } },
  },
  geared_pagination: { controller: "set_page_and_extract_portion_from current_page_from current_page_param" },
  geocoder: {
    macros: {
      "geocoded_by reverse_geocoded_by": {
        instance: "*geocode* to_coordinates distance* bearing* nearbys",
        singleton: "*geocode* near within_bounding_box distance_from_sql",
      },
    },
  },
  globalize: {
    macros: {
      translates: {
        instance: "*%* *translat* globalize*",
        singleton: "*translat* *_%",
        associates: true,
        queries: true,
      },
    },
  },
  gon: { controller: "gon" },
  groupdate: { records: "group_by_*", object: "group_by_*" },
  has_scope: { controller: "apply_scopes current_scopes", controllerClass: "has_scope" },
  http_accept_language: { controller: "http_accept_language" },
  "importmap-rails": { controllerClass: "stale_when_importmap_changes" },
  inertia_rails: { controller: "inertia_*", controllerClass: "inertia_* use_inertia_*" },
  invisible_captcha: { controllerClass: "invisible_captcha" },
  "kaminari-activerecord": {
    records: `page per padding without_count total_count prev_page first_page? last_page? current_per_page max_pages*
      *paginates_per *_per_page entry_name ${PAGES}`,
  },
  "kt-paperclip": PAPERCLIP,
  "libxml-ruby": { mixins: { LibXML: {} } },
  lockbox: { macros: { has_encrypted: { instance: "*%*", singleton: "*%*" } } },
  memo_wise: { mixins: { MemoWise: { instance: "*set_memo_wise", singleton: "*memo_wise" } } },
  memoist: {
    mixins: { Memoist: { instance: "*memoize* clear_structs" } },
    macros: { memoize: { instance: "flush_cache prime_cache *memoize*" } },
  },
  "meta-tags": { controller: "set_meta_tags meta_tags" },
  minitest: { object: "stub must_* wont_*" },
  mocha: { object: "stubs expects unstub any_instance" },
  mobility: {
    macros: {
      translates: {
        instance: "*%* *mobility* translat*",
        singleton: "i18n *mobility* translat* *_%",
        associates: true,
        queries: true,
      },
    },
  },
  "money-rails": {
    object: "to_money",
    records: "register_currency monetized_attributes",
    macros: { monetize: { instance: "*%* *currency* *monetized", stems: (given) => [given.replace(/_[a-z]+$/, "")] } },
  },
  pagy: {
    mixins: {
      "Pagy::Backend": { instance: "pagy*" },
      "Pagy::Frontend": { instance: "pagy*" },
      "Pagy::Method": { instance: "pagy*" },
    },
  },
  paper_trail: {
    records: "paper_trail",
    controller: "*paper_trail*",
    macros: {
      has_paper_trail: { instance: "version* paper_trail*", singleton: "paper_trail* version*", associates: true },
    },
  },
  paperclip: PAPERCLIP,
  paranoia: PARANOIA,
  pg_search: {
    mixins: { "PgSearch::Model": { instance: "*pg_search*", singleton: "*pg_search*" } },
    macros: { pg_search_scope: { scopes: "%" }, multisearchable: {} },
  },
  pretender: { macros: { impersonates: { instance: "*_%" } } },
  pundit: { mixins: { Pundit: PUNDIT, "Pundit::Authorization": PUNDIT } },
  rails_param: { controller: "param!" },
  ransack: { records: "*ransack* search" },
  recaptcha: { controller: "verify_recaptcha verify_recaptcha! recaptcha_*" },
  responders: {
    controller: "respond_with responder verify_request*_format! collect_mimes_from_class_level",
    controllerClass: "respond_to responder* clear_respond_to",
  },
  rolify: {
    macros: { "rolify resourcify": { instance: "*role* grant revoke is_*?", singleton: "*role*", associates: true } },
  },
  "rspec-core": { object: "should should_not should_receive should_not_receive stub stub_chain any_instance" },
  searchkick: {
    macros: { searchkick: { instance: "reindex* search_* similar should_index?", singleton: "*search* reindex" } },
  },
  secure_headers: {
    controller: "*content_security_policy_* override_x_frame_options use_secure_headers_override opt_out_of_header",
  },
  sidekiq: { jobClass: "sidekiq_*", mixins: { "Sidekiq::Job": SIDEKIQ_JOB, "Sidekiq::Worker": SIDEKIQ_JOB } },
  solid_queue: { job: "concurrency_*", jobClass: "limits_concurrency concurrency_*" },
  sorcery: {
    controller: `login* logout logged_in? auto_login current_user current_user= require_login* not_authenticated
      *remember_me! *forget_me! *_from reset_sorcery_session add_provider_to_user
      redirect_back_or_to invalidate_active_sessions!`,
  },
  "state_machines-activerecord": {
    macros: {
      state_machine: { instance: "% %? %! %_* *_%? *_%_* *state* fire_*", singleton: "with* human_* state_machine*" },
    },
  },
  sqlite3: { object: "to_blob" },
  strip_attributes: { records: "strip_attributes" },
  "turbo-rails": {
    mixins: { "Turbo::DriveHelper": { instance: "turbo_*" }, "Turbo::FramesHelper": { instance: "turbo_*" } },
    record: "broadcast_* suppressed_turbo_broadcasts*",
    records: "broadcasts broadcasts_* broadcast_target_default suppress*_turbo_broadcasts*",
    controller: "turbo_* hotwire_native_app? *_or_redirect_to *_or_redirect_back_or_to",
  },
  validates_email_format_of: { records: "validates_email_format_of" },
  will_paginate: {
    records: `page paginate per_page per_page= paginate_by_sql total_entries previous_page out_of_bounds? ${PAGES}`,
    object: "paginate",
  },
};

/** The names of the routes that a gem's macro draws. */
export const ROUTE_MACROS: Readonly<Record<string, RegExp | null>> = {
  devise_for: /_(session|password|registration|confirmation|unlock|invitation)$|_omniauth_/,
  use_doorkeeper: /(^|_)oauth_/,
  use_doorkeeper_openid_connect: /(^|_)oauth_/,
  // These only wrap or configure other routes.
  authenticate: null,
  authenticated: null,
  unauthenticated: null,
  devise_scope: null,
  as: null,
  controllers: null,
  skip_controllers: null,
};

/** Namespaces of those mixins that are classes. */
export const CLASSES_OF_GEMS = ["Pagy"];

/** Without a lock file, any of them may be there. */
export function knownGems(locked: LockedGems): KnownGem[] {
  return Object.entries(KNOWN_GEMS).flatMap(([name, gem]) => (locked.size === 0 || locked.has(name) ? gem : []));
}

/** Each comes with a `ClassMethods`, which is how a signature extends the class that includes it. */
export function mixinsOfGems(locked: LockedGems): string[] {
  const mixins = locked.size === 0 ? [] : knownGems(locked).flatMap(({ mixins = {} }) => Object.keys(mixins));
  return mixins.flatMap((name) => [name, `${name}::ClassMethods`]);
}
