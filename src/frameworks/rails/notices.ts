import { CONFIG_FILE_NAME } from "../../config/config.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { join } from "../../source/paths.js";
import { NOWHERE } from "../../source/span.js";
import type { FrameworkInputs } from "../framework.js";
import { LOCK_FILE_NAME } from "../lock-file.js";
import { applicationOf } from "./application.js";
import { MAX_ROUTE_STEPS } from "./routes/reader.js";
import { isSchemaFile } from "./schema/index.js";
import { NEWEST_VERSION, OLDEST_VERSION, railsVersion } from "./version.js";

/** One line for each thing that leaves the application less checked than its owner would think. */
export function noticesOf({ root, inputs, locked }: FrameworkInputs): Diagnostic[] {
  const notices: Diagnostic[] = [];
  const notice = (file: string, message: string): void =>
    void notices.push({ file, span: NOWHERE, code: "signature", message });
  const version = railsVersion(locked);
  if (version !== undefined && (version < OLDEST_VERSION || Math.floor(version) > Math.floor(NEWEST_VERSION))) {
    notice(
      join(root, LOCK_FILE_NAME),
      `Gloss knows Rails ${OLDEST_VERSION} to ${NEWEST_VERSION}, so it may be wrong about Rails ${version.toFixed(1)}`,
    );
  }
  const application = inputs.find(({ name }) => name.startsWith("config/application."));
  const schemas = inputs.filter(isSchemaFile);
  const usesRecords = !application || /^[^#\n]*(rails\/all|active_record)/m.test(application.text);
  if (schemas.length === 0 && usesRecords) {
    const message = "There is no db/schema.rb or db/structure.sql, so the columns of models are not checked";
    notice(application?.path ?? join(root, CONFIG_FILE_NAME), message);
  }
  // A dump that failed leaves an empty file.
  for (const { path } of schemas.filter(({ text }) => text.trim() === ""))
    notice(path, "This schema is empty, so the columns of its models are not checked");
  const routes = inputs.find(({ name }) => name.startsWith("config/routes."));
  if (routes && applicationOf(inputs).routes.steps === MAX_ROUTE_STEPS)
    notice(
      routes.path,
      `These routes take over ${MAX_ROUTE_STEPS} steps to follow, so their helpers are not all checked`,
    );
  const read = new Set([...applicationOf(inputs).schema.values()].map(({ place }) => place.file));
  for (const { path, text } of schemas) {
    if (read.has(path) || !/^\s*create[_ ]table/im.test(text) || !path.endsWith(".rb")) continue;
    const error = schemas
      .find((each) => each.path === path)
      ?.parse()
      .diagnostics.find(({ code }) => code === "syntax");
    if (error)
      notices.push({
        ...error,
        code: "signature",
        message: `The columns of models are not checked, as this schema has a syntax error: ${error.message}`,
      });
  }
  return notices;
}
