export const GOOD = "def double(n : Integer) : Integer\n  n * 2\nend\nputs double(21)\n";
/** Has a `return-type` error on line 2, and runs all the same. */
export const BAD = 'def label : String\n  42\nend\nputs "ran"\n';

/** Each diagnostic of `--format json` as "file:line code". */
export function verdicts(json: string): string[] {
  const { diagnostics } = JSON.parse(json) as { diagnostics: { file: string; line: number; code: string }[] };
  return diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`);
}
