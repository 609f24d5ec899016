# frozen_string_literal: true

# Relates types to Ruby values: gives samples of a type, and says whether a value belongs to one.
class Values
  STRINGS = ["a", "1", "UTF-8", "@a", "A", "C", "r"].freeze
  SAMPLES = {
    "Integer" => -> { [2, 1, 0, 10] },
    "Float" => -> { [2.5] },
    "Rational" => -> { [5r / 2] },
    "Complex" => -> { [Complex(1, 2)] },
    "Numeric" => -> { [2, 2.5, 5r / 2] },
    "String" => -> { STRINGS.map(&:dup) },
    "Symbol" => -> { %i[a + itself ascii nfc up] },
    "Regexp" => -> { [/a/, /(?<a>.)(.)/] },
    "Time" => -> { [Time.at(0)] },
    "Encoding" => -> { [Encoding::UTF_8] },
    "Module" => -> { [Module.new, Class.new] },
    "Class" => -> { [Class.new(Set)] },
    "Proc" => -> { [proc { 1 }] },
    "Exception" => -> { [RuntimeError.new] }
  }.freeze

  # `variables` maps the names of type variables, and "self", to types.
  def initialize(signatures, owner, variables, receiver = nil)
    @signatures = signatures
    @owner = owner
    @variables = variables
    @receiver = receiver
  end

  def self.named(name, *args) = { kind: "named", name:, args: }

  def self.tuple(*elements) = { kind: "tuple", elements: }

  def samples(type)
    case expand(type)
    in { kind: "base", name: "nil" } then [nil]
    in { kind: "base", name: "bool" } then [true, false]
    in { kind: "base", name: "top" | "untyped" | "void" } then [2, +"a", [2], nil]
    in { kind: "literal", literal: { base:, value: } } then [base == "Symbol" ? value.to_sym : value]
    in { kind: "optional", type: inner } then samples(inner) + [nil]
    in { kind: "union", members: } then members.flat_map { |member| samples(member) }
    in { kind: "tuple", elements: } then [elements.map { |element| samples(element).first }]
    in { kind: "named", name:, args: } then named_samples(name.delete_prefix("::"), args)
    else []
    end
  end

  def include?(type, value)
    case expand(type)
    in { kind: "base", name: "nil" } then value.nil?
    in { kind: "base", name: "bool" } then [true, false].include?(value)
    in { kind: "base", name: "bot" } then false
    in { kind: "base", name: "self" } then value.instance_of?(@receiver.class)
    in { kind: "base", name: "instance" } then value.is_a?(@receiver)
    in { kind: "base" } then true
    in { kind: "literal" } => literal then samples(literal).first.eql?(value)
    in { kind: "optional", type: inner } then value.nil? || include?(inner, value)
    in { kind: "union", members: } then members.any? { |member| include?(member, value) }
    in { kind: "intersection", members: } then members.all? { |member| include?(member, value) }
    in { kind: "proc" } then value.is_a?(Proc)
    in { kind: "tuple", elements: }
      value.is_a?(Array) && value.size == elements.size && elements.zip(value).all? { |pair| include?(*pair) }
    in { kind: "named", name:, args: } then named_include?(name, args, value)
    end
  end

  private

  # Replaces a type variable or an alias with what it stands for.
  def expand(type)
    return type unless type[:kind] == "named"
    return @variables[type[:name]] if @variables.key?(type[:name])

    declaration, = @signatures.resolve(type[:name], @owner)
    return type unless declaration && declaration[:kind] == "typeAlias"

    bindings = declaration[:typeParameters].map { |parameter| parameter[:name] }.zip(type[:args]).to_h
    expand(substitute(declaration[:type], bindings))
  end

  def substitute(node, bindings)
    case node
    in { kind: "named", name: } if bindings.key?(name) then bindings[name]
    in Hash then node.transform_values { |part| substitute(part, bindings) }
    in Array then node.map { |part| substitute(part, bindings) }
    else node
    end
  end

  def named_samples(name, args)
    first, second = args.map { |arg| samples(arg) }
    case name
    when "Array", "Enumerable", "_Each" then [first.first(1) * 3]
    when "Set" then [first.first(1).to_set]
    when "Hash" then [first.first(1).product(second.first(1)).to_h]
    when "Range" then first.grep(Numeric).first(1).map { |last| (last - last)..last }
    when /\A_To(Int|Str|Path|Ary|Hash)\z/ then [convertible(Regexp.last_match(1), args)]
    else SAMPLES.fetch(name, -> { [] }).call
    end
  end

  # An object that has nothing but one conversion method.
  def convertible(conversion, args)
    target = { "Int" => "Integer", "Str" => "String", "Path" => "String", "Ary" => "Array", "Hash" => "Hash" }
    value = named_samples(target.fetch(conversion), args).first
    Object.new.tap do |object|
      object.define_singleton_method("to_#{conversion.downcase}") { value }
      object.define_singleton_method(:inspect) { "_To#{conversion}" }
    end
  end

  def named_include?(name, args, value)
    declaration, full_name = @signatures.resolve(name, @owner)
    return declaration[:members].all? { |member| value.respond_to?(member[:name]) } if declaration[:kind] == "interface"
    return false unless value.is_a?(Object.const_get(full_name))

    element = full_name == "Hash" ? Values.tuple(*args) : args.first
    element.nil? || elements_of(value).all? { |each| include?(element, each) }
  end

  def elements_of(value)
    value.is_a?(Range) ? [value.begin, value.end].compact : value.first(3)
  rescue StandardError
    # Enumerators of methods such as `sort_by` cannot always run without a real block.
    []
  end
end
