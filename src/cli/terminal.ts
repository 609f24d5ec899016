import { printable } from "../diagnostics/render/terminal-text.js";
import { Channel } from "./channel.js";

const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;
type LogLevel = (typeof LOG_LEVELS)[number];

/** Quick work shows no progress, and slow work shows it no faster than it can be read. */
const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** Everything that Gloss says goes through here. */
export class Terminal {
  private readonly stdout: Channel;
  private readonly stderr: Channel;
  private readonly level: LogLevel;
  /** Where diagnostics and summaries go. */
  private reports: Channel;
  private nextProgressAt = Date.now() + PROGRESS_AFTER_MS;
  private progressShown = false;

  constructor(env: NodeJS.ProcessEnv) {
    this.stdout = new Channel(1, env);
    this.stderr = new Channel(2, env);
    this.reports = this.stdout;
    this.level = logLevelOf(env.LOG_LEVEL?.toLowerCase());
  }

  /** Keeps standard output for `out` alone. */
  reserveStdout(): void {
    this.reports = this.stderr;
  }

  /** A command's product, such as JSON, as it is. */
  out(text: string | Uint8Array): void {
    this.write(this.stdout, text);
  }

  /** Rendered diagnostics, whatever the log level. */
  report(render: (colors: Channel["colors"]) => string, to: "reports" | "stderr" = "reports"): void {
    this.write(this[to], render(this[to].colors));
  }

  info(message: string): void {
    this.log("info", this.reports, "", message);
  }

  /** An aside, kept out of the way of a pipe. */
  notice(message: string): void {
    this.log("info", this.stderr, "", message);
  }

  debug(message: string): void {
    this.log("debug", this.stderr, `${this.stderr.colors.dim("debug:")} `, message);
  }

  warn(message: string): void {
    this.log("warn", this.stderr, `gloss: ${this.stderr.colors.yellow("warning:")} `, message);
  }

  error(message: string): void {
    this.log("error", this.stderr, `gloss: ${this.stderr.colors.red("error:")} `, message);
  }

  shows(level: LogLevel): boolean {
    return LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(this.level);
  }

  /** Marks the start of a new piece of work, after a wait. */
  restartProgress(): void {
    this.nextProgressAt = Date.now() + PROGRESS_AFTER_MS;
  }

  progress(activity: string, done: number, total: number): void {
    if (!this.stderr.terminal || !this.shows("info") || Date.now() < this.nextProgressAt) return;
    this.nextProgressAt = Date.now() + PROGRESS_EVERY_MS;
    this.progressShown = true;
    this.stderr.write(`${CLEAR_LINE}${activity} ${done}/${total}`);
  }

  clearProgress(): void {
    if (this.progressShown) this.stderr.write(CLEAR_LINE);
    this.progressShown = false;
  }

  private log(level: LogLevel, channel: Channel, label: string, message: string): void {
    if (this.shows(level)) this.write(channel, `${label}${message.split(/\r?\n/).map(printable).join("\n")}\n`);
  }

  private write(channel: Channel, text: string | Uint8Array): void {
    this.clearProgress();
    channel.write(text);
  }
}

/** The names of Ruby's Logger. Other programs read this variable too, so a value that is not ours is no error. */
function logLevelOf(name: string | undefined): LogLevel {
  if (name === "fatal" || name === "unknown" || name === "nil") return "error";
  return LOG_LEVELS.find((level) => name?.startsWith(level)) ?? "info";
}
