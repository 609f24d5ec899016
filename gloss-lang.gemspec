# frozen_string_literal: true

# `npm run package:gem` builds the gems from a copy of the package. After `npm ci`, a Gemfile can also name a checkout
# with `path:`.
Gem::Specification.new do |spec|
  spec.name = "gloss-lang"
  spec.version = File.read(File.join(__dir__, "package.json"))[/"version": "(.+?)"/, 1]
  spec.summary = "Typed Ruby that compiles to plain Ruby"
  spec.description = "The Gloss compiler and type checker, with hooks for Ruby's test runners, Rake and Rails."
  spec.authors = ["The Gloss contributors"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  spec.bindir = "dist/gem/exe"
  spec.executables = ["gloss"]
  spec.require_paths = ["dist/gem/lib"]
end
