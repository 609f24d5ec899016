import manifest from "../../../package.json" with { type: "json" };
import type { Location, Locator } from "../problem.js";
import { REGISTRY } from "../registry/index.js";
import type { Finding } from "./finding.js";

/** SARIF 2.1.0, which code scanning services read. */
export function renderSarif(findings: readonly Finding[], locator: Locator): string {
  const codes = [...new Set(findings.map(({ code }) => code))];
  const results = findings.map((finding) => {
    const notes = finding.notes ?? [];
    const related = notes.flatMap(({ message, place }, id) =>
      place ? [{ id, physicalLocation: physical(locator.locate(place)), message: { text: message } }] : [],
    );
    const asides = notes.flatMap(({ message, place }) => (place ? [] : [`note: ${message}`]));
    return {
      ruleId: finding.code,
      ruleIndex: codes.indexOf(finding.code),
      level: finding.severity,
      message: { text: [finding.message, ...asides].join("\n") },
      locations: [{ physicalLocation: physical(locator.locate(finding)) }],
      ...(related.length > 0 && { relatedLocations: related }),
    };
  });
  const driver = { name: "Gloss", semanticVersion: manifest.version, rules: codes.map(rule) };
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
  return `${JSON.stringify(log)}\n`;
}

function rule(id: string): object {
  const entry = REGISTRY.find(({ code }) => code === id);
  return { id, ...(entry && { shortDescription: { text: entry.summary }, fullDescription: { text: entry.details } }) };
}

function physical({ file, line, column, endLine, endColumn }: Location): object {
  return {
    artifactLocation: { uri: file.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}
