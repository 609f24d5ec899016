# frozen_string_literal: true

# An inventory file: lines of `MODULE PART NAME NAME ...`, where a part is `instance`, `singleton` or `constants`.
class Table
  FOLDER = File.expand_path("../../src/signatures/builtin", __dir__)
  NAMES_PER_LINE = 12

  def initialize(name)
    @path = File.join(FOLDER, name)
    @names = Hash.new { |hash, key| hash[key] = [] }
    File.foreach(@path) { |line| line.split.then { |mod, part, *names| add(mod, part, names) } } if File.exist?(@path)
  end

  def add(mod, part, names)
    @names[[mod, part]] |= names.map(&:to_s)
  end

  def save
    lines = @names.sort.flat_map do |key, names|
      # A module with nothing of its own still needs a line, to be listed at all.
      slices = names.empty? && key.last == "instance" ? [[]] : names.sort.each_slice(NAMES_PER_LINE)
      slices.map { |slice| "#{[*key, *slice].join(" ")}\n" }
    end
    File.write(@path, ["# Written by scripts/inventory/update.rb.\n", *lines.grep_v(/\A#/)].join) if lines.any?
  end
end
