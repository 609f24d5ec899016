import { setTimeout as sleep } from "node:timers/promises";
import { DiagnosticSeverity, DiagnosticTag, type Connection, type Diagnostic } from "vscode-languageserver";
import type { ReportedDiagnostic, Severity } from "../diagnostics/diagnostic.js";
import { applyBaseline } from "../host/baseline-file.js";
import { UserError } from "../host/user-error.js";
import type { Client } from "./client.js";
import { Positions } from "./documents.js";
import { everydayCandidates } from "./features/prepare.js";
import type { ServedProject } from "./served-project.js";
import type { OpenProjects } from "./open-projects.js";

/** Lets the request that follows a keystroke, such as completion, go first. */
const KEYSTROKE_MS = 3;
/** A file cannot be left half checked, so other files wait for the requests that follow an edit's diagnostics. */
const FOLLOW_UP_MS = 30;
/** The last pass looks at every file, so it waits for a pause in typing. */
const IDLE_MS = 250;
/** How long work on other files may go on before messages are read. */
const SLICE_MS = 4;
const SOURCE = "gloss";

/** Publishes what `gloss check` would print, a file at a time so that requests are answered in between. */
export class DiagnosticPublisher {
  /** What the editor shows, for each file where that is anything. */
  private readonly shown = new Map<string, { readonly uri: string; readonly json: string }>();
  /** Opened or edited since they were last published, the latest last. */
  private readonly edited = new Set<string>();
  private readonly complaints = new Set<string>();
  /** Those whose everyday signatures have been read. */
  private readonly prepared = new WeakSet<ServedProject>();
  /** Those whose first full check has been stored for the next start. */
  private readonly saved = new WeakSet<ServedProject>();
  private isRunning = false;
  private isStopped = false;
  /** The files edited since the editor last asked for all hints, with `undefined` for a change on disk. */
  private readonly changesSinceHints = new Set<string | undefined>();

  constructor(
    private readonly connection: Connection,
    private readonly openProjects: OpenProjects,
    private readonly client: () => Client,
  ) {}

  stop(): void {
    this.isStopped = true;
  }

  refresh(editedPath?: string): void {
    this.changesSinceHints.add(editedPath);
    if (editedPath !== undefined) {
      this.edited.delete(editedPath);
      this.edited.add(editedPath);
    }
    if (!this.isRunning) void this.run();
  }

  /** Tells the user of a failure, once. */
  complain(error: unknown, file?: string): void {
    const cause = error instanceof Error ? error.message : String(error);
    const where = file === undefined ? "" : ` on ${file}`;
    const message =
      error instanceof UserError
        ? cause
        : `Gloss failed${where}: ${cause}. This is a bug in Gloss. Please report it, with the server's log.`;
    if (this.complaints.has(message)) return;
    this.complaints.add(message);
    this.connection.console.error(error instanceof Error ? (error.stack ?? message) : message);
    void this.connection.sendNotification("window/showMessage", { type: 1, message });
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    for (let revision = -1; revision !== this.openProjects.revision && !this.isStopped;) {
      await sleep(KEYSTROKE_MS);
      revision = this.openProjects.revision;
      try {
        for (const wait of this.steps(await this.openProjects.settle())) {
          await wait;
          if (revision !== this.openProjects.revision || this.isStopped) break;
        }
      } catch (error) {
        this.complain(error);
      }
    }
    this.isRunning = false;
  }

  /** Yields wherever the work may be given up for a newer change. */
  private *steps(projects: readonly ServedProject[]): Generator<Promise<unknown>> {
    yield Promise.resolve();
    let sliceEnd = performance.now() + SLICE_MS;
    function* whenDue(): Generator<Promise<unknown>> {
      if (performance.now() < sliceEnd) return;
      // Reading a message takes several turns of the event loop, so one turn would not do.
      yield sleep(1);
      sliceEnd = performance.now() + SLICE_MS;
    }
    const edited = [...this.edited].reverse();
    for (const path of edited) {
      this.publishOpen(path);
      yield* whenDue();
    }
    yield* pause(FOLLOW_UP_MS);
    for (const path of projects.flatMap((each) => each.openPaths)) {
      if (!edited.includes(path)) this.publishOpen(path);
      yield* whenDue();
    }
    for (const served of projects) {
      const { project } = served;
      for (const candidate of this.prepared.has(served) ? [] : everydayCandidates(project.world())) {
        candidate.describe();
        yield* whenDue();
      }
      this.prepared.add(served);
      for (const path of [...project.signatureFiles(), ...project.sources().map((source) => source.path)]) {
        if (project.isStale(path) && this.speaksFor(served, path)) {
          this.publish(path, this.diagnose(served, [path]).get(path) ?? []);
        }
        yield* whenDue();
      }
    }
    yield* pause(IDLE_MS);
    for (const { disk, project } of projects) disk.extend(project.loadedFiles());
    const all = new Map(
      projects.flatMap((served) => [...this.diagnose(served)].filter(([path]) => this.speaksFor(served, path))),
    );
    for (const path of new Set([...this.shown.keys(), ...all.keys()])) this.publish(path, all.get(path) ?? []);
    for (const served of projects.filter((each) => !this.saved.has(each))) {
      this.saved.add(served);
      served.project.saveCache();
    }
    this.refreshHints(projects.flatMap((each) => each.openPaths));
  }

