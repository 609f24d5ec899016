# frozen_string_literal: true

# Writes names.txt and other-names.txt in src/frameworks/rails/signatures, from what reflect.rb printed on each version of Rails:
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

FOLDER = File.expand_path("../../src/frameworks/rails/signatures", __dir__)

others = versions.delete(["(methods)", "instance"]).keys.compact - versions.values.flat_map(&:keys)
File.write("#{FOLDER}/other-names.txt", others.sort.each_slice(200).map { |names| "#{names.join(" ")}\n" }.join)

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
File.write("#{FOLDER}/names.txt", "#{lines.join("\n")}\n")
