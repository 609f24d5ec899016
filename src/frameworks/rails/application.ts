import { cached } from "../../source/maps.js";
import type { InputFile } from "../framework.js";
import { Inflector } from "./inflector.js";
import { PART_FOLDERS } from "./names.js";
import { readRoutes, type Routes } from "./routes/reader.js";
import { readSchema, type Schema } from "./schema/index.js";

export const INPUTS = [
  "db/*schema.rb",
  "db/*structure.sql",
  "config/routes.{rb,gl}",
  "config/routes/**/*.{rb,gl}",
  ...PART_FOLDERS.map((folder) => `${folder}/*/config/routes.{rb,gl}`),
  "config/application.{rb,gl}",
  "config/initializers/**/*.{rb,gl}",
  "test/fixtures/**/*.yml",
];

const FORMATS_OF_GEMS = ["turbo_stream", "xls", "xlsx", "docx", "jsonapi", "json_api", "msgpack", "mjml"];

/** What an application's schema, routes and settings say. Each part is read when it is first needed. */
export class Application {
  private readonly settings = new Map<string, string | undefined>();
  private readonly configuration: readonly InputFile[];
  private readonly parts: { inflector?: Inflector; schema?: Schema; routes?: Routes; code?: string } = {};

  constructor(readonly inputs: readonly InputFile[]) {
    this.configuration = inputs.filter(({ name }) => /^config\/(application\.|initializers\/)/.test(name));
  }

  get inflector(): Inflector {
    return (this.parts.inflector ??= new Inflector(this.configuration));
  }

  get schema(): Schema {
    return (this.parts.schema ??= readSchema(this.inputs));
  }

  get routes(): Routes {
    return (this.parts.routes ??= readRoutes(this.inputs, this.inflector, this.setting("api_only") === "true"));
  }

  /** The formats that `respond_to` may name, beyond Rails' own. */
  get formats(): ReadonlySet<string> {
    const registered = this.configuration.flatMap(({ text }) => [
      ...text.matchAll(/Type\.register(?:_alias)?[ (].*?, *[:"'](\w+)/g),
    ]);
    return new Set([...FORMATS_OF_GEMS, ...registered.map(([, name = ""]) => name)]);
  }

  /** Rails 5's defaults turned this on. */
  get requiresBelongsTo(): boolean {
    const setting = this.setting("belongs_to_required_by_default");
    return setting === undefined
      ? this.configuration.length === 0 || this.configures(/\bload_defaults\b/)
      : setting === "true";
  }

  get addsStatuses(): boolean {
    return this.configures(/SYMBOL_TO_STATUS_CODE/);
  }

  /** The word or string that the configuration last assigns to a setting. */
  setting(name: string): string | undefined {
    return cached(this.settings, name, () => {
      const assignment = new RegExp(`^[^#\\n]*\\.${name} *= *["':]?([\\w.]*)`, "gm");
      return this.configuration.flatMap(({ text }) => [...text.matchAll(assignment)]).at(-1)?.[1];
    });
  }

  private configures(pattern: RegExp): boolean {
    this.parts.code ??= this.configuration.map(({ text }) => text.replace(/#.*/g, "")).join("\n");
    return pattern.test(this.parts.code);
  }
}

const applications = new WeakMap<readonly InputFile[], Application>();

export function applicationOf(inputs: readonly InputFile[]): Application {
  return cached(applications, inputs, () => new Application(inputs));
}
