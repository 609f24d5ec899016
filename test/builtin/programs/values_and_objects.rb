require "bigdecimal"
require "bigdecimal/util"
require "date"
require "delegate"
require "forwardable"
require "monitor"
require "ostruct"
require "pp"
require "securerandom"
require "set"
require "singleton"
require "time"

day = Date.parse("2024-02-29")
puts (day + 1).strftime("%F"), (Date.new(2024, 3, 9) - day).to_i, (day - 7).cweek, (day >> 1).mday, day.next_day.saturday?
puts (day..day + 2).map(&:wday), Date::MONTHNAMES[day.month].upcase, Date::DAYNAMES[day.wday].size, day.to_time.year, day < Date.today
day.step(day + 14, 7) { |each| puts each.iso8601 }
time = Time.parse("2024-02-29 12:00 UTC")
puts time.iso8601(3), Time.iso8601("2024-02-29T00:00:00Z").to_date, Time.strptime("2024", "%Y").year, time.httpdate
puts (time + 60 * 1.5).min, (Time.now - time).round, time < Time.new(2025, 1, 1), Time.at(0, in: "+01:00").monday?, Time.local(2024, 1).to_a.size

price = BigDecimal("1.25")
puts (2 * price).round(1).to_s("F"), (price * 2 + 1.5.to_d).to_f, ("1.5".to_d / 3).truncate(2), [price, price].sum.to_s("F"), 1 < price

puts SecureRandom.hex(4).size, SecureRandom.uuid.size, SecureRandom.alphanumeric(4).size, SecureRandom.random_number(9) + 1
random = Random.new(1)
puts random.rand(6).even?, random.rand.round(1), random.rand(1..6).even?, random.rand(1.0..2.0).nan?, Random.rand(3).even?, rand(1..6).even?

seen = Set.new
puts seen.add?(1), (seen | [2]).map { |each| each + 1 }, Set[1, 2].subset?(Set[1]), [1, 1].to_set.size, seen.dup.delete_if(&:odd?).empty?
puts Set[1, 2].group_by(&:odd?).size, Set[1].sum + 1, Set[2, 1].sort.first, Set[1] < Set[1, 2], Set[1].reject!(&:even?), Set[1].map!(&:succ).size

class Registry
  include Singleton
  include MonitorMixin
  extend Forwardable

  def_delegators :@names, :size, :each

  def initialize
    super
    @names = []
  end

  def add(name) = synchronize { @names << name }
end

class Loud < SimpleDelegator
  def upcase = "#{super}!"
end

puts Registry.instance.add("a").size, Registry.instance.size, Loud.new("a").upcase, OpenStruct.new(a: 1).a + 1, [1].pretty_inspect
puts pp(1) + 1, Marshal.load(Marshal.dump([1])).first, ObjectSpace.each_object(Class).first(1).size, GC.stat[:count] + 1

queue = Queue.new
lock = Mutex.new
workers = Array.new(2) { |index| Thread.new(index) { |own| lock.synchronize { queue << own } } }
workers.each(&:join)
Thread.current[:name] = "main"
puts queue.pop + 1, queue.size, workers.map(&:value).size, Thread.current[:name].size, lock.synchronize { 1 } + 1, SizedQueue.new(1).max
fiber = Fiber.new { |first| Fiber.yield(first + 1) }
puts fiber.resume(1), fiber.alive?, Gem::Version.new("1.2") < Gem::Version.new("1.10"), Gem.win_platform?
puts caller_locations(0).first.lineno + 1, binding.local_variable_get(:day), Comparable.instance_methods.size, Complex(1, 2).abs
