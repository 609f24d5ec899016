import type { LockedGems } from "../framework.js";

/** The versions that `signatures/names.txt` covers, as major and minor. */
export const OLDEST_VERSION = 6.1;
export const NEWEST_VERSION = 8.2;

/** On `ActiveRecord::Base`: the locked version, if there is one. */
export const VERSION_FACT = "rails/version";

/** Major and minor as one number. No minor version of Rails has had two digits. */
export function railsVersion(locked: LockedGems): number | undefined {
  const version = locked.get("railties") ?? locked.get("rails") ?? locked.get("activesupport");
  return version === undefined ? undefined : Number.parseFloat(version);
}
