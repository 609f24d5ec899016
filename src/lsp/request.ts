import { LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { Project } from "../engine/project.js";
import type { Span } from "../source/span.js";
import type { Positions } from "./documents.js";
import type { ServedProject } from "./served-project.js";

/** A question about one open document. */
export interface Request {
  readonly served: ServedProject;
  readonly project: Project;
  readonly path: string;
  readonly text: string;
  readonly positions: Positions;
  /** Lets other messages in, and throws if this request has been cancelled or overtaken by an edit. */
  pause(): Promise<void>;
}

/** An answer of "no", which the editor shows to the user. */
export function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

/** A cursor just after a word still means that word. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** The shortest of the items at an offset, preferring one that the cursor is inside to one that it follows. */
export function narrowestAt<Item extends { readonly span: Span }>(
  items: readonly Item[],
  offset: number,
): Item | undefined {
  const rank = ({ span }: Item): number =>
    span.end - span.start + (span.end === offset ? Number.MAX_SAFE_INTEGER / 2 : 0);
  return items.filter(({ span }) => touches(span, offset)).sort((left, right) => rank(left) - rank(right))[0];
}
