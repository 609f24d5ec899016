import type { World } from "../../check/world.js";
import { instance } from "../../types/construct.js";
import { type CompletionCandidate, constantCandidates, methodCandidates } from "./candidates.js";

const EVERYDAY_CLASSES = ["String", "Integer", "Symbol", "Array", "Hash"];

/** The candidates that most completions list. Describing them ahead loads their signatures before the first one. */
export function everydayCandidates(world: World): CompletionCandidate[] {
  return [
    ...constantCandidates(world, ["Object"]),
    ...EVERYDAY_CLASSES.flatMap((name) => methodCandidates(world, instance(name), undefined, true)),
  ];
}
