import type { SourceParser } from "../../../frontend/erase/source-parser.js";
import * as ruby from "../../../frontend/ruby/nodes.js";
import { argumentNodes, literalName } from "../../../frontend/ruby/parts.js";
import { walk } from "../../../frontend/ruby/walk.js";
import { option, spread } from "../../../index/literal-nodes.js";
import { type Bundle, findUpwards } from "../../installed/bundle.js";
import { compareVersions } from "../../installed/versions.js";
import { readText } from "../../disk.js";

/** A gem that `Bundler.require` loads. */
export interface BundledGem {
  readonly name: string;
  /** What the Gemfile says to require. Without it, the gem's own name is. */
  readonly features?: readonly string[];
  /** Such as `~> 7.1`. */
  readonly requirements: readonly string[];
}

/** Bundler's names for the Ruby that Gloss checks for. */
const OWN_PLATFORM = /^(ruby|mri)(_\d+)?$/;

function isForOtherPlatform(names: readonly ruby.Node[]): boolean {
  return !spread(names).some((node) => OWN_PLATFORM.test(literalName(node) ?? "ruby"));
}

/** Those that are not required have no features. The Gemfile is parsed, never run, so every branch and group counts. */
function gemsIn(program: ruby.Node): BundledGem[] {
  const gems: BundledGem[] = [];
  const visit = (root: ruby.Node, isSkipped: boolean): void =>
    walk(root, (node) => {
      if (!(node instanceof ruby.CallNode) || node.receiver) return true;
      const args = argumentNodes(node);
      if (/^platforms?$/.test(node.name) && node.block && isForOtherPlatform(args)) {
        visit(node.block, true);
        return false;
      }
      const [name, ...requirements] = args.map(literalName);
      if (node.name !== "gem" || name === undefined) return true;
      const platforms = option(args, "platforms") ?? option(args, "platform");
      const given = option(args, "require");
      const isRequired = !isSkipped && !(platforms && isForOtherPlatform([platforms]));
      const isNamed = given !== undefined && !(given instanceof ruby.TrueNode);
      const features = !isRequired
        ? []
        : isNamed
          ? spread([given]).flatMap((each) => literalName(each) ?? [])
          : undefined;
      gems.push({ name, features, requirements: requirements.filter((each) => each !== undefined) });
      return true;
    });
  visit(program, false);
  return gems;
}

export function gemfileOf(root: string, bundle: Bundle | undefined): string | undefined {
  return bundle?.gemfile ?? findUpwards(root, ["Gemfile", "gems.rb"]);
}

export function declaredGems(gemfile: string, text: string, parser: SourceParser): BundledGem[] {
  return gemsIn(parser.parse(gemfile, text, { language: "ruby", recovers: false }).program);
}

/** The lock file settles which gems there are: it has those of a Gemfile's loops and `eval_gemfile`, and lacks those of untaken branches. */
export function bundledGems(declared: readonly BundledGem[], bundle: Bundle | undefined): readonly BundledGem[] {
  const section = bundle && /^DEPENDENCIES\r?\n((?: {2}.*\r?\n?)*)/m.exec(readText(bundle.lockfile) ?? "")?.[1];
  if (section === undefined) return declared;
  return [...section.matchAll(/^ {2}([\w.-]+)/gm)].flatMap(([, name = ""]) =>
    bundle?.gems.has(name) ? (declared.find((gem) => gem.name === name) ?? { name, requirements: [] }) : [],
  );
}

/** Whether a version meets a requirement as RubyGems writes it. */
export function meets(version: string, requirement: string): boolean {
  const [, operator = "=", wanted] = /^\s*(~>|[<>!]?=|[<>])?\s*(\d\S*)\s*$/.exec(requirement) ?? [];
  if (wanted === undefined) return true;
  const order = compareVersions(version, wanted);
  if (operator === "~>")
    return order >= 0 && `${version}.`.startsWith(wanted.replace(/(\.[a-z].*)?$/i, "").replace(/(?<=\.)\d+$/, ""));
  if (operator === "!=") return order !== 0;
  return operator.includes(order === 0 ? "=" : order < 0 ? "<" : ">");
}
