# frozen_string_literal: true

# Calls each declared method with samples of its parameter types, and of the types in RBS's own signature for it.
# Whenever Ruby accepts a call, a built-in overload must accept it too, and describe what it yields and returns.
class Calls
  Call = Struct.new(:arguments, :keywords, :block_type)

  # These wait, leave, run other programs, or change the process or a class that the rest of the run needs.
  UNSAFE = %w[` abort at_exit exit exit! fail gets load raise require require_relative sleep system throw
              initialize initialize_copy method_missing].freeze
  # Ends the likes of `loop` and `cycle`.
  MAX_YIELDS = 20
  # Stands for a method's own type variables: it takes part in arithmetic, and is no receiver's element type.
  VARIABLE = Values.named("Rational")
  ANYTHING = { kind: "base", name: "top" }.freeze

  def initialize(builtin, upstream)
    @builtin = builtin
    @upstream = upstream
    @faults = {}
    @accepted = 0
    @tried = Set.new
    @ran = Set.new
  end

  def report = { calls: @faults.values, accepted: @accepted, ran: @ran.size, neverRan: (@tried - @ran).sort }

  def try(receiver)
    File.write("a", "one\ntwo\n")
    value = receiver.make.call
    theirs = @upstream.methods_of(value)
    @builtin.methods_of(value).each_value do |method|
      next if UNSAFE.include?(method.name)
      next if value.is_a?(Module) && value.name && method.side == "instance"
      next if method.name == "define_singleton_method" && value.equal?(receiver.make.call)
      next if method.visibility == "private" && value.respond_to?(method.name) && method.owner == "Kernel"

      @tried << label(method)
      calls = calls_of(@builtin, method, receiver) + calls_of(@upstream, theirs[method.name], receiver)
      (calls + longer_calls(method)).uniq { |call| describe(value, method, call) }.each { |call| attempt(receiver, method, call) }
    end
  end

  private

  def label(method) = "#{method.owner}#{method.side == "singleton" ? "." : "#"}#{method.name}"

  def values_for(signatures, method, overload, receiver, value, variable)
    arguments = method.owner == "Enumerable" ? [receiver.element] : receiver.arguments
    variables = method.variables.zip(arguments).to_h.transform_values { |type| type || ANYTHING }
    overload[:typeParameters].each { |parameter| variables[parameter[:name]] = parameter[:bound] || variable }
    Values.new(signatures, method.owner, variables, value)
  end

  # Each overload with and without each optional part, varying one argument at a time.
  def calls_of(signatures, method, receiver)
    (method&.overloads || []).flat_map do |overload|
      values = values_for(signatures, method, overload, receiver, nil, VARIABLE)
      function = overload[:function]
      keywords, positional = function[:parameters].partition { |parameter| parameter[:kind].match?(/keyword/i) }
      block = function[:block]
      blocks = block ? [[values, block[:function][:returns]], *([nil] unless block[:required])] : [nil]
      argument_lists(positional, values).product(keyword_sets(keywords, values), blocks).map { |parts| Call.new(*parts) }
    end
  end

  def argument_lists(parameters, values)
    choices = parameters.map { |parameter| values.samples(parameter[:type]) }
    (parameters.count { |parameter| parameter[:kind] == "required" }..parameters.size).flat_map do |count|
      used = choices.first(count)
      next [] if used.any?(&:empty?)

      usual = used.map(&:first)
      [usual, *used.each_with_index.flat_map { |samples, at| samples.map { |sample| usual.dup.fill(sample, at, 1) } }]
    end
  end

  def keyword_sets(parameters, values)
    named = parameters.reject { |parameter| parameter[:kind] == "keywordRest" }
    given = named.flat_map { |parameter| values.samples(parameter[:type]).map { |sample| { parameter[:name].to_sym => sample } } }
    named.any? { |parameter| parameter[:kind] == "keyword" } ? given : [{}, *given]
  end

  # One argument more than any overload takes, which Ruby should refuse as well.
  def longer_calls(method)
    lists = method.overloads.map { |overload| overload[:function][:parameters].grep_v(->(each) { each[:kind].match?(/keyword/i) }) }
    return [] if lists.flatten.any? { |parameter| parameter[:kind] == "rest" }

    [2, "a"].map { |sample| Call.new([sample] * (lists.map(&:size).max + 1), {}, nil) }
  end

  def attempt(receiver, method, call)
    value = receiver.make.call
    # A number here would be a file descriptor of this process.
    return if value == File && method.name == "open" && call.arguments.first.respond_to?(:to_int)

    yielded = []
    result = catch(:endless) { [invoke(value, method, call, yielded)] }
  rescue StandardError, ScriptError
    nil
  else
    @accepted += 1
    @ran << label(method)
    fault = judge(receiver, value, method, call, yielded, result)
    @faults[[label(method), fault[/\w+/]]] ||= "#{describe(value, method, call)} #{fault}" if fault
  ensure
    value.close if value.is_a?(File)
    File.write("a", "one\ntwo\n") if value.is_a?(File) || value == File || value == IO
  end

  def invoke(value, method, call, yielded)
    block = call.block_type && proc do |*arguments|
      throw :endless if (yielded << arguments).size > MAX_YIELDS
      call.block_type.first.samples(call.block_type.last).first
    end
    arguments = call.arguments.map { |argument| argument.is_a?(Enumerable) || argument.is_a?(String) ? argument.dup : argument }
    value.__send__(method.name, *arguments, **call.keywords, &block)
  end

  def judge(receiver, value, method, call, yielded, result)
    overload = method.overloads.find do |each|
      accepts?(values_for(@builtin, method, each, receiver, value, ANYTHING), each[:function], call)
    end
    # An enumerator looks at its arguments only when it runs.
    return result&.first.is_a?(Enumerator) && !runs?(result.first) ? nil : "is refused" unless overload

    values = values_for(@builtin, method, overload, receiver, value, ANYTHING)
    odd = yielded.first(1).find { |arguments| !yields?(values, overload[:function][:block][:function], arguments) }
    return "yields #{odd.inspect}" if odd
    return if result.nil? || (result.first.nil? && overload[:annotations].include?("implicitly-returns-nil"))

    "returns #{result.first.inspect}" unless values.include?(overload[:function][:returns], result.first)
  end

  def runs?(enumerator)
    enumerator.first(1)
  rescue ArgumentError, TypeError
    false
  end

  def accepts?(values, function, call)
    return true if function[:anyArguments]
    return false if call.block_type ? !function[:block] : function.dig(:block, :required)

    keywords, positional = function[:parameters].partition { |parameter| parameter[:kind].match?(/keyword/i) }
    return fits?(values, positional, [*call.arguments, call.keywords]) if keywords.empty? && call.keywords.any?

    fits?(values, positional, call.arguments) && keywords_fit?(values, keywords, call.keywords)
  end

  def fits?(values, parameters, arguments)
    rest = parameters.find { |parameter| parameter[:kind] == "rest" }
    arguments.size >= parameters.count { |parameter| parameter[:kind] == "required" } &&
      arguments.each_with_index.all? { |argument, at| (parameters[at] || rest)&.then { |each| values.include?(each[:type], argument) } }
  end

  def keywords_fit?(values, parameters, keywords)
    parameters.all? { |parameter| parameter[:kind] != "keyword" || keywords.key?(parameter[:name].to_sym) } &&
      keywords.all? do |name, argument|
        parameter = parameters.find { |each| each[:name] == name.name || each[:kind] == "keywordRest" }
        parameter && values.include?(parameter[:type], argument)
      end
  end

  # To a block, one array and its elements are the same.
  def yields?(values, function, arguments)
    function[:anyArguments] ||
      [arguments, [arguments], *arguments.grep(Array)].any? { |list| fits?(values, function[:parameters], list) }
  end

  def describe(value, method, call)
    arguments = call.arguments.map(&:inspect) + call.keywords.map { |name, argument| "#{name}: #{argument.inspect}" }
    "#{label(method)}(#{arguments.join(", ")})#{" { }" if call.block_type} on #{value.is_a?(Module) ? value : value.class}"
  end
end
