import type { TextEdit } from "vscode-languageserver";
import { formatText } from "../../host/lint/format.js";
import { UserError } from "../../host/user-error.js";
import { refusal, type Request } from "../request.js";

/** Applies the layout rules of the project's RuboCop. That runs the project's code, so it waits to be asked. */
export async function formatDocument(request: Request): Promise<TextEdit[]> {
  const { path, text, positions } = request;
  if (path.endsWith(".rbs")) return [];
  const range = positions.range(path, { start: 0, end: text.length });
  const newText = await formatText(path, text).catch((error: unknown) => {
    throw error instanceof UserError ? refusal(error.message) : error;
  });
  // RuboCop takes a while, and an edit made meanwhile must not be overwritten.
  await request.pause();
  return newText === text ? [] : [{ range, newText }];
}
