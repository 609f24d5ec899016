import { causeOf, isSystemError } from "./system-error.js";

/** Bad usage, or a failure of the machine. Its message says all that the user needs, so no stack is shown. */
export class UserError extends Error {}

/** Runs an action, turning the system's refusal into "cannot `what`: the cause". */
export function attempt<T>(what: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw isSystemError(error) ? new UserError(`cannot ${what}: ${causeOf(error)}`) : error;
  }
}
