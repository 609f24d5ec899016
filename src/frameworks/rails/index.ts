import type { Framework } from "../framework.js";
import { LOCK_FILE_NAME, lockedGems } from "../lock-file.js";

export const RAILS: Framework = {
  name: "rails",
  // An engine or a plugin locks Rails too, but has no application of its own.
  detect: (read) => {
    const application = read("config/application.rb") ?? read("config/application.gl");
    if (application === undefined) return false;
    return application.includes("Rails::Application") || lockedGems(read(LOCK_FILE_NAME)).has("railties");
  },
  autoloads: ["app/**/*.{rb,gl}", "config/application.{rb,gl}", "config/initializers/**/*.{rb,gl}"],
};
