import { ON_TYPE_ERROR, type Config } from "../../config/config.js";
import { UserError } from "../../host/user-error.js";

/** `GLOSS_ON_TYPE_ERROR` overrides `on_type_error` for one run. */
export function withTypeErrorSetting(config: Config): Config {
  const given = process.env.GLOSS_ON_TYPE_ERROR;
  if (!given) return config;
  const onTypeError = ON_TYPE_ERROR.find((choice) => choice === given);
  if (!onTypeError) throw new UserError(`GLOSS_ON_TYPE_ERROR is "${given}", but must be ${ON_TYPE_ERROR.join(" or ")}`);
  return { ...config, onTypeError };
}
