import type { RubyVersion } from "../../config/ruby-version.js";
import type { Arguments } from "../calls/arguments.js";

/** An argument that an older method gained. Reflection cannot show these, as a C function counts its own arguments. */
export interface NewArgument {
  /** `Class#method` or `Class.method`. Subclasses have it too. */
  readonly methods: readonly string[];
  readonly since: RubyVersion;
  /** A keyword's name, or the new number of positional arguments. */
  readonly form: { readonly keyword: string } | { readonly least: number; readonly most?: number };
}

const STRIPS = ["strip", "lstrip", "rstrip"].flatMap((name) => [`String#${name}`, `String#${name}!`]);

const NEW_ARGUMENTS: readonly NewArgument[] = [
  { since: "3.2", methods: ["Regexp.new", "Regexp.compile"], form: { keyword: "timeout" } },
  {
    since: "3.2",
    methods: ["pop", "shift", "deq"].map((name) => `Thread::Queue#${name}`),
    form: { keyword: "timeout" },
  },
  { since: "3.2", methods: ["Thread::SizedQueue#push", "Thread::SizedQueue#enq"], form: { keyword: "timeout" } },
  { since: "3.2", methods: ["Proc#parameters"], form: { keyword: "lambda" } },
  { since: "3.2", methods: ["Fiber.new"], form: { keyword: "storage" } },
  { since: "3.3", methods: ["MatchData#named_captures"], form: { keyword: "symbolize_names" } },
  { since: "3.3", methods: ["String#bytesplice"], form: { least: 5 } },
  { since: "3.3", methods: ["Set#merge"], form: { least: 2 } },
  { since: "3.4", methods: ["Hash.new"], form: { keyword: "capacity" } },
  { since: "3.4", methods: ["Tempfile.create"], form: { keyword: "anonymous" } },
  { since: "3.4", methods: ["Thread.each_caller_location"], form: { least: 1 } },
  { since: "4.0", methods: STRIPS, form: { least: 1 } },
  { since: "4.0", methods: ["Enumerator.produce"], form: { keyword: "size" } },
  { since: "4.0", methods: ["Fiber#raise", "Thread#raise"], form: { keyword: "cause" } },
  { since: "4.0", methods: ["Socket.tcp", "TCPSocket.new"], form: { keyword: "open_timeout" } },
  { since: "4.1", methods: ["Module#method_defined?"], form: { least: 3 } },
  { since: "4.1", methods: ["String#tr"], form: { least: 1, most: 1 } },
];

const BY_NAME = new Map<string, NewArgument[]>();
for (const entry of NEW_ARGUMENTS) {
  for (const name of new Set(entry.methods.map((method) => method.replace(/.*[#.]/, ""))))
    BY_NAME.set(name, [...(BY_NAME.get(name) ?? []), entry]);
}

/** The new arguments that a call passes, if its receiver is of the right class. */
export function newArgumentsIn(name: string, { positional, keywords, hash }: Arguments): NewArgument[] {
  return (BY_NAME.get(name) ?? []).filter(({ form }) => {
    if ("keyword" in form) return keywords.some((keyword) => keyword.name === form.keyword);
    const count = positional.length + (hash ? 1 : 0);
    return !positional.some(({ splat }) => splat) && count >= form.least && count <= (form.most ?? Infinity);
  });
}
