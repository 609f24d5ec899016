# frozen_string_literal: true

# Writes, with Marshal, what each named module answers to once some features are loaded, as lists of names:
# { module => { "parent" => superclass, "instance" => { own:, public:, private: }, "singleton" => ..., "constants" => ... } }.

output = $stdout.dup.binmode
$stdout.reopen(File::NULL)
begin
  ARGV.each { |feature| require feature }
rescue LoadError
  Marshal.dump({}, output)
  exit
end

# RubyGems is updated apart from Ruby, and the others are tools or define their names as they go.
skipped = %i[Gem DidYouMean ErrorHighlight SyntaxSuggest RubyVM RbConfig SortedSet GenericObject]
methods_of = lambda do |mod|
  { own: mod.instance_methods(false) + mod.private_instance_methods(false), public: mod.instance_methods,
    private: mod.private_instance_methods }
end

modules = {}
pending = [["Object", Object], ["RBS::Unnamed::ENVClass", ENV.singleton_class]]
pending.each do |name, mod|
  own = mod.constants(false) - skipped
  own.each do |constant|
    value = mod.const_get(constant)
    full_name = mod == Object ? constant.to_s : "#{name}::#{constant}"
    pending << [full_name, value] if value.is_a?(Module) && value.name == full_name && value != Object
  rescue NameError, LoadError
    next
  end
  modules[name] = {
    "parent" => mod.is_a?(Class) ? mod.superclass&.name : :module,
    "instance" => methods_of.(mod),
    "singleton" => methods_of.(mod.singleton_class),
    "constants" => { own: own, public: mod.constants - skipped, private: [] }
  }
end
Marshal.dump(modules, output)
