# frozen_string_literal: true

# Adds this Ruby's names to the inventories in src/signatures/builtin. Run it with each supported Ruby.
#
# inventory.txt has every name of the modules that the built-in signatures declare. libraries/NAME.txt has the names that
# core or a standard library defines but its RBS signatures leave out, and the methods that take more than their
# signatures say. features.txt has what each `require` of the standard library adds to core.

require "rbconfig"
require "rbs"
require_relative "shape"
require_relative "table"

RBS_FOLDER = Gem::Specification.find_by_name("rbs").gem_dir
# Gloss loads these with core.
PRELOADED = %w[did_you_mean fiber monitor rubygems set stringio].freeze
# What to require for a library, where that is not just its name.
FEATURES = {
  "bigdecimal" => %w[bigdecimal bigdecimal/util], "bigdecimal-math" => %w[bigdecimal bigdecimal/math],
  "digest" => %w[digest digest/md5 digest/rmd160 digest/sha1 digest/sha2], "io-console" => %w[io/console io/console/size],
  "minitest" => %w[minitest minitest/mock minitest/spec], "net-http" => %w[net/http], "net-protocol" => %w[net/protocol],
  "net-smtp" => %w[net/smtp], "yaml" => %w[yaml yaml/store]
}.freeze

# Faster versions of inherited methods. To list one would tell Gloss that the inherited signature may not hold.
SAME_AS_INHERITED = { "Array" => %w[detect find], "Range" => %w[to_set], "Set" => %w[inherited initialize_copy] }.freeze

# What programs require of the standard library, beside the libraries' own names.
MORE_FEATURES = %w[English bigdecimal/util digest/md5 digest/sha1 digest/sha2 io/console io/nonblock io/wait matrix
                   net/http net/https ostruct random/formatter rbconfig readline reline set stringio weakref yaml/store].freeze

# { module => { part => names } } for some `.rbs` files.
def declared_in(files)
  table = Hash.new { |hash, name| hash[name] = { "instance" => [], "singleton" => [], "constants" => [], "shapes" => {} } }
  files.each do |file|
    parsed = RBS::Parser.parse_signature(File.read(file, encoding: "UTF-8"))
    (parsed.first.is_a?(RBS::Buffer) ? parsed.last : parsed).each { |node| record(node, nil, table) }
  end
  table.tap { table.default_proc = nil }
end

def record(node, owner, table)
  case node
  when RBS::AST::Members::MethodDefinition
    (node.kind == :singleton_instance ? %w[instance singleton] : [node.kind.name]).each do |side|
      table[owner][side] << node.name
      overloads = node.respond_to?(:overloads) ? node.overloads : node.types
      table[owner]["shapes"]["#{side == "instance" ? "#" : "."}#{node.name}"] ||= Shape.of_signature(overloads)
    end
  when RBS::AST::Members::Alias
    table[owner][node.kind.name] << node.new_name
    sign = node.kind == :instance ? "#" : "."
    original = table[owner]["shapes"]["#{sign}#{node.old_name}"]
    table[owner]["shapes"]["#{sign}#{node.new_name}"] = original if original
  when RBS::AST::Declarations::Class, RBS::AST::Declarations::Module, RBS::AST::Declarations::Constant
    name = node.name.absolute? ? node.name.to_s.delete_prefix("::") : [owner, node.name].compact.join("::")
    parent, _, last = name.rpartition("::")
    table[parent.empty? ? "Object" : parent]["constants"] << last.to_sym
    return unless node.respond_to?(:members)

    table[name]
    node.members.partition { !_1.is_a?(RBS::AST::Members::Alias) }.flatten.each { |member| record(member, name, table) }
  end
end

def reflect(features, modules)
  IO.popen([RbConfig.ruby, "-W0", File.join(__dir__, "reflect.rb")], "r+b") do |child|
    Marshal.dump([features, modules], child)
    child.close_write
    Marshal.load(child)
  end
end

def signature_files(*folders) = folders.flat_map { |folder| Dir[File.join(RBS_FOLDER, folder, "**/*.rbs")] }

# Core's signatures are kept up, so there a C function's bare rest is doubted only against a fixed count.
def understated(library, parameters, shapes)
  shapes.filter_map do |name, declared|
    actual = parameters[name]
    next if !actual || (library == "core" && actual == [[:rest]] && declared.least != declared.most)

    shape = Shape.of_method(actual, declared)
    "#{name},#{shape.describe(declared)}" if shape.wider_than?(declared)
  end
end

def save_gaps(library, defined, declared, *covered)
  table = Table.new("libraries/#{library}.txt")
  defined.each do |mod, parts|
    wider = understated(library, parts["parameters"], declared.dig(mod, "shapes") || {})
    table.add(mod, "understated", wider) if wider.any?
    parts.except("parameters").each do |part, names|
      gaps = [declared, *covered].reduce(names) { |left, each| left - each.fetch(mod, {}).fetch(part, []) }
      table.add(mod, part, gaps) if gaps.any?
    end
  end
  table.save
end

# RBS 2 cannot parse the built-in files, but their layout is regular.
def modules_in(pattern)
  Dir[File.join(Table::FOLDER, pattern)].flat_map do |file|
    nesting = []
    File.read(file).scan(/^( *)(?:class|module) ([\w:]+)/).map do |indent, name|
      (nesting = nesting.first(indent.size / 2) << name).join("::")
    end
  end
end

builtin = reflect(%w[set], modules_in("*.rbs"))
table = Table.new("inventory.txt")
builtin.each { |mod, parts| parts.except("parameters").each { |part, names| table.add(mod, part, names.map(&:to_s) - Table::STILL_REQUIRED - SAME_AS_INHERITED.fetch(mod, [])) } }
table.add("Object", "constants", %w[DATA])
table.save

core = declared_in(signature_files("core", *PRELOADED.map { |name| "stdlib/#{name}" }))
save_gaps("core", reflect(PRELOADED, core.keys - Table::STILL_REQUIRED), core, builtin)

bare = reflect([], core.keys)
libraries = Dir.children(File.join(RBS_FOLDER, "stdlib")) - PRELOADED
libraries.each do |library|
  declared = declared_in(signature_files("stdlib/#{library}"))
  # Gloss's corrections may declare a class that an older Ruby's signatures lack.
  own = declared.keys | modules_in("libraries/#{library}.rbs")
  defined = reflect(FEATURES.fetch(library, [library]), core.keys | own)
  save_gaps(library, defined.select { |mod, _| bare.key?(mod) || own.include?(mod) }, declared, bare, builtin)
end

table = Table.new("features.txt", key_size: 3)
# What a test framework or a documentation tool brings in is not fixed by its name.
((libraries.map { _1.include?("-") && _1 != "open-uri" ? _1.tr("-", "/") : _1 } | MORE_FEATURES) - %w[minitest rdoc]).each do |feature|
  IO.popen([RbConfig.ruby, "-W0", File.join(__dir__, "additions.rb"), feature], &:readlines).each do |line|
    mod, part, *names = line.split
    table.add(feature, mod, part, names)
  end
end
table.save
