import type { Type } from "../../types/type.js";
import type { Call } from "./arguments.js";
import type { Candidate } from "./callee.js";

/** How one member of the receiver's type answers a call. */
export interface Reply {
  readonly member: Type;
  /** Absent where the result is known without a signature. */
  readonly candidates: readonly Candidate[] | undefined;
  /** The reply of the method that this one hands its arguments to. */
  readonly onward?: Reply & {
    readonly call: Call;
    readonly passesBlock: boolean;
    readonly resultReaders?: readonly string[];
  };
  result: Type;
}
