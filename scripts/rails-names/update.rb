# frozen_string_literal: true

# Writes src/frameworks/rails/signatures/names.txt from what reflect.rb printed on each version of Rails:
#
#   ruby scripts/rails-names/update.rb 6.1.txt 7.0.txt ...
#
# Each line is `MODULE PART FIRST LAST NAME...`, where FIRST and LAST are the versions that have those names.

versions = Hash.new { |parts, key| parts[key] = Hash.new { |names, name| names[name] = [] } }
all = ARGV.map { |file| File.basename(file, ".txt") }
ARGV.zip(all) do |file, version|
  File.foreach(file) do |line|
    mod, part, *names = line.split
    [nil, *names].each { |name| versions[[mod, part]][name] << version }
  end
end

# What a subclass shares with its superclass is listed once.
{
  "ActiveRecord::Associations::CollectionProxy" => "ActiveRecord::Relation",
  "ActiveModel::EachValidator" => "ActiveModel::Validator",
  "DateTime" => "Date"
}.each do |mod, superclass|
  %w[instance singleton constants].each do |part|
    versions[[mod, part]].delete_if { |name, _| name && versions[[superclass, part]].key?(name) }
  end
end

lines = versions.sort.flat_map do |(mod, part), names|
  names.group_by { |_, found| found.minmax }.sort.filter_map do |range, group|
    listed = group.filter_map(&:first).sort
    [mod, part, *range, *listed].join(" ") if listed.any? || part == "instance"
  end
end
File.write(File.expand_path("../../src/frameworks/rails/signatures/names.txt", __dir__), "#{lines.join("\n")}\n")
