// Calls in class bodies that are more likely mistakes than a gem's macros.

import { distance } from "fastest-levenshtein";
import { pushTo } from "../../../source/maps.js";
import type { CallRule, LocatedCall, ProgramView } from "../../framework.js";

/** This many letters tie `acts_as_votable` to a gem of that name, and `monetize` to `money-rails`. */
export const STEM_LENGTH = 4;

/** Shorter names are one slip away from too many others. */
const MIN_TELLING_LENGTH = 5;
/** Ruby's own, which the index does not list among a body's calls. A slip of `include` is not here: it hides a mixin. */
const RUBYS_OWN = "private protected public lambda attr_reader attr_writer attr_accessor delegate".split(" ");

function stemsOf(name: string): string[] {
  return name.split(/[^a-z]+/).flatMap((word) => (word.length < STEM_LENGTH ? [] : word.slice(0, STEM_LENGTH)));
}

function isOneSlip(name: string, meant: string): boolean {
  if (meant.length < MIN_TELLING_LENGTH || Math.abs(name.length - meant.length) > 1) return false;
  const edits = distance(name, meant);
  const lettersOf = (text: string): string => [...text].sort().join("");
  return edits === 1 || (edits === 2 && lettersOf(name) === lettersOf(meant));
}

export class Suspects {
  /** For each name, the modules whose bodies call it. */
  private readonly callers = new Map<string, string[]>();
  private readonly slips = new Set<string>();
  /** Only one body makes each of them. It is a slip of a known call, or no locked gem has a word of its name. */
  readonly names: readonly string[];

  /** `isMacro` tells the macros of known gems. */
  constructor(
    private readonly program: ProgramView,
    isMacro: (name: string) => boolean,
  ) {
    const gems = [...program.locked.keys()];
    // The rest of a class such as `Rack::Attack` is in a gem.
    const plain = new Set(gems.map((name) => name.replace(/[-_]/g, "")));
    const isReopened = (name: string): boolean =>
      name.includes("::") && plain.has(name.replaceAll("::", "").toLowerCase());
    for (const module of gems.length === 0 ? [] : program.modules()) {
      if (program.isIncomplete(module) || isReopened(module)) continue;
      for (const { body } of [...program.bodiesOf(module), ...program.bodiesOf(`${module}::(included)`)]) {
        for (const name of new Set(body.calls.map((call) => call.name))) pushTo(this.callers, name, module);
      }
    }
    const exists = (name: string): boolean =>
      RUBYS_OWN.includes(name) ||
      isMacro(name) ||
      (this.callers.get(name) ?? []).some((module) => program.findMethod(module, "singleton", name));
    const all = [...this.callers.keys(), ...RUBYS_OWN];
    const lone = all.filter((name) => this.callers.get(name)?.length === 1);
    for (const name of lone)
      if (all.some((meant) => isOneSlip(name, meant) && exists(meant)) && !exists(name)) this.slips.add(name);
    const ofGems = new Set(gems.flatMap(stemsOf));
    this.names = lone.filter((name) => this.slips.has(name) || !stemsOf(name).some((stem) => ofGems.has(stem))).sort();
  }

  /** Whether the call, if it is a gem's after all, defines only what its words tell. A constant or a block may hold more. */
  isConfined({ name, args: [first] }: LocatedCall): boolean {
    if (this.slips.has(name)) return true;
    return (first?.kind === "symbol" || first?.kind === "closure" || name.endsWith("=")) && this.names.includes(name);
  }

  /** Whether the project or an installed gem has a method of that name, on whatever class. */
  isDefined(name: string): boolean {
    const { program } = this;
    return program.gemsMayAttach(name, new Set(program.locked.keys())) || program.isWrittenAnywhere(name);
  }
}

/** For a suspect call that is declared, so that its class can stay closed. */
export const reportSuspect: CallRule = (call) => {
  const { name } = call;
  const candidates = call.methodNames(call.receiver).filter((each) => each !== name);
  call.report(call.span, "unlikely-method", `nothing that Gloss can see defines a method \`${name}\``, {
    name,
    candidates,
  });
};
