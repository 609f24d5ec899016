# frozen_string_literal: true

# The values that methods are called on. Each is made afresh for every call.
module Receivers
  Receiver = Struct.new(:make, :arguments, :element)

  INTEGER, STRING, SYMBOL = %w[Integer String Symbol].map { |name| Values.named(name) }
  VOID = { kind: "base", name: "void" }.freeze
  POINT = Struct.new(:a, :b)

  def self.of(*arguments, element: arguments.first, &make) = Receiver.new(make, arguments, element)

  def self.sample_class
    Class.new do
      const_set(:A, 1)
      def a = 1
      def self.a = 1
    end
  end

  def self.raised(error)
    raise error
  rescue error.class
    error
  end

  ALL = [
    of { sample_class.new.tap { |object| object.instance_variable_set(:@a, 1) } },
    of { sample_class }, of { nil }, of { true }, of { false },
    of { 7 }, of { 7.5 }, of { 15r / 2 },
    of { +"a banana\n" }, of { +"" }, of { :banana }, of { /(?<a>a)/ }, of { "abc".match(/(?<a>a)(?<b>b)(?<c>c)/) },
    of { Time.at(0) }, of { Encoding::UTF_8 }, of { proc { 1 } }, of { 1.method(:succ) },
    of { Kernel.instance_method(:itself) }, of { raised(RuntimeError.new("a")) }, of { SystemExit.new },
    of(SYMBOL, INTEGER) { KeyError.new("a", key: :a, receiver: 1) }, of(INTEGER) { NameError.new("a", :a, receiver: 1) },
    of(INTEGER) { [3, 1, 2] }, of(INTEGER) { 1..3 }, of(INTEGER) { Set[3, 1, 2] }, of(INTEGER) { POINT.new(1, 2) },
    of(INTEGER, VOID) { [3, 1, 2].each }, of(INTEGER, VOID) { [3, 1, 2].lazy },
    of(SYMBOL, INTEGER, element: Values.tuple(SYMBOL, INTEGER)) { { a: 1, b: 2 } },
    of(element: STRING) { File.open("a", "r+") }, of(element: STRING) { Dir.new(".") },
    of(element: Values.tuple(STRING, STRING)) { ENV.replace("a" => "b") },
    *([of { Data.define(:a).new(1) }] if defined?(Data)),
    *[Array, Hash, Set, Integer, Regexp, Time, Math, Encoding, Enumerator, Exception, IO, File, Dir, Process]
      .map { |mod| of { mod } }
  ].freeze
end
