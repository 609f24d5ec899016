# frozen_string_literal: true

# Boots an empty application on the Rails that is on the load path, and prints `MODULE PART NAME...` lines.

def own_names(mod)
  names = mod.instance_methods(false) + mod.private_instance_methods(false)
  mod == Object ? names.reject { |name| mod.instance_method(name).source_location&.first == __FILE__ } : names
end

# What each module and its singleton class hold before Rails is loaded.
RUBYS_OWN = ObjectSpace.each_object(Module).to_a.reject(&:singleton_class?)
  .flat_map { |mod| [mod, mod.singleton_class] }.to_h { |mod| [mod, own_names(mod)] }

require "logger"
require "tmpdir"
require "rails/all"
require "active_support/all"

class Probe < Rails::Application
  config.root = Dir.mktmpdir
  config.load_defaults Rails::VERSION::STRING.to_f
  config.eager_load = false
  config.secret_key_base = "0" * 64
  config.logger = Logger.new(nil)
  config.active_storage.service_configurations = {}
  config.active_storage.variant_processor = :disabled

  # Only names are wanted, so no database is opened.
  def initializers
    Rails::Initializable::Collection.new(super.to_a.reject { |each| each.name.to_s.match?(/active_record\..*(database|schema_cache|attribute_methods|set_configs)/) })
  end
end
Probe.initialize!

# Ruby always has these, and Gloss lists their own methods elsewhere.
CORE = %w[
  Object Kernel Module Class NilClass TrueClass FalseClass String Symbol Array Hash Numeric Integer Float Rational
  Range Time Enumerable File Dir IO Regexp Exception NameError LoadError Thread Fiber Struct Data Process Method
  UnboundMethod Proc
].freeze
STANDARD = %w[Date DateTime Pathname BigDecimal SecureRandom ERB::Util Benchmark IPAddr].freeze
MIXINS = %w[
  ActiveSupport::Callbacks ActiveSupport::Rescuable ActiveModel::Validations ActiveModel::Validations::Callbacks
  ActiveModel::Conversion ActiveModel::AttributeAssignment ActiveModel::API ActiveModel::Model ActiveModel::Attributes
  ActiveModel::Dirty ActiveModel::SecurePassword ActiveModel::Serialization ActiveModel::Serializers::JSON
  ActionDispatch::Routing::UrlFor
].freeze
# Modules that applications mix in. Those inside ActionView::Helpers and ActionController are added to these.
PLAIN_MIXINS = %w[
  ActionView::Helpers ActionView::RecordIdentifier ActionView::Context ActionView::Layouts ActionView::Rendering
  ActionController::HttpAuthentication::Basic::ControllerMethods ActionController::HttpAuthentication::Token::ControllerMethods
  ActionDispatch::Routing::PolymorphicRoutes AbstractController::Translation AbstractController::Rendering
  ActionText::Attachable ActiveJob::Continuable ActiveStorage::SetCurrent ActiveStorage::Streaming
  ActiveSupport::NumberHelper ActiveSupport::SecurityUtils ActiveSupport::Inflector ActiveSupport::Configurable
  ActiveSupport::Benchmarkable GlobalID::Identification
].freeze
NAMESPACES = %w[
  AbstractController ActionCable ActionController ActionDispatch ActionMailbox ActionMailer ActionPack ActionText
  ActionView ActiveJob ActiveModel ActiveRecord ActiveStorage ActiveSupport Rails
].freeze
EXTENSIONS = %w[ActiveModel::Naming ActiveModel::Translation ActiveModel::Callbacks].freeze
CLASSES = %w[
  ActiveRecord::Base ActiveRecord::Relation ActiveRecord::Associations::CollectionProxy
  ActiveRecord::QueryMethods::WhereChain ActiveRecord::Batches::BatchEnumerator ActiveModel::Errors ActiveModel::Error
  ActiveModel::Name ActiveModel::Validator ActiveModel::EachValidator ActionController::Base ActionController::API
  ActionController::Parameters ActionDispatch::Request ActionDispatch::Response ActionDispatch::Http::Headers
  ActionDispatch::Flash::FlashHash ActionDispatch::Cookies::CookieJar ActionDispatch::Request::Session ActionController::MimeResponds::Collector
  ActiveJob::Base
  ActiveJob::ConfiguredJob ActionMailer::Base ActiveSupport::Duration ActiveSupport::TimeWithZone
  ActiveSupport::TimeZone ActiveSupport::HashWithIndifferentAccess ActiveSupport::SafeBuffer
  ActiveSupport::CurrentAttributes ActionCable::Channel::Base ActionCable::Connection::Base Rails
].freeze
# What these hand on through `method_missing`.
FORWARDED = { "ActiveSupport::Duration" => [Integer, Float] }.freeze

def print_line(name, part, names)
  puts [name, part, *names.map(&:to_s).grep_v(/\A__temp__|\s/).uniq.sort].join(" ")
