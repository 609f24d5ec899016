import type { Additions, ProgramView } from "../framework.js";
import { CHECKED_NOTE } from "./idioms.js";

/**
 * Sorbet rejects a call in a class body that nothing declares. So where its `.rbi` files are at hand, such a call is a
 * mistake and no gem's macro, and must not hide the class's other mistakes.
 */
export function declareSorbet(program: ProgramView): (module: string) => Additions | undefined {
  if (!program.inputs.some(({ name }) => name.startsWith("sorbet/") && name.includes("/gems/"))) return () => undefined;
  return (module) => {
    const bodies = program.bodiesOf(module).filter(({ body }) => body.notes?.[CHECKED_NOTE]);
    if (bodies.length === 0 || program.isIncomplete(module)) return undefined;
    const names = bodies.flatMap(({ body }) => body.calledNames);
    return { explained: names.filter((name) => !program.findMethod(module, "singleton", name)) };
  };
}
