# typed: strict
# frozen_string_literal: true

require "sorbet-runtime"

module Named
  extend T::Sig
  extend T::Helpers

  interface!

  sig { abstract.returns(String) }
  def name; end
end

class Account
  extend T::Sig
  extend T::Helpers

  include Named
  abstract!
  sealed!

  Amount = T.type_alias { T.any(Integer, Float) }

  RATES = T.let(
    {
      low: 1,
      high: 2
    }.freeze,
    T::Hash[Symbol, Integer]
  )

  sig { returns(T::Array[Amount]) }
  attr_reader :entries

  sig { params(opening: T.untyped).void }
  def initialize(opening)
    @entries = T.let([], T::Array[Amount])
    @opening = T.let(opening, Integer)
  end

  sig { returns(T.attached_class) }
  def self.empty = new(0)

  # Adds an amount.
  sig do
    params(amount: Amount, times: Integer, block: T.nilable(T.proc.params(total: Amount).void))
      .returns(T.self_type)
  end
  def add(amount, times: 1, &block)
    times.times { @entries << amount }
    block&.call(amount)
    self
  end

  sig { returns(Amount) }
  def last = T.must(@entries.last)

  sig { returns(String) }
  def label
    @label ||= T.let(name.upcase, T.nilable(String))
  end
end

class Cash < Account
  sig { override.returns(String) }
  def name = "cash"
end

class Card < Account
  sig { override.returns(String) }
  def name = "card"
end

class Box
  extend T::Sig
  extend T::Generic

  Item = type_member

  sig { params(item: Item).void }
  def initialize(item)
    @item = T.let(item, Item)
  end

  sig { type_parameters(:U).params(block: T.proc.params(item: Item).returns(T.type_parameter(:U))).returns(T.type_parameter(:U)) }
  def open(&block) = block.call(@item)
end

module Report
  extend T::Sig

  sig { params(account: Account).returns(Symbol) }
  def self.kind(account)
    case account
    when Cash then :cash
    when Card then :card
    else T.absurd(account)
    end
  end

  sig { params(value: T.untyped).returns(Integer) }
  def self.count(value)
    value = T.cast(value, T::Array[String]).size
    T.unsafe(value).succ
  end
end

[
  -> { Cash.empty.add(2, times: 2) { |total| p total }.entries },
  -> { Card.empty.label },
  -> { Report.kind(Card.new(1)) },
  -> { Box.new(2).open { |item| item * 2 } },
  -> { Report.count([1, 2]) },
  -> { Report.count("no array") },
  -> { Cash.empty.last },
  -> { Cash.new("no integer") }
].each do |attempt|
  p attempt.call
rescue TypeError
  puts "refused"
end
