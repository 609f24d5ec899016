require_relative "application"

ENV["RAILS_ENV"] = Rails.env = "production"
Rails.application.initialize!

ActiveRecord::Migration.verbose = false
load Rails.root.join("db/schema.rb")
load Rails.root.join("db/seeds.rb")
