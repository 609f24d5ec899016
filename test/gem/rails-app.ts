import { gemfile } from "./support.js";

export const greeting = (body: string) => `class Greeting\n  def text : String\n    ${body}\n  end\nend\n`;

/** The least that boots as a Rails application, with a model and a controller in Gloss. */
export const RAILS_APP: Record<string, string> = {
  Gemfile: gemfile("railties", "activerecord", "sqlite3", "puma", "bootsnap", "listen").replace(
    "\n",
    ", group: %i[development test]\n",
  ),
  "bin/rails":
    'APP_PATH = File.expand_path("../config/application", __dir__)\nrequire_relative "../config/boot"\nrequire "rails/commands"\n',
  Rakefile: 'require_relative "config/application"\nRails.application.load_tasks\n',
  "config.ru": 'require_relative "config/environment"\nrun Rails.application\n',
  "config/boot.rb":
    'ENV["BUNDLE_GEMFILE"] ||= File.expand_path("../Gemfile", __dir__)\nrequire "bundler/setup"\nrequire "bootsnap/setup"\n',
  "config/environment.rb": 'require_relative "application"\nRails.application.initialize!\n',
  "config/application.rb": `require_relative "boot"
require "rails"
require "active_record/railtie"
require "action_controller/railtie"
require "rails/test_unit/railtie"
Bundler.require(*Rails.groups)

class Shop < Rails::Application
  config.load_defaults 6.1
  config.eager_load = Rails.env.production?
  config.cache_classes = !Rails.env.development?
  config.consider_all_requests_local = true
  config.file_watcher = ActiveSupport::EventedFileUpdateChecker
  config.secret_key_base = "not a secret"
end
`,
  "config/database.yml": ["development", "test", "production"]
    .map((name) => `${name}: { adapter: sqlite3, database: db/${name}.sqlite3 }\n`)
    .join(""),
  "config/routes.gl": 'Rails.application.routes.draw do\n  root "home#show"\nend\n',
  "app/controllers/application_controller.rb": "class ApplicationController < ActionController::Base\nend\n",
  "app/controllers/home_controller.gl":
    "class HomeController < ApplicationController\n  def show : void\n    render plain: Greeting.new.text\n  end\nend\n",
  "app/models/application_record.rb":
    "class ApplicationRecord < ActiveRecord::Base\n  self.abstract_class = true\nend\n",
  "app/models/greeting.gl": greeting('"one"'),
  "test/test_helper.rb": 'require_relative "../config/environment"\nrequire "rails/test_help"\n',
};
