import type { Member, ModuleDeclaration } from "../../signatures/ast.js";
import { createBuiltinSet, type SignatureText } from "../../signatures/builtin/builtin-set.js";
import type { Inventory, SignatureEntry, SignatureSet } from "../../signatures/signature-set.js";
import { scanNames } from "../../signatures/outline.js";
import { cached } from "../../source/maps.js";
import type { LockedGems } from "../framework.js";
import { CONSTANTS_OF_MIXINS } from "./constants.js";
import { CLASSES_OF_GEMS, mixinsOfGems } from "./gems/known.js";
import { namesOfGems } from "./gems/vocabulary.js";
import { ownerName } from "./names.js";
import { NAMES_LINE, whyAbsent } from "./other-versions.js";
import { NEWEST_VERSION, OLDEST_VERSION, railsVersion } from "./version.js";

const FILES = ["core-extensions", "active-support", "active-model", "active-record", "action-pack"];

/** Modules that only gather signatures. The names of the classes that include them are listed with those classes. */
const GATHERING_MODULES = `DateAndTime::Calculations ActiveRecord::Querying AbstractController::Callbacks
  AbstractController::Callbacks::ClassMethods ActionController::Handling ActionController::Handling::ClassMethods
  ActionDispatch::Routing::UrlHelpers ActionMailer::Parameterized::Mailer ActiveModel::API
  ActiveModel::API::ClassMethods ActiveSupport::Summing`.split(/\s+/);

/** The top-level modules of Rails, and of the gems that it loads. */
export const RAILS_NAMESPACES = `AbstractController ActionCable ActionController ActionDispatch ActionMailbox
  ActionMailer ActionPack ActionText ActionView ActiveJob ActiveModel ActiveRecord ActiveStorage ActiveSupport Arel
  Builder Bundler Concurrent DateAndTime Erubi GlobalID I18n Loofah Mail Marcel Mime Minitest Nokogiri Rack Rails Rake
  SignedGlobalID TZInfo Thor Zeitwerk`.split(/\s+/);

/** What an application may use without a `require`, and Gloss has not read for it. */
const LOADED_BY_RAILS =
  `Benchmark Bootsnap DRb Etc IRB Net OpenSSL OpenStruct Psych RDoc Reline Shellwords SimpleDelegator
  Socket StringIO StringScanner Zlib`.split(/\s+/);

/** Not a module: the key under which names.txt lists what lies directly inside each of Rails' namespaces. */
export const RAILS_MODULES = "(modules)";

interface Names {
  /** In the form of `inventory.txt`. */
  readonly inventory: string;
  /** Whether only other versions have a method of this name. */
  readonly isAbsent: (name: string) => boolean;
}

/** Without a version, the names of every version count. */
function namesIn(text: string, version: number | undefined): Names {
  const present: string[] = [];
  const others: string[] = [];
  for (const [, key, first, last, names] of text.matchAll(NAMES_LINE)) {
    const applies = version === undefined || (Number(first) <= version && version <= Number(last));
    (applies ? present : others).push(`${key}${names}`);
  }
  let absent: Set<string> | undefined;
  const findAbsent = (): Set<string> => {
    const names = new Set(others.join(" ").split(" "));
    for (const name of present.join(" ").split(" ")) names.delete(name);
    return names;
  };
  const added = [
    `Object constants ${RAILS_NAMESPACES.join(" ")} ${LOADED_BY_RAILS.join(" ")}`,
    ...Object.entries(CONSTANTS_OF_MIXINS).map(([name, names]) => `${name} constants ${names.replace(/\s+/g, " ")}`),
    ...GATHERING_MODULES.map((name) => `${name} instance`),
  ];
  return { inventory: [...present, ...added].join("\n"), isAbsent: (name) => (absent ??= findAbsent()).has(name) };
}

/** Declares each listed module that has no signatures, and the namespaces around it. */
function bareModules(written: readonly SignatureText[], inventory: string, file: string): SignatureText {
  const declared = new Set(written.flatMap(({ text }) => scanNames(text)));
  const modules = new Set<string>();
  for (const [listed] of inventory.matchAll(/^[A-Z]\S*(?= instance)/gm)) {
    const isMixin = listed.includes("::") && !listed.startsWith("ERB::");
    if (!isMixin && !inventory.includes(`\n${listed}::ClassMethods `)) continue;
    for (let name: string | undefined = listed; name !== undefined; name = ownerName(name)) modules.add(name);
  }
  const keyword = (name: string): string => (CLASSES_OF_GEMS.includes(name) ? "class" : "module");
  const missing = [...modules].filter((name) => !declared.has(name));
  return { file, text: missing.map((name) => `${keyword(name)} ${name}\nend\n`).join("") };
}