end

def each_defined(names)
  names.each { |name| yield name, Object.const_get(name) if Object.const_defined?(name) }
end

# The module and its mixins, without its superclass's.
def segment(mod) = mod.ancestors - (mod.is_a?(Class) && mod.superclass ? mod.superclass.ancestors : [])

def names_beyond(mod, known) = (mod.ancestors - known.ancestors - [Enumerable, Comparable]).flat_map { own_names(_1) }

def print_class(name, mod, instance_name: name, singleton_name: name, singleton_part: "singleton")
  base = mod.is_a?(Class) ? mod.ancestors.find { |each| each.is_a?(Class) && RUBYS_OWN.key?(each) && each != mod } : Object
  forwarded = FORWARDED.fetch(name, []).flat_map(&:public_instance_methods) - Object.public_instance_methods
  # A TimeWithZone is described as a Time, and each of these takes what its base class takes.
  like = name == "ActiveSupport::TimeWithZone" ? Time : base
  inherited = like == Object ? [] : like.public_instance_methods
  print_line(instance_name, "instance", names_beyond(mod, base) + forwarded - inherited)
  print_line(singleton_name, singleton_part, names_beyond(mod.singleton_class, base.singleton_class))
  print_line(name, "constants", (mod.ancestors - Object.ancestors).flat_map { |each| each.constants(false) })
end

each_defined(CLASSES) { |_, mod| mod.name }
each_defined(CORE) do |name, mod|
  { "instance" => mod, "singleton" => mod.singleton_class }.each do |part, table|
    added = segment(table).flat_map { |each| own_names(each) }
    print_line(name, part, added - table.ancestors.flat_map { |each| RUBYS_OWN.fetch(each, []) })
  end
  added = mod.constants(false).select { |each| mod.const_source_location(each)&.first&.include?("/active_support/") }
  print_line(name, "constants", added) unless mod == Object
end
each_defined(STANDARD + CLASSES) { |name, mod| print_class(name, mod) }
each_defined(EXTENSIONS) { |name, mod| print_line(name, "instance", names_beyond(Class.new.extend(mod).singleton_class, Object.singleton_class)) }
each_defined(MIXINS) do |name, mod|
  host = Class.new { include mod }
  print_class(name, host, singleton_name: "#{name}::ClassMethods", singleton_part: "instance")
end
# An application's own base classes gain these as they are defined.
print_class("ActionController::Base", Class.new(ActionController::Base))
print_class("ActionController::API", Class.new(ActionController::API))
print_class("ActionMailer::Base", Class.new(ActionMailer::Base))
print_line("ActionDispatch::Routing::UrlFor", "instance", names_beyond(Class.new { include Rails.application.routes.url_helpers }, Object).grep_v(/rails_/))

def modules_in(namespace)
  namespace.constants(false).filter_map do |name|
    value = namespace.const_get(name)
    value.name if value.instance_of?(Module) && value.name == "#{namespace}::#{name}"
  rescue LoadError, NameError
    nil
  end
end

# A concern holds back its dependencies until a class includes it.
def with_dependencies(mod) = [mod, *mod.instance_variable_get(:@_dependencies)&.flat_map { with_dependencies(_1) }].flat_map(&:ancestors)

mixins = PLAIN_MIXINS + modules_in(ActionView::Helpers) + modules_in(ActionController)
each_defined(mixins - %w[ActionController::HttpAuthentication]) do |name, mod|
  parts = with_dependencies(mod).uniq
  print_line(name, "instance", parts.flat_map { own_names(_1) })
  extensions = parts.select { _1.const_defined?(:ClassMethods, false) }.flat_map { _1::ClassMethods.ancestors }
  print_line("#{name}::ClassMethods", "instance", extensions.flat_map { own_names(_1) }) if extensions.any?
end
each_defined(NAMESPACES) { |name, mod| print_line("(modules)", "constants", mod.constants(false).map { "#{name}::#{_1}" }) }

# Every other name that the source of Rails, and of the gems that it loads, defines on whatever class.
folders = $LOAD_PATH.select { |folder| folder.to_s.match?(%r{/(acti(on|ve)[a-z]+|railties|globalid|i18n|loofah|mail|nokogiri|rack)(-[\d.]+)?/lib\z}) }
sources = folders.flat_map { |folder| Dir["#{folder}/**/*.rb"] }.map { |file| File.read(file, encoding: "UTF-8").scrub.gsub(/^\s*#.*/, "") }
defined = sources.flat_map { |text| text.scan(/^\s*(?:def (?:self\.)?|alias(?:_method)? :?)([a-z]\w*[?!]?)/) }
listed = sources.flat_map { |text| text.scan(/^\s*(?:\w?attr_\w+|delegate|class_attribute) .*/).join(" ").scan(/:([a-z]\w*[?!]?)/) }
print_line("(methods)", "instance", (defined + listed).flatten)
