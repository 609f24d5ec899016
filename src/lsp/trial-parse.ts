import { FATAL_CODES } from "../config/rules.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { Request } from "./request.js";

/** Parses a text as if it were the request's file, without touching the project. Nothing for a signature file. */
export function parseAs({ served, project, path }: Request, text: string, recovers = true): ParsedFile | undefined {
  if (path.endsWith(".rbs")) return undefined;
  // Asking for the file's tree instead would parse the text that this one is to replace.
  const language = project.sources().find((source) => source.path === path)?.language ?? "ruby";
  return served.parser.parse(path, text, { language, isGeneric: () => true, recovers });
}

export function parses(request: Request, text: string): boolean {
  return fatalCount(parseAs(request, text, false)) === 0;
}

export function fatalCount(file: ParsedFile | undefined): number {
  return file?.diagnostics.filter(({ code }) => FATAL_CODES.includes(code)).length ?? 0;
}