  /** An editor asks again by itself only for the file that was edited, but types also flow in from other files. */
  private refreshHints(openPaths: readonly string[]): void {
    const changes = [...this.changesSinceHints];
    this.changesSinceHints.clear();
    if (!this.client().capabilities.workspace?.inlayHint?.refreshSupport) return;
    if (!openPaths.some((open) => changes.some((changed) => changed !== open))) return;
    this.connection.languages.inlayHint
      .refresh()
      .catch((error: unknown) => this.connection.console.warn(String(error)));
  }

  private publishOpen(path: string): void {
    const served = this.openProjects.projectOf(path);
    served?.prepareOnce(path);
    if (served) this.publish(path, this.diagnose(served, [path]).get(path) ?? []);
    this.edited.delete(path);
  }

  /** Two projects may share a file, and only one has its unsaved text. */
  private speaksFor(served: ServedProject, path: string): boolean {
    return (this.openProjects.projectOf(path) ?? served) === served;
  }

  private diagnose(served: ServedProject, paths?: readonly string[]): Map<string, Diagnostic[]> {
    const { project, loaded } = served;
    const textOf = (path: string): string | undefined => (path === loaded.file ? loaded.text : project.text(path));
    const positions = new Positions(this.openProjects.documents, textOf);
    const byFile = new Map<string, Diagnostic[]>();
    const add = (file: string, diagnostic: Diagnostic): void => {
      if (!byFile.get(file)?.push(diagnostic)) byFile.set(file, [diagnostic]);
    };
    const { diagnostics, faults } = project.check(paths);
    for (const { error, file } of faults) this.complain(error, file);
    for (const each of this.beyondBaseline(served, diagnostics)) add(each.file, toProtocol(each, positions));
    if (!loaded.file) return byFile;
    for (const { severity, message, span } of loaded.problems) {
      const range = positions.range(loaded.file, span);
      add(loaded.file, { range, severity: severityOf(severity), code: "config", source: SOURCE, message });
    }
    return byFile;
  }

  private beyondBaseline(served: ServedProject, found: readonly ReportedDiagnostic[]): readonly ReportedDiagnostic[] {
    try {
      return found.length > 0 ? applyBaseline(served.project, found).diagnostics : found;
    } catch (error) {
      this.complain(error);
      return found;
    }
  }

  private publish(path: string, diagnostics: Diagnostic[]): void {
    const json = JSON.stringify(diagnostics);
    const shown = this.shown.get(path);
    if (!this.edited.has(path) && json === (shown?.json ?? "[]")) return;
    const { documents } = this.openProjects;
    const document = documents.get(path);
    const uri = document?.uri ?? shown?.uri ?? documents.uriOf(path);
    if (diagnostics.length > 0) this.shown.set(path, { uri, json });
    else this.shown.delete(path);
    const understood = diagnostics.map((each) => this.client().diagnostic(each));
    void this.connection.sendDiagnostics({ uri, version: document?.version, diagnostics: understood });
  }
}

/** Waits in short steps, so that a newer change can end the wait. */
function* pause(milliseconds: number): Generator<Promise<unknown>> {
  for (let waited = 0; waited < milliseconds; waited += KEYSTROKE_MS) yield sleep(KEYSTROKE_MS);
}

function severityOf(severity: Severity): DiagnosticSeverity {
  return severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
}

export function toProtocol(diagnostic: ReportedDiagnostic, positions: Positions): Diagnostic {
  const { file, span, code, severity, message, notes = [] } = diagnostic;
  const related = notes.flatMap(({ place, message }) =>
    place ? { location: positions.location(place), message } : [],
  );
  return {
    range: positions.range(file, span),
    severity: severityOf(severity),
    code,
    source: SOURCE,
    message: [message, ...notes.flatMap((note) => (note.place ? [] : note.message))].join("\n"),
    ...(related.length > 0 && { relatedInformation: related }),
    ...((code === "unreachable" || code === "unused-ignore") && { tags: [DiagnosticTag.Unnecessary] }),
  };
}
