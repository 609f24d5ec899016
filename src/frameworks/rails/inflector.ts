import { pluralize, singularize, underscore } from "inflected";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import { spread } from "../../index/literal-nodes.js";
import type { InputFile } from "../framework.js";

type Rule = (word: string) => string | undefined;

function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1).toLowerCase();
}

function ending(from: string, to: string): Rule {
  return (word) => (word.endsWith(from) ? word.slice(0, word.length - from.length) + to : undefined);
}

/** A rule whose pattern JavaScript cannot read is left out. */
function substitution(pattern: ruby.Node | undefined, replacement: string): Rule | undefined {
  const text = literalName(pattern);
  if (text !== undefined) return (word) => (word.includes(text) ? word.replace(text, replacement) : undefined);
  if (!(pattern instanceof ruby.RegularExpressionNode)) return undefined;
  try {
    const regexp = new RegExp(pattern.unescaped.value.replace("\\A", "^").replace(/\\z/i, "$"), "i");
    return (word) => (regexp.test(word) ? word.replace(regexp, replacement.replace(/\\(\d)/g, "$$$1")) : undefined);
  } catch {
    return undefined;
  }
}

/** An application's own inflections, in front of Rails' defaults. The library keeps its rules in global state. */
export class Inflector {
  /** The latest rule wins. */
  private readonly plurals: Rule[] = [];
  private readonly singulars: Rule[] = [];
  private readonly acronyms = new Map<string, string>();

  constructor(files: readonly InputFile[]) {
    for (const file of files.filter(({ text }) => /^[^#\n]*\.inflections\b/m.test(text))) {
      walk(file.parse().program, (node) => {
        if (!(node instanceof ruby.CallNode) || node.name !== "inflections" || !node.block) return;
        if ((literalName(argumentNodes(node)[0]) ?? "en") !== "en") return;
        walk(node.block, (inner) => {
          if (inner instanceof ruby.CallNode) this.learn(inner.name, spread(argumentNodes(inner)));
        });
      });
    }
  }

  pluralize(word: string): string {
    return this.apply(this.plurals, word) ?? pluralize(word);
  }

  singularize(word: string): string {
    return this.apply(this.singulars, word) ?? singularize(word);
  }

  camelize(path: string): string {
    const word = (part: string): string => this.acronyms.get(part) ?? part.charAt(0).toUpperCase() + part.slice(1);
    return path
      .split("/")
      .map((name) => name.split("_").map(word).join(""))
      .join("::");
  }

  underscore(name: string): string {
    const acronyms = [...this.acronyms.values()].sort((a, b) => b.length - a.length);
    const plain = acronyms.reduce(
      (text, acronym) => text.replace(new RegExp(`${acronym}(?![a-z])`, "g"), capitalized(acronym)),
      name,
    );
    return underscore(plain).replaceAll("::", "/");
  }

  private apply(rules: readonly Rule[], word: string): string | undefined {
    return rules.map((rule) => rule(word)).findLast((result) => result !== undefined);
  }

  private learn(method: string, args: readonly ruby.Node[]): void {
    const words = args.flatMap((node) => literalName(node) ?? []);
    const [first, second] = words;
    if (method === "acronym" && first !== undefined && /^\w+$/.test(first))
      this.acronyms.set(first.toLowerCase(), first);
    else if (method === "uncountable") {
      const same: Rule = (word) => (words.includes(word) ? word : undefined);
      this.plurals.push(same);
      this.singulars.push(same);
    } else if (method === "irregular" && first !== undefined && second !== undefined) {
      this.plurals.push(ending(first, second), ending(second, second));
      this.singulars.push(ending(first, first), ending(second, first));
    } else if (method === "plural" || method === "singular") {
      const replacement = literalName(args[1]);
      const rule = replacement === undefined ? undefined : substitution(args[0], replacement);
      if (rule) (method === "plural" ? this.plurals : this.singulars).push(rule);
    }
  }
}
