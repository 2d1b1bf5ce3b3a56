import { type Command, Option } from "commander";
import { DEFAULT_HELPER_LIBRARY, HELPER_LIBRARIES } from "../../../litmus/outline-atomics.js";
import { addCampaignOptions } from "../../campaign/options.js";
import { addEngineOptions, addExamples, repeated, wholeNumber } from "../../options.js";
import type { VerifyFlags } from "./flags.js";

/** Past these, there are more cycles than anyone could wait for. */
const MOST_THREADS = 8;
const MOST_ACCESSES = 16;

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("look for a C test whose compiled program has an outcome that C forbids")
    .argument("[path...]", "C tests, folders or @lists; with none, tests are generated")
    .option("--mapping <name|file>", "a shipped mapping or a .map file (default: armv8); repeat it to mix", repeated)
    .option(
      "--cc <command>",
      "a C compiler for AArch64 with its flags, in place of a mapping; repeat it to mix",
      repeated,
    )
    .addOption(
      new Option(
        "--helpers <library>",
        `whose outline-atomics helpers are linked (default: ${DEFAULT_HELPER_LIBRARY})`,
      ).choices(HELPER_LIBRARIES),
    )
    .option("-m, --model <name|file>", "the model for C (default: c20)")
    .option("--target-model <name|file>", "the model for the compiled programs (default: arm)")
    .option("--threads <n>", "most threads in a generated test (default: 4)", wholeNumber(2, MOST_THREADS))
    .option("--accesses <n>", "most accesses in a generated test (default: 7)", wholeNumber(4, MOST_ACCESSES))
    .option("--keep-going", "check every generated test, and do not stop at the first counterexample")
    .option("-o, --out <folder>", "save each counterexample there: both tests and their pictures");
  addCampaignOptions(command);
  addEngineOptions(command, { model: false }).action(async (paths: string[], flags: VerifyFlags) => {
    const { verify } = await import("./verify.js");
    await verify(paths, flags);
  });
  addExamples(
    command,
    "litmus verify --mapping rcpc2",
    "litmus verify --mapping armv8 --mapping rcpc3",
    "litmus verify --mapping examples/mappings/broken-seq-cst-load-ldapur.map --out counterexamples",
    "litmus verify --cc 'clang-19 --target=aarch64-linux-gnu -O2 -march=armv8.4-a'",
  );
}
