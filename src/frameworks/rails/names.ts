/** The module that a full name is inside. Nothing at the top level. */
export function ownerName(name: string): string | undefined {
  const at = name.lastIndexOf("::");
  return at === -1 ? undefined : name.slice(0, at);
}

/** A full name, and then each module around it. */
export function nestingOf(name: string): string[] {
  return name ? [name, ...nestingOf(ownerName(name) ?? "")] : [];
}

export const URL_HELPERS = "ActionDispatch::Routing::UrlHelpers";
export const CONTROLLER = "ActionController::Handling";
/** On that module: the application adds statuses to Rack's. */
export const OWN_STATUSES_FACT = "rails/own-statuses";
export const VIEW = "ActionView::Base";
export const MAILER = "ActionMailer::Base";
export const JOB = "ActiveJob::Base";
export const CHANNEL = "ActionCable::Channel::Base";
export const RELATIONS = ["ActiveRecord::Relation", "ActiveRecord::Associations::CollectionProxy"];

/** Where applications keep their own engines and packs, each with an `app` folder. */
export const PART_FOLDERS = ["engines", "packs", "components"];

export const RAILS_GEMS =
  `rails railties actioncable actionmailbox actionmailer actionpack actiontext actionview activejob
  activemodel activerecord activestorage activesupport`.split(/\s+/);
