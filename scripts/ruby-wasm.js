// A stand-in for `ruby [-w] [-W0] [-Eutf-8] [-I DIR] [-r NAME] (-e CODE | FILE) [ARGS]` that runs Ruby 3.4 inside Node.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";

// Node warns that WASI is experimental, and its fast calls can crash Node 20 when Ruby's memory grows.
process.removeAllListeners("warning");
setFlagsFromString("--no-turbo-fast-api-calls");
const { WASI } = await import("node:wasi");
const { RubyVM } = await import("@ruby/wasm-wasi");

const DRIVER = `
  handlers = []
  Kernel.define_method(:at_exit) { |&block| handlers.push(block).last }
  Kernel.send(:module_function, :at_exit)
  $stdout.sync = true
  $stderr.sync = true
  Dir.chdir(ENV.fetch("PWD"))
  status = 0
  guard = lambda do |&step|
    step.call
  rescue SystemExit => e
    status = e.status
  rescue Exception => e
    $stderr.print e.full_message(highlight: false)
    status = 1
  end
  guard.call do
    code = nil
    while (option = ARGV.first&.match(/\\A-([IrewWE])(.*)/m))
      ARGV.shift
      $VERBOSE = (true if option[1] == "w") if "wW".include?(option[1])
      # The encoding is always UTF-8.
      next if "wWE".include?(option[1])
      value = option[2].empty? ? ARGV.shift : option[2]
      $LOAD_PATH.unshift(File.expand_path(value)) if option[1] == "I"
      require value if option[1] == "r"
      code = value if option[1] == "e"
    end
    $0 = code ? "-e" : File.expand_path(ARGV.shift)
    code ? eval(code, TOPLEVEL_BINDING, "-e") : load($0)
  end
  guard.call(&handlers.pop) until handlers.empty?
  status
`;

const binary = readFileSync(createRequire(import.meta.url).resolve("@ruby/3.4-wasm-wasi/dist/ruby+stdlib.wasm"));
const wasip1 = new WASI({ version: "preview1", env: { ...process.env, PWD: process.cwd() }, preopens: { "/": "/" } });
const args = ["ruby", "-EUTF-8", "-e_=0", "--", ...process.argv.slice(2)];
const { vm } = await RubyVM.instantiateModule({ module: await WebAssembly.compile(binary), wasip1, args });
process.exit(Number(vm.eval(`proc do |;handlers, status, guard|${DRIVER}end.call`).toString()));
