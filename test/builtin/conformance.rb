# frozen_string_literal: true

# Holds the built-in signatures, given as JSON on standard input, against this Ruby. Prints a JSON report.
# It makes and deletes files in the working directory.

require "json"
require "set"
require "stringio"
require_relative "signatures"
require_relative "values"
require_relative "receivers"
require_relative "definitions"
require_relative "calls"

input = JSON.parse($stdin.read, symbolize_names: true, max_nesting: false)
builtin = Signatures.new(input[:builtin])
upstream = Signatures.new(input[:upstream])

$stdout = $stderr = StringIO.new
begin
  definitions = Definitions.new(builtin).faults
  calls = Calls.new(builtin, upstream)
  Receivers::ALL.each { |receiver| calls.try(receiver) }
ensure
  $stderr = STDERR
end
STDOUT.puts JSON.generate(definitions:, **calls.report)
