# frozen_string_literal: true

# A signature set as the test passes it: Gloss's syntax trees in JSON, by full name.
class Signatures
  Declared = Struct.new(:owner, :side, :name, :overloads, :visibility, :variables)

  def initialize(entries)
    @entries = entries
  end

  def declarations(name) = @entries.fetch(name.to_sym, [])

  def each_declaration(&) = @entries.each { |name, list| list.each { |declaration| yield name.to_s, declaration } }

  # The declaration that a name in the module `owner` stands for, and its full name.
  def resolve(name, owner)
    name = name.delete_prefix("::")
    full = ["#{owner}::#{name}", "Numeric::#{name}", name].find { |candidate| declarations(candidate).any? }
    [declarations(full).first, full] if full
  end

  def own_methods(owner, side)
    members = declarations(owner).flat_map { |declaration| declaration[:members] || [] }
    members = members.select { |member| [side, "both"].include?(member[:side]) }
    methods = members.select { |member| member[:kind] == "method" }.to_h { |member| [member[:name], member] }
    members.each { |member| methods[member[:name]] = methods[member[:original]] if member[:kind] == "alias" }
    variables = (declarations(owner).dig(0, :typeParameters) || []).map { |parameter| parameter[:name] }
    methods.compact.to_h do |name, member|
      visibility = member[:side] == "both" && side == "instance" ? "private" : member[:visibility]
      [name, Declared.new(owner, side, name, member[:overloads], visibility, variables)]
    end
  end

  # What a call on the value would find, by method name.
  def methods_of(value)
    tables = value.class.ancestors.map { |mod| [mod.name, "instance"] }
    tables.unshift([value.name, "singleton"]) if value.is_a?(Module)
    tables.unshift(["RBS::Unnamed::ENVClass", "instance"], %w[Enumerable instance]) if value.equal?(ENV)
    tables.select(&:first).reverse.map { |owner, side| own_methods(owner, side) }.reduce(:merge)
  end
end
