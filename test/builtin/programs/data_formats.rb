require "base64"
require "cgi"
require "csv"
require "digest"
require "erb"
require "json"
require "pstore"
require "stringio"
require "strscan"
require "uri"
require "yaml"
require "yaml/store"
require "zlib"

CSV.open("people.csv", "w", write_headers: true, headers: %w[name age]) { |csv| csv << ["Ada", 36] << ["Al", 41] }
CSV.foreach("people.csv", headers: true, header_converters: :symbol) { |row| puts row[:name].upcase, row.to_h.keys }
CSV.foreach("people.csv").with_index(1) { |(name, age), line| puts "#{line} #{name} #{age}" }
table = CSV.read("people.csv", headers: true, converters: :numeric)
puts table.headers.first, table.sum { |row| row["age"] }, table["name"].join, table.first.fields.size
puts CSV.parse("1,2\n", converters: :numeric).first.sum, CSV.parse("a;b\n", col_sep: ";").map(&:size)
puts CSV.parse("a\n1\n", headers: true).map(&:to_h), CSV.parse_line("a,b").size, "a,b".parse_csv, [1, 2].to_csv
puts CSV.generate(force_quotes: true) { |csv| csv << %w[a b] }.lines.size, CSV.generate_line([1]).chomp
CSV.new(StringIO.new("a\n1\n"), headers: true).each { |row| row.each { |name, cell| puts name + cell } }

data = JSON.parse('{"a": [1]}', symbolize_names: true)
puts JSON.generate(data), JSON.pretty_generate([1, nil]).lines.size, { a: 1 }.to_json, nil.to_json, JSON.dump(data).size
File.write("data.json", data.to_json)
puts JSON.load_file("data.json").size, JSON.parse(File.read("data.json"))["a"].first, Object.new.to_json, JSON(data)
p JSON.load(nil)
begin
  JSON.parse("{")
rescue JSON::ParserError => e
  puts e.message
end

File.write("data.yml", { "a" => 1 }.to_yaml)
puts YAML.load_file("data.yml")["a"], YAML.safe_load("a: 1", permitted_classes: [Symbol], aliases: true).size
puts YAML.dump([1]).lines.size, YAML.safe_load_file("data.yml", symbolize_names: true)[:a]
File.open("data.yml", "w") { |file| YAML.dump({ a: 1 }, file) }
begin
  YAML.load("a: [")
rescue Psych::SyntaxError => e
  puts e.line
end

[PStore.new("store"), YAML::Store.new("store.yml")].each do |store|
  store.transaction { store[:count] = store.fetch(:count, 0) + 1 }
  puts store.transaction(true) { |open| open[:count] }
end

puts Base64.strict_encode64("a"), Base64.urlsafe_decode64("YQ=="), Zlib.crc32("a"), Zlib::Inflate.inflate(Zlib::Deflate.deflate("a"))
packed = StringIO.new
zipper = Zlib::GzipWriter.new(packed)
zipper.write("a")
zipper.flush
zipper.close
File.binwrite("a.gz", packed.string)
Zlib::GzipReader.open("a.gz") { |reader| puts reader.read }
puts Digest::SHA256.hexdigest("a")[0, 8], Digest::MD5.file("data.yml").hexdigest, (Digest::SHA1.new << "a").base64digest
puts CGI.escapeHTML("<").size, CGI.escape("a b"), CGI.unescapeHTML("&lt;"), ERB::Util.html_escape(1), ERB::Util.url_encode("a b")
puts ERB.new("<%= a -%>", trim_mode: "-").result_with_hash(a: 1), ERB.new("<%= data %>").result(binding).size

uri = URI("https://example.org/a?b=1")
uri.query = URI.encode_www_form(b: 2, c: [1, 2])
puts uri.host.upcase, uri.path.split("/"), uri.port + 1, uri.request_uri, URI.join(uri, "c"), URI.parse("http://a/b").path.size
puts URI.decode_www_form(uri.query).to_h["b"], URI::HTTPS.build(host: "example.org", path: "/a"), URI.encode_www_form_component(:a)

scanner = StringScanner.new("ab 12")
puts scanner[1].upcase, scanner.matched.size if scanner.scan(/(\w+)/)
scanner.skip(/\s+/)
puts scanner.scan_until(/\d/), scanner.peek(1), scanner.rest, scanner.eos?, scanner.pos + 1

buffer = StringIO.new
buffer << "a" << 1
buffer.puts "b", 2
buffer.printf("%d", 1)
buffer.write("c", "d")
buffer.rewind
puts buffer.read.size, buffer.string.lines.size, StringIO.new("a\n").each_line(chomp: true).map(&:size), StringIO.new("a\n").gets(chomp: true)
puts StringIO.new("a\n").readlines(chomp: true).first, StringIO.open { |io| io.print "a" }
