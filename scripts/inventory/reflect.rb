# frozen_string_literal: true

# Says what some modules define, in a process that has loaded nothing but the given features.
# Reads [features, module names] and writes { name => { part => names } }, both with Marshal.
# The part "parameters" has those of each method, by `#name` or `.name`.

features, names = Marshal.load($stdin.binmode)
output = $stdout.dup.binmode
$stdout.reopen(File::NULL)
features.each do |feature|
  require feature
rescue LoadError
  next
end

modules = names.filter_map do |name|
  mod = name == "RBS::Unnamed::ENVClass" ? ENV.singleton_class : Object.const_get(name)
  [name, mod] if mod.is_a?(Module)
rescue NameError, LoadError
  nil
end

# A module also answers for the mixins that are not asked about.
known = modules.map(&:last)
own = lambda do |mod|
  inherited = mod.is_a?(Class) && mod.superclass ? mod.superclass.ancestors : []
  [mod] | (mod.ancestors - inherited - known)
end
methods_of = ->(mod) { own.(mod).flat_map { |each| each.instance_methods(false) + each.private_instance_methods(false) } }

parts = modules.to_h.transform_values do |mod|
  constants = own.(mod).flat_map { |each| each.constants(false) }
  parameters = { "#" => mod, "." => mod.singleton_class }.flat_map do |sign, holder|
    methods_of.(holder).filter_map do |name|
      ["#{sign}#{name}", holder.instance_method(name).parameters]
    rescue NameError
      nil
    end
  end
  { "instance" => methods_of.(mod), "singleton" => methods_of.(mod.singleton_class), "constants" => constants,
    "parameters" => parameters.to_h }
end
Marshal.dump(parts, output)
