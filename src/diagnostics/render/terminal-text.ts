import { eastAsianWidth } from "get-east-asian-width";

/** Characters that would move the cursor, restyle the terminal or reorder the line. */
const HARMFUL = /[\p{Cc}\u2028-\u202E\u2066-\u2069]/gu;
const CONTROL_PICTURES = 0x2400;
const TAB = "    ";

/** Text that shows as one line and does nothing to the terminal. */
export function printable(text: string): string {
  return text.replace(HARMFUL, (character) => {
    if (character === "\t") return TAB;
    return character < " " ? String.fromCharCode(CONTROL_PICTURES + character.charCodeAt(0)) : "\uFFFD";
  });
}

/** How many columns of a terminal some printable text takes. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (/\p{Emoji_Presentation}|\p{Emoji}\uFE0F/u.test(segment)) width += 2;
    else if (!/^[\p{Mark}\p{Cf}]+$/u.test(segment)) width += eastAsianWidth(segment.codePointAt(0) ?? 0);
  }
  return width;
}

/** "1 file", "2 files". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
