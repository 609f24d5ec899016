require "set"
require_relative "till/coin"

module Till
  autoload :Drawer, "till/drawer"
  Receipt = Struct.new(:total) { def paid? = total.zero? }

  module Ringing
    def self.included(base) = base.extend(ClassMethods)

    module ClassMethods
      def rings(*names) = names.each { |name| define_method("ring_#{name}") { name } }
    end
  end

  class Register < Object
    include Ringing
    attr_accessor :float
    rings :sale
    alias cash float

    %w[open close].each { |verb| class_eval "def #{verb} = :#{verb}" }

    def total(cents, tax: 0, &block) = Receipt.new(cents + tax)
    def method_missing(name, ...) = @drawer.public_send(name, ...)
    class << self; private :new; end
  end
end
Dir[File.join(__dir__, "till/*.rb")].each { |file| require file }
