import { expect, test } from "vitest";
import { gloss } from "../../support/gloss.js";
import { tempProject } from "../../support/temp-project.js";

const GEM = `# typed: true

module Postbox; end

class Postbox::Message
  include ::Postbox::Sendable

  sig { params(to: ::String, urgent: T::Boolean).void }
  def initialize(to, urgent: T.unsafe(nil)); end

  # Who gets it.
  sig { returns(T.nilable(::String)) }
  def recipient; end

  def size(unit = T.unsafe(nil)); end

  class << self
    sig { returns(T::Array[T.attached_class]) }
    def drafts; end
  end
end

Postbox::Message::LIMIT = T.let(T.unsafe(nil), Integer)
Postbox::Address = T.type_alias { T.any(::String, ::Symbol) }

module Postbox::Sendable
  mixes_in_class_methods ::Postbox::Sendable::ClassMethods
end

module Postbox::Sendable::ClassMethods
  sig { params(address: Postbox::Address).void }
  def from(address); end
end

class Postbox::Stamp < ::T::Struct
  const :cents, ::Integer
end

class String
  include ::Shipped::With::Sorbet

  sig { returns(::String) }
  def quoted; end
end
`;

const SHIM = `module Postbox
  class Message
    sig { params(unit: Symbol).returns(Integer) }
    def size(unit = :bytes); end
  end
end
`;

const PROGRAM = `require "postbox"
message = Postbox::Message.new("a")
Postbox::Message.new(1) # argument-type
message.recipient.upcase # possibly-nil
message.recipeint # no-method
message.size.upcase # no-method
Postbox::Message.drafts.each(&:recipient)
Postbox::Message::LIMIT.upcase # no-method
"a".quoted.upcase
"a".nothing_like_it # no-method
"a".quoted(1) # argument-count

class Notice
  include Postbox::Sendable
end
Notice.from(:office)
Notice.from(1) # argument-type
Postbox::Stamp.new(cents: 1).cents.upcase # no-method
`;

function verdicts(root: string) {
  const { diagnostics } = JSON.parse(gloss(root, ["check", "--format", "json"]).stdout);
  return diagnostics.map(({ file, line, code, severity }) => `${file}:${line} ${severity} ${code}`);
}

test("a gem that is not installed has the types of its .rbi files, and a change to one is seen", () => {
  const project = tempProject({
    ".gloss.yml": "frameworks: [sorbet]\ntype_checking_strictness: default\ncheck: [main.rb]\n",
    "sorbet/rbi/gems/postbox@2.8.rbi": GEM.replaceAll("\n", "\r\n"),
    "sorbet/rbi/shims/postbox.rbi": `\uFEFF${SHIM}`,
    "sorbet/rbi/gems/broken@1.0.rbi": "class Broken::Thing\n  def (\n",
    "sorbet/rbi/gems/huge@1.0.rbi": "#\n".repeat(2.1 * 1024 * 1024),
    "main.rb": `${PROGRAM}Broken::Thing\n`,
  });
  const marked = PROGRAM.split("\n").flatMap((line, index) => {
    const code = /# ([\w-]+)$/.exec(line)?.[1];
    return code ? `main.rb:${index + 1} error ${code}` : [];
  });
  const huge = "sorbet/rbi/gems/huge@1.0.rbi:1 warning signature";
  expect(verdicts(project.root)).toEqual([huge, ...marked]);
  project.write({ "sorbet/rbi/shims/postbox.rbi": SHIM.replace("Integer", "String") });
  expect(verdicts(project.root)).toEqual([huge, ...marked.filter((each) => !each.includes(":6 "))]);
});

test("beside Rails, Tapioca's files leave a model closed, and give it their types", () => {
  const project = tempProject({
    ".gloss.yml": "frameworks: [rails, sorbet]\ntype_checking_strictness: default\ncheck: [main.rb]\n",
    "db/schema.rb": 'ActiveRecord::Schema.define { create_table("users") { |t| t.json "tags" } }\n',
    "sorbet/rbi/gems/activerecord@8.0.1.rbi": "class ActiveRecord::Base\n  def method_missing(*); end\nend\n",
    "sorbet/rbi/dsl/user.rbi": `class User
  include GeneratedAttributeMethods

  module GeneratedAttributeMethods
    sig { returns(T::Array[::String]) }
    def tags; end
  end
end
`,
    "main.rb": `class User < ActiveRecord::Base; end
User.new.tags.join
User.new.tags.upcase
User.new.nickname
`,
  });
  expect(verdicts(project.root)).toEqual(["main.rb:3 error no-method", "main.rb:4 error no-method"]);
});

test("`override` asks nothing of an `initialize`", () => {
  const project = tempProject({
    ".gloss.yml": "frameworks: [sorbet]\ntype_checking_strictness: default\ncheck: [main.rb]\n",
    "main.rb": `class Stamp
  extend T::Sig
  sig { override.params(cents: Integer).void }
  def initialize(cents); end
  sig { override.void }
  def lick; end
end
`,
  });
  expect(verdicts(project.root)).toEqual(["main.rb:6 error override"]);
});

test("in a file that Sorbet checks, an unknown call in a class body hides no other mistake", () => {
  const source = (sigil: string, name: string): string => `# typed: ${sigil}
require "absent"
class ${name}
  extend T::Sig
  signature { void }
  def lick; end
  sig { void }
  def stick = frobnicate
end
`;
  const project = tempProject({
    ".gloss.yml": "frameworks: [sorbet]\ncheck: [lib]\n",
    "sorbet/rbi/gems/postbox@2.8.rbi": GEM,
    "lib/checked.rb": source("true", "Stamp"),
    "lib/unchecked.rb": source("false", "Label"),
  });
  const { diagnostics } = JSON.parse(
    gloss(project.root, ["check", "--strictness", "default", "--format", "json"]).stdout,
  );
  expect(diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`)).toEqual([
    "lib/checked.rb:5 no-method",
    "lib/checked.rb:8 no-method",
  ]);
});
