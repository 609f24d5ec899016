import type { YamlReader, YamlValue } from "./yaml-reader.js";

/** The series of Ruby whose syntax and core library Gloss knows, oldest first. */
export const RUBY_VERSIONS = ["3.1", "3.2", "3.3", "3.4", "4.0", "4.1"] as const;
export type RubyVersion = (typeof RUBY_VERSIONS)[number];

const OLDEST_RUBY: RubyVersion = "3.1";
const NEWEST_RUBY: RubyVersion = "4.1";

const SERIES = /^(?:ruby-)?(\d+)(?:\.(\d+)(?:[.-][\w.-]+)?)?$/;

export function isOlderRuby(version: RubyVersion, than: RubyVersion): boolean {
  return RUBY_VERSIONS.indexOf(version) < RUBY_VERSIONS.indexOf(than);
}

/** The standard libraries that need no `require` on this version, but did on one that may be installed. */
export function librariesInCore(version: RubyVersion | undefined): string[] {
  return version === undefined || isOlderRuby(version, "4.0") ? [] : ["pathname"];
}

/** The known series that is nearest to a version such as `3.4.1`, and whether it is that version's own. */
export function nearestRubyVersion(text: string): { version: RubyVersion; isExact: boolean } | undefined {
  const [, major, minor = "0"] = SERIES.exec(text.trim()) ?? [];
  if (major === undefined) return undefined;
  const series = `${major}.${minor}`;
  // `localeCompare` could compare the numbers, but loading its tables would slow every command.
  const version = RUBY_VERSIONS.findLast((known) => {
    const [knownMajor = 0, knownMinor = 0] = known.split(".").map(Number);
    return (knownMajor - Number(major) || knownMinor - Number(minor)) <= 0;
  });
  return { version: version ?? OLDEST_RUBY, isExact: version === series };
}

export function readRubyVersion(reader: YamlReader, value: YamlValue | undefined): RubyVersion | undefined {
  const expected = `a version from ${OLDEST_RUBY} to ${NEWEST_RUBY}`;
  const text = reader.text(value, expected);
  if (!value || text === undefined) return undefined;
  const nearest = nearestRubyVersion(text);
  if (nearest?.isExact) return nearest.version;
  reader.error(value.span, `\`${value.key}\` must be ${expected}, but it is ${JSON.stringify(text)}`);
  return undefined;
}
