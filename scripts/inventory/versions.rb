# frozen_string_literal: true

# Compares several Rubies, and writes versions.txt: the methods and constants that some have and others lack.
# It also adds those names to the inventories, so that they are known whichever Ruby is installed.
#
#   ruby scripts/inventory/versions.rb RUBY_3.1 RUBY_3.2 RUBY_3.3 RUBY_3.4 RUBY_4.0
#
# Use builds from one source, such as conda-forge, so that they differ only in version.

require "set"
require_relative "table"

# What to require for each library. One that another loads comes first, as a name belongs to the first that has it.
LIBRARIES = %w[set monitor stringio strscan date time pathname random/formatter securerandom fileutils tmpdir tempfile timeout
               forwardable singleton shellwords digest base64 logger cgi erb uri socket ipaddr zlib json yaml csv
               optparse open3 benchmark objspace io/console net/http].freeze
# Gloss's name for the signatures of a feature, where that is not just its own.
SIGNATURES = { "set" => "core", "monitor" => "core", "stringio" => "core", "random/formatter" => "securerandom" }.freeze
# Their constants depend on the system that Ruby was built for.
SYSTEM_CONSTANTS = /\A(Errno|Process|Socket|File\z|File::Constants|IO\z|Etc|Fcntl|Zlib\z|OpenSSL)/
# Only these have private methods that programs call.
CALLED_PRIVATELY = %w[Kernel Object Module].freeze

# Ruby 4.1, as changes to the last Ruby given. They come from its NEWS.md, not from reflection.
NEXT_VERSION = "4.1"
ADDED = {
  %w[RBS::Unnamed::ENVClass instance] => %i[fetch_values],
  %w[Integer instance] => %i[bit_count],
  %w[Kernel instance] => %i[autoload_relative],
  %w[Kernel singleton] => %i[autoload_relative],
  %w[MatchData instance] => %i[integer_at],
  %w[Module instance] => %i[autoload_relative descendants],
  %w[Proc instance] => %i[refined],
  %w[Range instance] => %i[clamp],
  %w[Ruby constants] => %i[SourceRange],
  %w[String instance] => %i[bit_clear bit_count bit_flip bit_get bit_set bit_set? bitwise_and bitwise_and! bitwise_not
                            bitwise_not! bitwise_or bitwise_or! bitwise_xor bitwise_xor!],
  %w[Thread::Backtrace::Location instance] => %i[source_range]
}.freeze
REMOVED = { %w[ObjectSpace singleton] => %i[_id2ref] }.freeze

def snapshots(rubies, *features)
  rubies.transform_values do |ruby|
    IO.popen([ruby, "-W0", File.join(__dir__, "snapshot.rb"), *features], "rb") { |child| Marshal.load(child) }
  end
end

# Where a module's side inherits from.
def parent_of(mod, part, parent)
  return if part == "constants"
  return [parent, part] if parent.is_a?(String)

  [parent == :module ? "Module" : "Class", "instance"] if part == "singleton"
end

def names_in(table) = table ? table[:public] + table[:private] : []

# Yields each name with the versions that lack it, wherever that differs from what its module inherits.
def each_difference(by_version, skipped)
  (by_version.values.flat_map(&:keys).uniq - skipped).each do |mod|
    present = by_version.select { |_, modules| modules.key?(mod) }
    %w[instance singleton constants].each do |part|
      next if part == "constants" && SYSTEM_CONSTANTS.match?(mod)

      tables = present.transform_values { |modules| modules[mod][part] }
      names = tables.transform_values { |table| names_in(table).to_set }
      parents = present.transform_values do |modules|
        parent = parent_of(mod, part, modules[mod]["parent"])
        names_in(parent && modules.dig(*parent)).to_set
      end
      own = tables.values.flat_map { _1[:own] }.to_set
      called = tables.values.flat_map { part == "instance" && CALLED_PRIVATELY.include?(mod) ? names_in(_1) : _1[:public] }
      (part == "constants" ? own : called.uniq).each do |name|
        lacking, inherited = [names, parents].map { |each| each.reject { |_, set| set.include?(name) }.keys }
        next if lacking == inherited || (lacking.empty? && inherited.size == present.size)

        yield mod, part, name, lacking, own.include?(name)
      end
    end
  end
end

rubies = ARGV.to_h { |ruby| [IO.popen([ruby, "-e", "print RUBY_VERSION"], &:read)[/\d+\.\d+/], ruby] }.sort.to_h
all_versions = [*rubies.keys, NEXT_VERSION]
File.write(File.join(Table::FOLDER, "versions.txt"), "")
versions = Table.new("versions.txt", key_size: 4, writer: "versions.rb")
inventory = Table.new("inventory.txt")
builtin_modules = inventory.keys.map(&:first)
tables = Hash.new { |hash, library| hash[library] = Table.new("libraries/#{library}.txt") }

record = lambda do |feature, mod, part, name, lacking, is_own|
  versions.add(feature, mod, part, lacking.empty? ? "-" : lacking.join(","), [name])
  next if !is_own || lacking.empty? || Table::STILL_REQUIRED.include?(name.to_s)

  library = SIGNATURES.fetch(feature) { feature.tr("/", "-") }
  (feature == "core" && builtin_modules.include?(mod) ? inventory : tables[library]).add(mod, part, [name])
end
with_next = ->(lacking) { lacking.include?(rubies.keys.last) ? [*lacking, NEXT_VERSION] : lacking }

seen = []
["core", *LIBRARIES].each do |feature|
  by_version = snapshots(rubies, *([feature] - ["core"]))
  # Set and Pathname are libraries in some versions, so their methods are compared once they are required.
  # What a library adds to an earlier module may come and go with what it happens to require.
  each_difference(by_version, feature == "core" ? %w[Set Pathname] : seen) do |mod, part, name, lacking, is_own|
    record.(feature, mod, part, name, with_next.(lacking), is_own)
  end
  seen |= by_version.values.reject(&:empty?).map(&:keys).reduce(:&)
end
ADDED.each { |(mod, part), names| names.each { record.("core", mod, part, _1, all_versions - [NEXT_VERSION], true) } }
REMOVED.each { |(mod, part), names| names.each { record.("core", mod, part, _1, [NEXT_VERSION], true) } }
[versions, inventory, *tables.values].each(&:save)
