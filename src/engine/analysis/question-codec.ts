import type { NodeAddress } from "../../resolve/environment.js";
import { NOWHERE } from "../../source/span.js";
import { digestData, type Fields, isPlainObject, isSpan } from "../data-digest.js";
import type { Fragment, Fragments } from "./fragments.js";

export interface WrittenQuestion {
  readonly text: string;
  /** It points at a node in this file that no fragment locates, so it only makes sense for this version of the file. */
  readonly files: readonly string[];
  /** It points at a node other than a `def`, so its text and its `files` depend on the run that asks it. */
  readonly isRelative: boolean;
}

const NO_FILES: readonly string[] = [];

class Unreadable extends Error {}

export function isAddress(value: object): value is NodeAddress {
  return "offset" in value && typeof value.offset === "number" && "file" in value && typeof value.file === "string";
}

/** Makes the fields of an address count from the start of a fragment. */
function locatedBy(fragment: string, offset: number, fields: Record<string, unknown>): Fields {
  fields.$fragment = fragment;
  fields.offset = offset;
  return fields;
}

/**
 * Turns the arguments of a question, or an inference query, into JSON that survives edits, and back. It knows no
 * question by name, so a new one needs nothing here.
 */
export class QuestionCodec {
  constructor(private readonly fragments: Fragments) {}

  /** A node that lies in one of `fragmentsRead` is written as an offset within that fragment. */
  write(question: unknown, fragmentsRead: readonly Fragment[] = []): WrittenQuestion {
    if (Array.isArray(question) && question.every((part) => typeof part === "string")) {
      return { text: JSON.stringify(question), files: NO_FILES, isRelative: false };
    }
    const files: string[] = [];
    let isRelative = false;
    // A query must have one text however it was built. Arguments keep their order, which answers may copy.
    const sortsKeys = !Array.isArray(question);
    const convert = (value: unknown): unknown => {
      if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
      if (value === undefined) return { $undefined: 0 };
      if (typeof value === "number" && Number.isFinite(value)) return value;
      if (Array.isArray(value)) return value.map(convert);
      if (value instanceof Map) return { $map: convert([...value]) };
      if (!isPlainObject(value)) return { $unreadable: digestData(value) };
      if (isSpan(value)) return NOWHERE;
      const fields: Record<string, unknown> = {};
      const keys = Object.keys(value);
      for (const key of sortsKeys ? keys.sort() : keys) if (value[key] !== undefined) fields[key] = convert(value[key]);
      if (!isAddress(value) || !this.fragments.covers(value.file)) return fields;
      const name = this.fragments.definitionAt(value);
      if (name !== undefined) return locatedBy(name, 0, fields);
      isRelative = true;
      for (const fragment of fragmentsRead) {
        const offset = fragment.file === value.file ? this.fragments.offsetIn(fragment, value.offset) : undefined;
        if (offset !== undefined) return locatedBy(fragment.name, offset, fields);
      }
      files.push(value.file);
      return fields;
    };
    return { text: JSON.stringify(convert(question)), files: files.length > 0 ? files : NO_FILES, isRelative };
  }

  /** Nothing if it names a `def` that is gone, or held something that is not data. */
  read(text: string): unknown {
    const convert = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(convert);
      if (!isPlainObject(value)) return value;
      if ("$undefined" in value) return undefined;
      if ("$map" in value) return new Map(convert(value.$map) as [unknown, unknown][]);
      if ("$unreadable" in value) throw new Unreadable();
      const fields: Record<string, unknown> = {};
      for (const key in value) if (key !== "$fragment") fields[key] = convert(value[key]);
      if (typeof value.$fragment !== "string" || !isAddress(value)) return fields;
      const offset = this.fragments.offsetInFile({ file: value.file, name: value.$fragment }, value.offset);
      if (offset === undefined) throw new Unreadable();
      fields.offset = offset;
      return fields;
    };
    try {
      return text.includes('"$') ? convert(JSON.parse(text)) : JSON.parse(text);
    } catch (error) {
      if (error instanceof Unreadable) return undefined;
      throw error;
    }
  }
}
