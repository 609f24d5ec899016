/** Annotations for what Gloss could say before it exported annotations. */
const LATER_WORD =
  /^(?:gloss:(?:name|type|enum|open|private|abstract|protected|frozen|guard inferred)\b|implicitly-returns-nil)/;
const ANNOTATION = /%a(?:\{[^}]*\}|\([^)]*\)|\[[^\]]*\]|<[^>]*>)/g;

/** Whether `stored` is what a release without annotations exported for the source that now gives `current`. */
export function isEarlierExport(stored: string, current: string): boolean {
  const words = (text: string): string => text.replace(/\s+/g, " ").trim();
  return (
    !stored.includes("gloss:") &&
    words(stored) === words(current.replace(ANNOTATION, (text) => (LATER_WORD.test(text.slice(3)) ? "" : text)))
  );
}
