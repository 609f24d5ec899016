# Boots the example, and tells what Rails itself says of it.
#
#   ruby reflect.rb names           every public method, as JSON
#   ruby reflect.rb values < JSON   of the [expression, type] pairs, those whose value lacks the type

require "json"
require "rbs"
require "./config/environment"

def public_names(object) = object.public_methods.grep(/\A[a-z]\w*[?!=]?\z/) - Object.new.public_methods

def fits?(value, type)
  case type
  when RBS::Types::Bases::Any then true
  when RBS::Types::Bases::Nil then value.nil?
  when RBS::Types::Bases::Bool then [true, false].include?(value)
  when RBS::Types::Literal then value == type.literal
  when RBS::Types::Optional then value.nil? || fits?(value, type.type)
  when RBS::Types::Union then type.types.any? { |member| fits?(value, member) }
  when RBS::Types::Intersection then type.types.all? { |member| fits?(value, member) }
  when RBS::Types::Tuple then value.size == type.types.size && value.zip(type.types).all? { |pair| fits?(*pair) }
  else
    return false unless value.is_a?(Object.const_get(type.name.to_s))

    type.args.empty? || value.all? { |each| type.args.one? ? fits?(each, type.args[0]) : each.zip(type.args).all? { fits?(*_1) } }
  end
end

if ARGV[0] == "names"
  models = ApplicationRecord.descendants
  receivers = models.flat_map { |model| ["#{model}.first!", model.name, "#{model}.all"] }
  receivers += ["Cook.first!.recipes", "RecipesController.new", "ReviewJob", "1.day", "Time.current", "'a'", "[1]"]
  readers = models.flat_map do |model|
    names = model.attribute_names + model.attribute_aliases.keys + model.reflections.keys
    names += model.column_names.flat_map { |column| ["#{column}?", "#{column}_was", "#{column}_changed?"] }
    names.map { |name| "#{model}.first!.#{name}" } + model.column_names.map { |column| "#{model}.pluck(:#{column})" }
  end
  helpers = Rails.application.routes.named_routes.helper_names
  puts JSON.generate(
    version: Rails.version, readers:, helpers:, methods: receivers.to_h { |code| [code, public_names(eval(code))] }
  )
else
  puts JSON.generate(JSON.parse($stdin.read).reject { |code, type| fits?(eval(code), RBS::Parser.parse_type(type)) })
end
