# typed: true
require "sorbet-runtime"

module Sized
  extend T::Sig
  extend T::Helpers
  abstract!

  sig { abstract.returns(Integer) }
  def size; end
end

class Shelf
  extend T::Sig
  extend T::Generic
  include Enumerable
  Elem = type_member

  sig { params(items: T::Array[Elem]).void }
  def initialize(items)
    @items = items
  end

  sig { override.params(block: T.proc.params(item: Elem).void).void }
  def each(&block) = @items.each(&block)

  sig { overridable.returns(Integer) }
  def size = @items.size

  sig { params(width: Integer).returns(String) }
  def label(width) = "shelf".ljust(width)
end

class Books < Shelf
  include Sized
  Elem = type_member { { fixed: String } }

  sig(:final) { override(allow_incompatible: true).returns(String) }
  def label = map(&:upcase).join

  sig { params(text: String, depth: Numeric, note: T.anything).returns(Integer) }
  def measure(text, depth, note)
    text, unit = text.size, 2
    depth = 3
    note = "a"
    text + unit + depth.pred + note.size
  end

  sig { params(source: T.untyped).returns(String) }
  def title(source) = @title ||= T.let(source, T.nilable(String))

  sig { params(kind: T::Class[Sized]).returns(String) }
  def name_of(kind) = T.must_because(kind.name) { "it is a constant" }

  sig { params(count: Integer).returns(String) }
  def pretend(count) = T.cast(count, String)

  #: (String?) -> Integer
  def first_size(text)
    text = text #: as !nil
    number = text.size #: as String
    T.assert_type!(number.to_s, String).size
  end
end

books = Books.new(%w[a b])
[
  -> { [books.size, books.label] },
  -> { books.measure("abc", 1.5, nil) },
  -> { books.title(1) },
  -> { books.title("Emma") },
  -> { books.name_of(Books) },
  -> { books.pretend(1) },
  -> { books.first_size("abc") },
  -> { T::Array[Integer].new(2, 0) }
].each do |attempt|
  p attempt.call
rescue TypeError
  puts "refused"
end
