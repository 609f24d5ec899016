import type { World } from "../../check/world.js";
import { instance } from "../../types/construct.js";
import { type Candidate, constantCandidates, methodCandidates } from "./candidates.js";

const EVERYDAY_CLASSES = ["String", "Integer", "Symbol", "Array", "Hash"];

/** What most completions list. To describe these reads their signatures, so that the first completion need not. */
export function everydayCandidates(world: World): Candidate[] {
  return [
    ...constantCandidates(world, ["Object"]),
    ...EVERYDAY_CLASSES.flatMap((name) => methodCandidates(world, instance(name), undefined, true)),
  ];
}
