# typed: true

module Postbox; end

class Postbox::Message < ::Object
  extend T::Generic
  include ::Postbox::Sendable
  Body = type_member { { upper: Object } }

  sig { params(to: ::String, block: T.proc.params(n: Integer).void).void }
  def initialize(to, &block); end

  # Who gets it: Zoë.
  sig { returns(T.nilable(::String)) }
  def recipient; end

  class << self
    sig { type_parameters(:U).params(seed: T.type_parameter(:U)).returns(T::Array[T.attached_class]) }
    def drafts(seed = T.unsafe(nil)); end
  end
end

Postbox::Message::LIMIT = T.let(T.unsafe(nil), Integer)
Postbox::Address = T.type_alias { T.any(::String, [Symbol, { zip: Integer }]) }

module Postbox::Sendable
  mixes_in_class_methods ::Postbox::Sendable::ClassMethods
end

class Postbox::Stamp < ::T::Struct
  const :cents, ::Integer
end
