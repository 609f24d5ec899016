# typed: true
require "sorbet-runtime"

class Suit < T::Enum
  enums do
    Spades = new
    Hearts = new("h")
  end
end

Cents = T.type_alias { Integer }

class Order < T::Struct
  const :cents, Cents
  prop :note, T.nilable(String)
  const :suit, Suit, default: Suit::Spades
end

module Counted
  extend T::Helpers

  module ClassMethods
    def count = 3
  end
  mixes_in_class_methods(ClassMethods)
  requires_ancestor { Kernel }
end

class Shop
  extend T::Sig
  include Counted

  sig { params(order: Order).returns(String) } # The colour of its suit.
  def colour(order)
    suit = order.suit
    case suit
    when Suit::Spades then "black"
    when Suit::Hearts then "red"
    else T.absurd(suit)
    end
  end

  sig { params(pair: [Symbol, { size: Integer }], block: T.proc.bind(Shop).returns(String)).returns(String) }
  def within(pair, &block) = "#{instance_exec(&block)} #{pair[1][:size]}"
end

order = Order.new(cents: 5)
order.note = T.let(<<~TEXT, String)
  gift
TEXT
p order.note, Shop.count, Suit.deserialize("h").serialize
text = Shop.new.within([:a, { size: 1 }]) do
  T.bind(self, Shop)
  colour(T.cast(order, Order, checked: false))
end
p text
