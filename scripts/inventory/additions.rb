# frozen_string_literal: true

# Prints what requiring one feature adds to the modules that were there before, as lines of `MODULE PART NAME ...`.

def census(modules)
  modules.flat_map do |mod|
    inherited = mod.is_a?(Class) && mod.superclass ? mod.superclass.ancestors : []
    own = ->(holder, others) { (holder.ancestors - others).flat_map { _1.instance_methods(false) + _1.private_instance_methods(false) } }
    [[[mod.name, "instance"], own.(mod, inherited | (modules - [mod]))],
     [[mod.name, "singleton"], mod.singleton_methods(false)],
     [[mod.name, "constants"], mod.constants(false)]]
  end.to_h
end

feature = ARGV.shift
modules = Object.constants.reject { Object.autoload?(_1) }.map { Object.const_get(_1) }.grep(Module).uniq
modules.reject! { |mod| %w[Gem DidYouMean ErrorHighlight].include?(mod.name) }
before = census(modules)
begin
  require feature
rescue LoadError
  exit
end
puts "Object instance"
census(modules).each do |key, names|
  added = names - before.fetch(key)
  puts [*key, *added].join(" ") if added.any?
end
