import { Command, CommanderError } from "commander";
import { diagnosticOf } from "../batch/pool/fault.js";
import { COMMANDS } from "./commands/index.js";
import { fail } from "./exit.js";
import { translateArguments } from "./herd7.js";
import { needsIsolating, runIsolated } from "./isolate.js";
import { addExamples } from "./options.js";
import { flush, note, print, report } from "./output.js";
import { version } from "./version.js";

function createProgram(): Command {
  const program = new Command("litmus")
    .description("Runs AArch64 and C litmus tests against axiomatic memory models.")
    .version(version())
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: (text) => note(text.trimEnd()),
      outputError: (text, write) => write(text.replace(/^error:/, "litmus:")),
    });
  for (const register of COMMANDS) register(program);
  return addExamples(program, "litmus run mp+stlr+ldapur.litmus", "litmus help run");
}

function reportError(error: unknown): void {
  if (!(error instanceof CommanderError)) report(diagnosticOf(error));
  else if (error.exitCode !== 0) fail("bad-input");
}

async function main(): Promise<void> {
  const given = process.argv.slice(2);
  if (needsIsolating(given)) return runIsolated(given);
  const program = createProgram();
  await program.parseAsync(translateArguments(given, program), { from: "user" });
}

process.on("exit", flush);
process.on("uncaughtException", (error) => {
  reportError(error);
  process.exit();
});

main().catch(reportError);
