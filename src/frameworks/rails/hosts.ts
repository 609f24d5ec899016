import { projectPath } from "../../config/paths.js";
import { CONTROLLER, VIEW } from "./names.js";
import type { RailsProject } from "./project.js";

export const HOST_FACT = "rails/host";

/** The nearest class that all the classes that include a module belong to, unless that is `Object`. */
export function hostOf({ program }: RailsProject, module: string): string | undefined {
  const isHelper = ({ file }: { file: string }): boolean =>
    /(^|\/)app\/helpers\//.test(projectPath(program.root, file));
  if (program.bodiesOf(module).some(isHelper)) return VIEW;
  const isClass = (name: string): boolean => program.kindOf(name) === "class";
  const [first, ...others] = program.descendantsOf(module).filter(isClass);
  if (first === undefined) return undefined;
  const shared = program
    .ancestorsOf(first)
    .find((name) => isClass(name) && others.every((other) => program.ancestorsOf(other).includes(name)));
  return shared === "Object" || shared === "BasicObject" ? undefined : shared;
}

/** The methods such as `current_user` of a controller, or of a module that controllers include. */
export function currentReadersOf(project: RailsProject, module: string): string[] {
  const { program } = project;
  const names = program.methodsIn(module, "current_").map(({ method }) => method.name);
  const isController = (name: string): boolean => project.inherits(name, CONTROLLER);
  return names.length > 0 && [module, ...program.descendantsOf(module)].some(isController) ? names : [];
}

/** Zeitwerk makes a module of each folder below one of its roots, such as `app/models`. */
export function implicitNamespaces({ program, application }: RailsProject): Set<string> {
  const namespaces = new Set<string>();
  for (const file of program.files()) {
    const folders = /^(?:[^/]+\/[^/]+\/)??(?:app\/[^/]+(?:\/concerns)?|lib)\/(.+)\/[^/]+$/.exec(
      projectPath(program.root, file),
    )?.[1];
    const parts = folders?.split("/") ?? [];
    parts.forEach((_, end) => namespaces.add(application.inflector.camelize(parts.slice(0, end + 1).join("/"))));
  }
  // A folder may also add to a gem's module, as `lib/web_push` does for the gem `web-push`.
  const plain = (name: string): string => name.replace(/[-_]/g, "").toLowerCase();
  const ofGems = new Set([...program.locked.keys()].map(plain));
  return new Set([...namespaces].filter((name) => !ofGems.has(plain(name.split("::", 1)[0] ?? ""))));
}
