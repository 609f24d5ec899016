# frozen_string_literal: true

# Adds the names that this Ruby defines to src/signatures/builtin/inventory.txt. Run it with each supported Ruby after
# declaring another module in the built-in signatures. It prints the file; with --write it saves it.

CONSTANTS = Object.constants | %i[Set DATA]
require "set"

FOLDER = File.expand_path("../src/signatures/builtin", __dir__)
FILE = File.join(FOLDER, "inventory.txt")
NAMES_PER_LINE = 12

declared_names = Dir[File.join(FOLDER, "*.rbs")].flat_map do |file|
  nesting = []
  File.read(file).scan(/^( *)(?:class|module) ([\w:]+)/).map do |indent, name|
    (nesting = nesting.first(indent.size / 2) << name).join("::")
  end
end
modules = declared_names.select { |name| Object.const_defined?(name) }.to_h { |name| [name, Object.const_get(name)] }
modules["RBS::Unnamed::ENVClass"] = ENV.singleton_class

# A module answers for those of its ancestors that no declared module answers for.
own_ancestors = lambda do |mod|
  inherited = mod.is_a?(Class) && mod.superclass ? mod.superclass.ancestors : []
  [mod] | (mod.ancestors - inherited - modules.values)
end
methods_of = lambda do |mod|
  own_ancestors.(mod).flat_map { |each| each.instance_methods(false) + each.private_instance_methods(false) }
end

table = Hash.new { |hash, key| hash[key] = [] }
File.foreach(FILE) do |line|
  name, part, *names = line.split
  table[[name, part]].concat(names) if declared_names.include?(name)
end
modules.each do |name, mod|
  constants = mod == Object ? CONSTANTS : own_ancestors.(mod).flat_map { |each| each.constants(false) }
  { "instance" => methods_of.(mod), "singleton" => methods_of.(mod.singleton_class), "constants" => constants }
    .each { |part, names| table[[name, part]] |= names.map(&:to_s) }
end

lines = table.sort.flat_map do |(name, part), names|
  next ["#{name} #{part}"] if names.empty? && part == "instance"

  names.sort.each_slice(NAMES_PER_LINE).map { |slice| [name, part, *slice].join(" ") }
end
text = ["# Written by scripts/inventory.rb: every name that Ruby 3.1 to 3.4 defines in these modules.", *lines, ""].join("\n")
ARGV.include?("--write") ? File.write(FILE, text) : print(text)
