import { FATAL_CODES } from "../config/rules.js";
import type { ParsedFile } from "../ruby/parsed-file.js";
import type { Request } from "./request.js";

/** Parses another text for the request's file, without touching the project. Nothing for a file that is no source. */
export function parseAs({ served, project, path }: Request, text: string): ParsedFile | undefined {
  const current = project.parsed(path);
  if (!current) return undefined;
  const isGeneric = (name: string): boolean => current.genericQuestions.get(name) ?? false;
  return served.parser.parse(path, text, { language: current.language, isGeneric });
}

export function fatalCount(file: ParsedFile | undefined): number {
  return file?.diagnostics.filter(({ code }) => FATAL_CODES.includes(code)).length ?? 0;
}