function isModule(entry: SignatureEntry): entry is SignatureEntry & { readonly declaration: ModuleDeclaration } {
  return "members" in entry.declaration;
}

/** The signatures of one version of Rails. A class whose names are listed is closed, and any other is open. */
export function railsSignatures(shipped: (name: string) => SignatureText, locked: LockedGems): SignatureSet {
  const wanted = railsVersion(locked);
  const version = wanted === undefined || wanted < OLDEST_VERSION ? undefined : Math.min(wanted, NEWEST_VERSION);
  const names = shipped("names.txt");
  const { inventory, isAbsent } = namesIn(names.text, version);
  const written = FILES.map((name) => shipped(`${name}.rbs`));
  const ofGems = mixinsOfGems(locked);
  const listed = inventory + ofGems.map((name) => `\n${name} instance`).join("");
  const all = createBuiltinSet([...written, bareModules(written, listed, names.file)], listed);
  const exists = (member: Member): boolean => {
    const after = (word: string): string | undefined =>
      member.annotations?.find((each) => each.startsWith(word))?.slice(word.length);
    const [until, gems] = [after("gloss:until "), after("gloss:with ")];
    if (gems !== undefined) return gems.split(" ").some((gem) => locked.has(gem));
    return until === undefined
      ? member.kind === "mixin" || !isAbsent(member.name)
      : (version ?? OLDEST_VERSION) <= Number(until);
  };
  const entries = new Map<string, readonly SignatureEntry[]>();
  const inventories = new Map<string, Inventory | undefined>();
  return {
    ...all,
    // These only tell a misspelling from a name of Rails', so they need not be exact.
    methodNames: () => {
      const declared = written.flatMap(({ text }) =>
        [...text.matchAll(/\b(?:def|alias) (?:self\.)?([^\s:]+)/g)].map(([, name = ""]) => name),
      );
      return [
        ...`${inventory} ${shipped("other-names.txt").text}`.split(/\s+/),
        ...namesOfGems(locked),
        ...declared.filter((name) => !isAbsent(name)),
      ];
    },
    whyAbsent: (...method) => whyAbsent(names.text, version, ...method),
    fingerprint: `${all.fingerprint} ${version} ${[...locked.keys()].join()}`,
    entries: (name) =>
      cached(entries, name, () =>
        all.entries(name).map((entry) => {
          if (!isModule(entry)) return entry;
          return { ...entry, declaration: { ...entry.declaration, members: entry.declaration.members.filter(exists) } };
        }),
      ),
    inventory: (name) => cached(inventories, name, () => withoutInherited(all, name)),
  };
}

/** A listed name counts as an override without a signature, so those that an ancestor declares must not be listed. */
function withoutInherited(set: SignatureSet, module: string): Inventory | undefined {
  const listed = set.inventory?.(module);
  if (!listed) return undefined;
  const declared = { instance: new Set<string>(), singleton: new Set<string>() };
  const add = (name: string, side: "instance" | "singleton"): void => {
    for (const { declaration, nesting } of set.entries(name).filter(isModule)) {
      const find = (path: string): string =>
        [name, ...nesting].map((outer) => `${outer}::${path}`).find((full) => full !== name && set.has(full)) ?? path;
      if (declaration.superclass) add(find(declaration.superclass.name), side);
      for (const member of declaration.members) {
        if (member.kind !== "mixin") declared[member.side === "singleton" ? "singleton" : side].add(member.name);
        else add(find(member.target.name), member.how === "extend" ? "singleton" : side);
      }
    }
    if (set.has(`${name}::ClassMethods`)) add(`${name}::ClassMethods`, "singleton");
  };
  add(module, "instance");
  add("Object", "instance");
  const owner = module.replace(/::ClassMethods$/, "");
  if (owner !== module) add(owner, "instance");
  const inherited = owner === module ? declared.instance : declared.singleton;
  return {
    ...listed,
    instance: listed.instance.filter((name) => !inherited.has(name)),
    singleton: listed.singleton.filter((name) => !declared.singleton.has(name)),
  };
}
