import { printExample, type Example } from "../../diagnostics/registry/explanation.js";
import { describe, REGISTRY } from "../../diagnostics/registry/index.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { UserError } from "../../host/user-error.js";
import { EXIT_SUCCESS } from "../exit.js";
import type { Terminal } from "../terminal.js";

export function explainCommand(wanted: string | undefined, terminal: Terminal): number {
  terminal.out(wanted === undefined ? listing() : explanation(wanted));
  return EXIT_SUCCESS;
}

function listing(): string {
  const width = Math.max(...REGISTRY.map(({ code }) => code.length));
  return REGISTRY.map(({ code, summary }) => `${code.padEnd(width)}  ${summary}\n`).join("");
}

function explanation(wanted: string): string {
  const entry = REGISTRY.find(({ code }) => code === wanted);
  if (!entry) {
    const hint = didYouMean(
      wanted,
      REGISTRY.map(({ code }) => code),
    );
    throw new UserError(`there is no code \`${wanted}\`${hint || "; `gloss explain` lists them"}`);
  }
  const paragraphs = [
    `${entry.code}: ${entry.summary}`,
    describe(entry)
      .replace(/(.{1,80})(\s+|$)/g, "$1\n")
      .trimEnd(),
    `Reported:\n\n${indented(entry.failing)}`,
    `Fixed:\n\n${indented(entry.fixed)}`,
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

function indented(example: Example): string {
  return printExample(example).replace(/^(?=.)/gm, "    ");
}
