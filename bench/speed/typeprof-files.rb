# Prints those of the given files that TypeProf can add, one after another, without crashing.
# Each is tried in a fork, which spares starting TypeProf again.
require "typeprof"

$stdout.sync = true
service = TypeProf::Core::Service.new({})
ARGV.each do |file|
  trial = fork do
    [$stdout, $stderr].each { |stream| stream.reopen(File::NULL) }
    service.update_file(file, nil)
    service.dump_declarations(file)
    exit!(true)
  end
  next unless Process.wait2(trial).last.success?

  service.update_file(file, nil)
  puts file
end
