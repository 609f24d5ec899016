function segmentsOf(version: string): (number | string)[] {
  return (version.match(/\d+|[a-z]+/gi) ?? []).map((part) => (/^\d/.test(part) ? Number(part) : part));
}

/** RubyGems' order: by segment, with a prerelease such as `2.0.rc1` before `2.0`. */
export function compareVersions(left: string, right: string): number {
  const [lefts, rights] = [segmentsOf(left), segmentsOf(right)];
  for (let index = 0; index < Math.max(lefts.length, rights.length); index++) {
    const [a, b] = [lefts[index] ?? 0, rights[index] ?? 0];
    if (typeof a !== typeof b) return typeof a === "string" ? -1 : 1;
    if (a !== b) return a < b ? -1 : 1;
  }
  return 0;
}

export function newestFirst(versions: readonly string[]): string[] {
  return versions.toSorted((a, b) => compareVersions(b, a));
}

/** RBS's rule for a repository of signatures: the newest that is no newer than the wanted one, or else the oldest. */
export function bestVersion(names: readonly string[], wanted: string | undefined): string | undefined {
  const versions = newestFirst(names.filter((name) => /^\d+(\.\d+)*$/.test(name)));
  return versions.find((version) => wanted === undefined || compareVersions(version, wanted) <= 0) ?? versions.at(-1);
}
