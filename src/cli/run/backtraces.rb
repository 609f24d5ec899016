# frozen_string_literal: true

# `gloss run` loads this first, so that backtraces and warnings name the lines of .gl files.
# `__FILE__`, `caller` and `backtrace_locations` are left alone, as libraries find files by them.
begin
  # For each output: its path, its source's path, and pairs of an output line and the source line behind it.
  load_path, *fields = File.binread(ENV.delete("GLOSS_LINE_MAPS")).split("\0")
  $LOAD_PATH.push(load_path.force_encoding(Encoding.find("filesystem")))
  maps = fields.each_slice(3).to_h { |output, source, runs| [output, [source, runs.split.map(&:to_i).each_slice(2).to_a]] }.freeze

  to_source = lambda do |text|
    place = text.is_a?(String) && text.b.match(/\A(.+?):(\d+)(?=:|\z)/m)
    source, runs = place && maps[place[1]]
    next text unless source

    line = place[2].to_i
    output_line, source_line = runs.reverse_each.find { |first, _| first <= line } || [line, 1]
    "#{source}:#{source_line + line - output_line}#{place.post_match}".force_encoding(text.encoding)
  end

  # In place, as programs trim and extend the array that `backtrace` gives.
  rewrite = ->(lines) { lines.frozen? ? lines.map(&to_source) : lines.map!(&to_source) }
  Exception.prepend(Module.new { define_method(:backtrace) { super()&.then(&rewrite) } })
  Warning.extend(Module.new { define_method(:warn) { |message, **options| super(to_source.call(message), **options) } })
end
