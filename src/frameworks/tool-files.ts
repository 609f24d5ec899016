// Some files are run by a tool, which loads itself first and gives the top level its own methods.

export interface Tool {
  readonly files: RegExp;
  /** Its commonest methods, for telling a misspelling. It and its plug-ins have more. */
  readonly methods: readonly string[];
  /** The top-level constants that it loads. */
  readonly constants: readonly string[];
}

function tool(files: string, methods: string, constants: string): Tool {
  const path = files.replaceAll("/", String.raw`[\\/]`);
  return {
    files: new RegExp(String.raw`[\\/](?:${path})$`),
    methods: methods.split(/\s+/),
    constants: constants.split(" "),
  };
}

const TOOLS: readonly Tool[] = [
  tool(
    String.raw`Rakefile|[\w.-]+\.rake|tasks/[\w-]+\.rb`,
    `desc directory file import multitask namespace rule task ruby sh verbose
      cd chdir chmod cp cp_r install ln ln_s ln_sf mkdir mkdir_p mv pwd rm rm_f rm_r rm_rf rmdir touch`,
    "Rake FileList FileUtils RakeFileUtils",
  ),
  tool(String.raw`[\w.-]+\.ru`, "freeze_app map run use warmup", "Rack"),
  tool(
    String.raw`config/puma(/\w+)?\.rb`,
    "before_fork bind environment on_worker_boot pidfile plugin port preload_app! threads worker_timeout workers",
    "Puma Rack",
  ),
  tool(
    String.raw`config/unicorn(/\w+)?\.rb`,
    "after_fork before_fork listen preload_app worker_processes",
    "Unicorn Rack",
  ),
  tool(
    String.raw`config/deploy(/\w+)?\.rb`,
    "after append ask before desc fetch invoke lock namespace role server set task",
    "Capistrano Rake SSHKit",
  ),
  tool(String.raw`config/schedule\.rb`, "command env every job_type rake runner set", "Whenever"),
];

export function toolRunning(path: string): Tool | undefined {
  return TOOLS.find(({ files }) => files.test(path));
}
