# frozen_string_literal: true

# An inventory file: lines of a key's words and then names.
class Table
  FOLDER = File.expand_path("../../src/signatures/builtin", __dir__)
  NAMES_PER_LINE = 12
  # Core has these since Ruby 4.0. They stay out of its inventory, so that a missing `require` is still an error before that.
  STILL_REQUIRED = %w[Pathname].freeze

  def initialize(name, key_size: 2, writer: "update.rb")
    @name = name
    @writer = writer
    @names = Hash.new { |hash, key| hash[key] = [] }
    saved.lines.grep_v(/\A#/).map(&:split).each { |words| add(*words.first(key_size), words.drop(key_size)) }
  end

  def add(*key, names)
    @names[key] |= names.map(&:to_s)
  end

  def keys = @names.keys

  def save
    lines = @names.sort.flat_map do |key, names|
      # A module with nothing of its own still needs a line, to be listed at all.
      slices = names.empty? && key.last == "instance" ? [[]] : names.sort.each_slice(NAMES_PER_LINE)
      slices.map { |slice| "#{[*key, *slice].join(" ")}\n" }
    end
    File.write(path, ["# Written by scripts/inventory/#{@writer}.\n", *lines].join) if lines.any?
  end

  private

  def path = File.join(FOLDER, @name)
  def saved = File.exist?(path) ? File.read(path) : ""
end
