const DEPRECATED = /^\s*(?:steep:)?deprecated\s*(?::(.*))?$/s;

/** The message of a `%a{deprecated: message}` among some annotations; empty if it gives none. */
export function readDeprecation(annotations: readonly string[] | undefined): string | undefined {
  for (const text of annotations ?? []) {
    const match = DEPRECATED.exec(text);
    if (match) return match[1]?.trim() ?? "";
  }
  return undefined;
}

export function deprecationMessage(label: string, advice: string): string {
  return `${label} is deprecated${advice && `: ${advice}`}`;
}
