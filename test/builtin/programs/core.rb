words = %w[pear fig plum fig]
prices = { pear: 1.5, fig: 2.25 }

puts words.each_with_index.map { |word, index| word * index }.last.size, words.map.with_index(1) { |word, n| "#{n}. #{word}" }.first.upcase
puts words.each_slice(2).map(&:first), words.each_cons(2).count { |left, right| left < right }, words.zip(1..).to_h["fig"] + 1
puts words.tally.max_by { |_word, count| count }.first.upcase, words.group_by(&:size).transform_values(&:count).sort.first.last + 1
puts words.sum(&:size) / words.size.to_f, words.inject { |a, b| a.size > b.size ? a : b }.upcase, words.minmax_by(&:size).map(&:size)
puts words.inject(Hash.new(0)) { |counts, word| counts.update(word => counts[word] + 1) }["fig"] + 1, words.inject(0) { |sum, word| sum + word.size / 2.0 }.round
puts words.inject(nil) { |best, word| best.nil? || word > best ? word : best }, words.flat_map(&:chars).uniq.sort.join, words.partition { _1.size > 3 }.first.size
puts words.chunk_while { |a, b| a.size == b.size }.to_a.size, words.each_with_object({}) { |word, sizes| sizes[word] = word.size }.values.sum
puts words.select.with_index { |_word, index| index.even? }.first.upcase, words.cycle.first(5).size, words.lazy.map(&:size).select(&:even?).first(1).sum
puts words.sort_by { |word| [-word.size, word] }.first(2).join, words.sort { |a, b| b <=> a }.first.size, words.values_at(0, -1).map(&:upcase)
puts words.product([1, 2]).map { |word, times| word * times }, words.combination(2).map { |a, b| a + b }, words.map(&:chars).map { _1.first(3) }.transpose.map(&:join)
puts (words - [nil]).size, (words + [1]).size, words.include?(nil), words.dup.fill("x").rotate.sample.size, words.to_h { [_1, _1.size] }.invert[3].upcase
puts %w[a=1].to_h { |pair| pair.split("=") }.size, Array(words.first).size, Array(nil).size, Array(1..2).sum, Array(prices).first.last.round
puts Array.new(2) { Array.new(2, 0) }.first[1] + 1, Array.new(3).fill { |index| index * 2 }.size, [1, [2, [3]]].flatten.sum, [1, nil].compact.sum

puts prices.sum { |_name, price| price }.round(1), prices.min_by(&:last).first.size, prices.map { |name, price| [name.to_s, price] }.to_h.keys.first.upcase
puts prices.select { |_name, price| price > 2 }.keys.first.size, prices.any? { |_name, price| price.zero? }, prices.count { |name, _| name == :fig }
puts prices.fetch("plum", 0).round, prices.fetch(:plum) { |name| name.size }.round, prices.merge({ plum: 1 }) { |_name, old, new| old + new }.size
puts prices.each_with_index.map { |(name, price), index| "#{name}#{price + index}" }, prices.sort_by { |_name, price| -price }.to_h.size
puts prices.filter_map { |name, price| name if price > 2 }.first.size, prices.group_by { |_name, price| price.floor }[1].size, prices.find { |_, price| price > 2 }&.first
puts prices.reduce(0) { |total, (_name, price)| total + price }.round, %i[fig].map(&prices).first.round, Hash[words.zip(words)].size, prices.dig(:fig).round
index = Hash.new { |hash, key| hash[key] = [] }
words.each { |word| index[word.size] << word }
puts index[3].first.upcase, index.default_proc.nil?, prices.transform_keys(&:to_s).keys.first.upcase, prices.slice(:fig).size, prices.key(1.5)

text = +"Ada Lovelace, 1815-12-10"
year, month = text.match(/(\d+)-(\d+)/)&.captures
puts year.to_i + month.to_i, text.scan(/\d+/).map(&:to_i).sum, text.scan(/(\w)(\w)/).map { |a, b| a + b }, text.gsub(/\d/) { $&.succ }, text.gsub(/a/, "a" => 1)
puts $1.upcase, $~[0].size, Regexp.last_match(1).size, $~.pre_match.size if text =~ /(L\w+)/
puts text[0].downcase, text[0..2].size, text[-2, 2].to_i, text.split(", ").last.split("-").first.size, text.each_char.with_index.to_a.size, "%05.1f %s" % [1.5, :a]
puts text.tr("a-c", "A-C").squeeze.center(30, "*"), text.unpack1("a3").size, text.bytes.pack("C*"), text.encode("UTF-16LE", invalid: :replace).bytesize, ("a".."e").step(2).to_a
text << "!" << 33
text.sub!("!", "")&.size

puts (2**10).digits.sum, 7.divmod(2).first.even?, (7 / 2.0).round.even?, 7.fdiv(2).round(1).nan?, 10.clamp(1, 5).even?, 10.clamp(..5).even?, 10.pow(2, 7).even?
puts 1.step(10, 3).map(&:even?), 1.0.step(2.0, 0.5).map(&:round), (0.0..1.0).step(0.5).map(&:round), 3.times.map { _1 * 2 }.sum.even?, 3.downto(1).to_a.first.even?
puts (1..4).reduce(:*).even?, (1..4).sum.even?, (1..).lazy.map { _1 * 2 }.first(2), (1..Float::INFINITY).lazy.select(&:even?).first(2), (1..10).each_slice(3).map(&:sum)
puts Math.sqrt(2).floor.even?, Integer("12", 8).even?, Float("1.5").nan?, (Rational(1, 3) + 1).numerator, 255.to_s(16), [1, 2.5].max.round, -1.abs.even?, 0.1.rationalize(0.01)

squares = Enumerator.new { |out| (1..).each { |n| out << n * n } }
puts squares.take(2).sum, squares.next + 1, Enumerator.produce(1) { _1 * 2 }.take_while { _1 < 9 }.sum.even?, Enumerator.produce([0, 1]) { |a, b| [b, a + b] }.lazy.map(&:first).first(3)
double = ->(n) { n * 2 }
puts (double >> double).call(1), double.curry[1], [1].map(&double), words.map(&method(:String)), 1.then { _1 + 1 }.even?, catch(:done) { throw :done, 1 } + 1
puts ENV.fetch("HOME", "").size, ENV["HOME"]&.size, ENV.to_h.size, ENV.slice("HOME").size, ARGV.empty?, File.join(__dir__, "a").size, self.class.name.size

begin
  raise KeyError.new("missing", key: :a, receiver: prices)
rescue KeyError, Errno::ENOTDIR => e
  puts e.message.size, e.backtrace.first.size, $!.message, e.full_message(highlight: false).size, e.class.name.downcase
end
