require "logger"
require "securerandom"
require "stringio"
require "zlib"

Zlib::GzipWriter.new(StringIO.new).finish.string.size
StringIO.new("a").read_nonblock(1, exception: false)&.size
StringIO.new("a\n").readline(chomp: true).size
StringIO.new("a\nb").to_a.map(&:chomp)
StringIO.new(+"a").reopen
File.open(__FILE__) do |file|
  file.seek(-1, :END)
  file.set_encoding("utf-8", invalid: :replace)
end

logger = Logger.new(nil, formatter: Logger::Formatter.new)
logger.formatter.datetime_format = "%H"

SecureRandom.random_number(1.0..2.0).floor + SecureRandom.random_number(3)
SecureRandom.random_number(65..70).chr
SecureRandom.alphanumeric(8, chars: [*"0".."9"]).size if RUBY_VERSION >= "3.3"
