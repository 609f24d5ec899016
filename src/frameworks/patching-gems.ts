// What some gems do to classes that are not their own, by the paths that they are required by. Their source may be
// absent, or may not show it.

export interface CoreExtension {
  readonly paths: RegExp;
  /** Names that it adds to modules that the project's classes have too. Other core classes get too many to list. */
  readonly methods: Readonly<Record<string, string>>;
}

/** Gems whose purpose includes adding methods to Ruby's own classes. */
export const CORE_EXTENSIONS: readonly CoreExtension[] = [
  {
    paths: /^(rails|active_[a-z]+|action_[a-z]+|abstract_controller)(\/|$)/,
    methods: {
      Object: `acts_like? as_json blank? class_eval deep_dup duplicable? html_safe? in? instance_values
        instance_variable_names presence presence_in present? require_dependency silence_warnings suppress to_json
        to_param to_query try try! with with_options with_warnings`,
      Module: `alias_attribute anonymous? attr_internal attr_internal_accessor attr_internal_reader attr_internal_writer
        cattr_accessor cattr_reader cattr_writer class_attribute concern concerning delegate delegate_missing_to deprecate
        descendants mattr_accessor mattr_reader mattr_writer method_visibility module_parent module_parent_name
        module_parents redefine_method redefine_singleton_method remove_possible_method remove_possible_singleton_method
        silence_redefinition_of_method thread_cattr_accessor thread_mattr_accessor`,
      Enumerable: `compact_blank exclude? excluding in_order_of including index_by index_with many? maximum minimum pick
        pluck sole without`,
    },
  },
  { paths: /^(colori[sz]e|colorator|colored2?|rainbow\/ext|term\/ansicolor|facets|backports)(\/|$)/, methods: {} },
];

/** The library classes that such gems extend. */
export const EXTENDED_CLASSES: ReadonlySet<string> = new Set(
  `Array BigDecimal Date Digest::Class ERB::Util File Hash Integer IPAddr NameError Numeric Pathname Range
    Regexp SecureRandom String Symbol Time`.split(/\s+/),
);

/** Gems that give an older Ruby the names of a newer one, or the reverse. Without `names`, any of them. */
export const BACKPORTS: readonly { readonly paths: RegExp; readonly names?: readonly string[] }[] = [
  { paths: /^(backports|polyfill|facets|ruby-next)\b/ },
  { paths: /^(rails|active_?(support|record|model|job)|action_[a-z]+)\b/, names: ["descendants", "overlap?"] },
  { paths: /^file_exists$/, names: ["exists?"] },
];

/** Rails makes methods from what is not code, such as a database's columns or an application's routes. */
export const MAKES_METHODS_FROM_DATA = /^rails(\/|$)/;
