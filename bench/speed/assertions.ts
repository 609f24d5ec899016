import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../src/host/package-path.js";
import { rubies } from "../../test/support/rubies.js";
import { ratio, type Result, time } from "./measure.js";

/** Prints the median CPU time of checking and of parsing, which take turns. Each includes its garbage collection. */
const PROGRAM = `require "json"

enum Role
  Guest = "guest"
  Member = "member"
  Admin = "admin"
end

type Person = {
  id: Integer,
  name: String,
  ?age: Integer,
  email: String?,
  role: Role,
  tags: Array[String],
  address: { city: String, zip: String },
}

def milliseconds(& : () -> void) : Float
  start = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID)
  5.times { yield }
  (Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID) - start) * 1000 / 5
end

people = Array.new(10_000) do |id|
  address = { city: "City #{id % 100}", zip: "#{10_000 + id}" }
  email = id.even? ? "p#{id}@example.org" : nil
  { id:, name: "Person #{id}", age: id % 90, email:, role: %w[guest member admin][id % 3], tags: %w[a b], address: }
end
text = JSON.generate(people)
parsed = JSON.parse(text, symbolize_names: true)
rounds = Array.new(9) do
  [milliseconds { (parsed : Array[Person])! }, milliseconds { JSON.parse(text, symbolize_names: true) }]
end
puts rounds.transpose.map { |times| times.sort[4] }
`;

export function assertions(): Result[] {
  const folder = mkdtempSync(join(tmpdir(), "gloss-assertions-"));
  try {
    writeFileSync(join(folder, ".gloss.yml"), "src_dir: .\n");
    writeFileSync(join(folder, "people.gl"), PROGRAM);
    time({ argv: [process.execPath, packagePath("bin/gloss"), "build", "--no-cache"], cwd: folder });
    return rubies.map(({ executable, version }) => {
      const { status, stdout, stderr } = spawnSync(executable, [join(folder, "people.rb")], { encoding: "utf8" });
      if (status !== 0) throw new Error(stderr);
      const work = `A checked assertion of 10,000 records, against \`JSON.parse\` of them, on Ruby ${version}`;
      return ratio(work, stdout.trim().split("\n").map(Number), { most: 2 });
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
