# frozen_string_literal: true

# How many arguments a method takes, and which keywords: a list of them, or :any.
Shape = Struct.new(:least, :most, :keywords) do
  def self.of_signature(overloads)
    functions = overloads.map { |each| (each.respond_to?(:method_type) ? each.method_type : each).type }
    return new(0, Float::INFINITY, :any) unless functions.all? { _1.respond_to?(:required_positionals) } && functions.any?

    least = functions.map { _1.required_positionals.size + _1.trailing_positionals.size }
    most = functions.zip(least).map { |each, count| each.rest_positionals ? Float::INFINITY : count + each.optional_positionals.size }
    keywords = functions.flat_map { _1.required_keywords.keys + _1.optional_keywords.keys }
    new(least.min, most.max, functions.any?(&:rest_keywords) ? :any : keywords)
  end

  # A C function that counts its own arguments shows only a bare rest. So it has some that may be left out or added.
  def self.of_method(parameters, declared)
    return new(declared.least == declared.most ? 0 : declared.least, Float::INFINITY, :any) if parameters == [[:rest]]

    named = ->(*kinds) { parameters.select { |kind, _| kinds.include?(kind) }.map(&:last) }
    has_rest = named.(:rest).any?
    new(named.(:req).size, has_rest ? Float::INFINITY : named.(:req, :opt).size,
        has_rest || named.(:keyrest).any? ? :any : named.(:key, :keyreq))
  end

  def more_keywords_than?(other) = other.keywords != :any && (keywords == :any || (keywords - other.keywords).any?)
  def wider_than?(other) = least < other.least || most > other.most || more_keywords_than?(other)
  def describe(declared) = "#{least},#{most.infinite? ? "*" : most}#{",**" if more_keywords_than?(declared)}"
end
