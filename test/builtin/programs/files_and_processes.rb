require "benchmark"
require "English"
require "etc"
require "fileutils"
require "find"
require "logger"
require "open3"
require "optparse"
require "pathname"
require "rbconfig"
require "shellwords"
require "tempfile"
require "timeout"
require "tmpdir"

Dir.mktmpdir("example") do |folder|
  root = Pathname.new(folder)
  (root / "a" / "b").mkpath
  root.join("a", "c.txt").write("one\ntwo\n")
  file = Pathname("#{folder}/a/c.txt")
  puts file.read.size, file.readlines(chomp: true).first, file.basename(".txt"), file.extname, file.dirname.children.size
  puts file.relative_path_from(root), file.sub_ext(".md"), root.glob("**/*.txt").map(&:basename), file.each_line.count
  file.open("a") { |io| io.puts "three" }
  file.each_line(chomp: true) { |line| puts line.upcase }
  FileUtils.mkdir_p(root / "d", mode: 0o755)
  FileUtils.cp(file, root / "d")
  FileUtils.mv(Dir.glob("#{folder}/d/*"), folder, force: true)
  FileUtils.touch([File.join(folder, "e"), root / "f"])
  FileUtils.chmod("u+x", file)
  FileUtils.rm_rf(root / "d")
  Find.find(folder) { |path| Find.prune if File.basename(path) == "b" }
  puts Find.find(folder).count, Dir.chdir(folder) { Dir.pwd }.size, Dir.entries(folder).size, Dir.each_child(folder).to_a
  puts File.stat(file).mode & 0o777, File.size?(file), File.zero?(file), File.symlink?(file), File.fnmatch?("*.txt", file)
  File.open(file, File::RDWR | File::CREAT, 0o644) do |io|
    io.flock(File::LOCK_EX)
    io.seek(0, IO::SEEK_END)
    io.truncate(io.pos)
  end
  IO.copy_stream(file, root / "g")
end

Tempfile.create(["example", ".txt"]) { |file| puts file.path.size, file.write("a") }
temporary = Tempfile.new("example")
temporary.puts "a"
temporary.close
puts File.read(temporary.path), Dir.tmpdir.size
temporary.unlink

logger = Logger.new($stdout, level: :info, progname: "example")
logger.level = Logger::DEBUG
logger.formatter = proc { |severity, time, _name, message| "#{severity} #{time.year} #{message}\n" }
logger.info("a")
logger.debug { "b" }
logger.error(RuntimeError.new("c"))
Logger.new(Pathname("example.log"), "daily").warn("d")
Logger.new(nil).add(Logger::INFO, "e")

options = { count: 1 }
parser = OptionParser.new do |each|
  each.banner = "Usage: example [options]"
  each.separator ""
  each.on("-c", "--count N", Integer, "How many") { |count| options[:count] = count }
  each.on("-k", "--kind KIND", %i[a b], "Which", "of the two")
  each.on_tail("-h", "--help") { puts each }
end
puts parser.parse!(%w[-c 2 rest], into: options).first.upcase, parser.order(%w[a]).size, parser.help.size, parser.program_name

command = [RbConfig.ruby, "-e", "print 1"]
output, status = Open3.capture2(*command, stdin_data: "")
puts output.to_i, status.success?, Open3.capture3(*command).first.size, Open3.capture2e({ "A" => "b" }, *command, chdir: ".").last.exitstatus
Open3.popen3(*command) { |_input, out, _errors, thread| puts out.read, thread.value.success? }
puts IO.popen(command, &:read).size, IO.popen(command, err: %i[child out]) { |io| io.readlines }.size, `#{command.shelljoin}`.chomp
puts $?.exitstatus.zero?, $CHILD_STATUS.success?, system(*command, out: File::NULL, exception: true)
Process.wait(spawn(*command, out: File::NULL))
puts Process.wait2(Process.spawn(*command)).last.success?, Shellwords.escape(Pathname("a b")), "a 'b c'".shellsplit.last.size

puts Timeout.timeout(5) { 1 } + 1, Benchmark.realtime { 1 }.round(2), Benchmark.measure { 1 }.real, Etc.nprocessors + 1
started = Process.clock_gettime(Process::CLOCK_MONOTONIC)
puts (Process.clock_gettime(Process::CLOCK_MONOTONIC) - started).round(1), RbConfig::CONFIG["host_os"].size
trap("INT") { exit }
Signal.trap(:TERM, "DEFAULT")
