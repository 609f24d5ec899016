require "rails"
require "active_record/railtie"
require "active_job/railtie"
require "action_controller/railtie"
require "action_mailer/railtie"

module Cookbook
  class Application < Rails::Application
    config.load_defaults 6.1
    config.root = File.expand_path("..", __dir__)
    config.eager_load = true
    config.hosts.clear
    config.logger = Logger.new(nil)
    config.secret_key_base = "only for this example"
    config.active_job.queue_adapter = :inline
    config.action_mailer.delivery_method = :test
    config.action_mailer.default_url_options = { host: "cookbook.example" }
    config.action_controller.allow_forgery_protection = false
  end
end
