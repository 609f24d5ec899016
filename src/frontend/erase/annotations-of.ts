import type { Annotations } from "../ruby/annotations.js";
import type { Reading } from "./reading.js";

/** The erasure's annotations, keyed by the byte offsets of Prism's nodes. */
export function annotationsOf(reading: Reading): Annotations {
  const found = reading.erasure.annotations;
  const move = (offset: number): number => reading.byteOffsetOf(offset);
  const moveMap = <T>(map: Map<number, T>): Map<number, T> => new Map([...map].map(([at, value]) => [move(at), value]));
  const moveSet = (set: Set<number>): Set<number> => new Set([...set].map(move));
  return {
    ...found,
    methods: moveMap(found.methods),
    modules: moveMap(found.modules),
    variables: moveMap(found.variables),
    blockParameters: moveMap(found.blockParameters),
    doubtfulUnions: moveMap(found.doubtfulUnions),
    members: moveMap(found.members),
    typeArguments: moveMap(found.typeArguments),
    // The end is placed by its `)`, which keeps it before any text inserted after that.
    assertions: new Map(
      [...found.assertions].map(([end, each]) => [move(end - 1) + 1, { ...each, start: move(each.start) }]),
    ),
    typeCalls: new Map(),
    callbacks: new Map(),
    reveals: moveSet(found.reveals),
    subjectCalls: moveSet(found.subjectCalls),
    declarations: found.declarations.map((each) => ({ ...each, at: move(each.at) })),
    locals: found.locals.map((each) => ({ ...each, at: move(each.at) })),
  };
}
