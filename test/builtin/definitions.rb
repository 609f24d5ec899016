# frozen_string_literal: true

# Finds what the signatures declare but Ruby lacks, or defines otherwise.
class Definitions
  # Declared on Numeric so that a value of that type is usable; every concrete subclass defines them.
  LEFT_TO_SUBCLASSES = %w[* ** + - / to_f to_i].freeze

  def initialize(signatures)
    @signatures = signatures
  end

  def faults
    found = []
    @signatures.each_declaration do |name, declaration|
      case declaration[:kind]
      when "class", "module" then found.concat(module_faults(name, declaration))
      when "constant" then found << "#{name} has another type" unless constant_fits?(name, declaration[:type])
      when "global" then found << "#{name} is missing" unless global_variables.include?(name.to_sym)
      end
    end
    found
  end

  private

  def constant_fits?(name, type)
    name == "ENV" || Values.new(@signatures, "Object", {}).include?(type, Object.const_get(name))
  end

  def module_faults(name, declaration)
    return [] if %w[RBS RBS::Unnamed].include?(name) || (name == "Data" && RUBY_VERSION < "3.2")

    mod = name == "RBS::Unnamed::ENVClass" ? ENV.singleton_class : Object.const_get(name)
    ancestry_faults(name, mod, declaration) +
      method_faults(name, mod, "instance") + method_faults(name, mod.singleton_class, "singleton")
  end

  def ancestry_faults(name, mod, declaration)
    superclass = declaration.dig(:superclass, :name) || ("Object" if declaration[:kind] == "class" && mod != BasicObject)
    mixins = declaration[:members].filter_map { |member| member.dig(:target, :name) }
    faults = mixins.reject { |mixin| mod.include?(Object.const_get(mixin)) }.map { |mixin| "#{name} lacks #{mixin}" }
    faults << "#{name} is no subclass of #{superclass}" if (mod.superclass&.name if mod.is_a?(Class)) != superclass
    faults
  end

  def method_faults(name, mod, side)
    @signatures.own_methods(name, side).each_value.filter_map do |method|
      next if name == "Numeric" && LEFT_TO_SUBCLASSES.include?(method.name)

      visibility = method.name == "initialize" ? "private" : method.visibility
      "#{name} has no #{visibility} #{side} method #{method.name}" unless mod.send("#{visibility}_method_defined?", method.name)
    end
  end
end
