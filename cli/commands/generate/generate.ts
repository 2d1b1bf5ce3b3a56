import { join } from "node:path";
import { inShard, type Shard, WHOLE } from "../../../batch/shard.js";
import { parseCycle } from "../../../generate/aarch64/edges.js";
import { type AArch64Family, familyOf, whyNotOn } from "../../../generate/aarch64/family.js";
import { type GeneratedTest, testOf } from "../../../generate/aarch64/test.js";
import type { AArch64Access, Order } from "../../../generate/aarch64/vocabulary.js";
import type { Cycle } from "../../../generate/cycles/cycle.js";
import { countCycles, cyclesOf } from "../../../generate/cycles/family.js";
import { plainError } from "../../../litmus/diagnostic.js";
import { machineFor } from "../../../litmus/isa/features.js";
import { counted } from "../../../viz/text/words.js";
import { isJson } from "../../campaign/options.js";
import { makeFolder, safeFileName, writeFileAtomically } from "../../files.js";
import type { TestFile } from "../../input.js";
import { jsonLine, note, print } from "../../output.js";
import { ProgressLine } from "../../progress.js";
import { choiceFrom, familyOptionIn } from "./family.js";
import type { GenerateFlags } from "./flags.js";

/** More tests than this are written only with `--yes`. */
const MANY_TESTS = 20_000n;
const HEADER = { format: "litmus-tests", version: 1 };

interface Supply {
  readonly count: bigint;
  readonly cycles: Iterable<Cycle<AArch64Access, Order>>;
}

export async function generate(edges: readonly string[], flags: GenerateFlags): Promise<void> {
  checkUsage(edges, flags);
  if (flags.table) {
    const { printTable } = await import("./table.js");
    return printTable(familyOf(choiceFrom(flags)), flags);
  }
  const supply = edges.length > 0 ? oneCycle(edges, flags) : wholeFamily(familyOf(choiceFrom(flags)));
  const { format, shard = WHOLE } = flags;
  const count = (supply.count + BigInt(shard.of - shard.part)) / BigInt(shard.of);
  if (flags.count) return print(isJson(format) ? jsonLine({ ...HEADER, count: String(count) }) : `${count}\n`);
  if (edges.length === 0) note(`litmus: ${counted(count, "test")}`);
  if (flags.run) {
    const { runFiles } = await import("../run/run.js");
    return runFiles(asFiles(testsOf(supply, WHOLE, flags.name)), flags);
  }
  if (count > MANY_TESTS && !flags.yes && !flags.list) {
    throw plainError(`that is more than ${MANY_TESTS} tests; add --yes to write them, or --run to run them unwritten`);
  }
  const tests = testsOf(supply, shard, flags.name);
  if (flags.output === undefined || flags.output === "-") printTests(tests, count, flags);
  else writeTests(tests, flags.output, shard);
}

function checkUsage(edges: readonly string[], flags: GenerateFlags): void {
  const familyOption = flags.table ? "--table" : familyOptionIn(flags);
  if (edges.length > 0 && familyOption !== undefined)
    throw plainError(`${familyOption} is for a family, not for one cycle`);
  if (edges.length === 0 && flags.shape === undefined && flags.size === undefined) {
    throw plainError("give a cycle, such as PodWW Rfe PodRR Fre, or a family with --shape or --size");
  }
  if (flags.name !== undefined && edges.length === 0) throw plainError("--name is for one cycle, not for a family");
  if (flags.name !== undefined && !/^[^\s\p{C}"{}(]+$/u.test(flags.name)) {
    throw plainError("--name must be one word, with no quotes or brackets");
  }
  if (!flags.run && (flags.results !== undefined || flags.resume || flags.verdictOnly || flags.format === "herd")) {
    throw plainError("--results, --resume, --verdict-only and --format herd need --run");
  }
  if (flags.differing && !flags.table) throw plainError("--differing needs --table");
  if (flags.table && flags.shard !== undefined) throw plainError("a table cannot be made in shards");
}

function oneCycle(edges: readonly string[], flags: GenerateFlags): Supply {
  const cycle = parseCycle(edges.join(" "));
  const machine = machineFor({ arch: flags.arch, features: flags.feature });
  for (const { access } of cycle) {
    const obstacle = whyNotOn(machine, access);
    if (obstacle !== undefined) throw plainError(obstacle);
  }
  return { count: 1n, cycles: [cycle] };
}

function wholeFamily(family: AArch64Family): Supply {
  return { count: countCycles(family), cycles: cyclesOf(family) };
}

function* testsOf({ cycles }: Supply, shard: Shard, name: string | undefined): Generator<GeneratedTest> {
  let index = 0;
  for (const cycle of cycles) if (inShard(shard, index++)) yield testOf(cycle, name);
}

function* asFiles(tests: Iterable<GeneratedTest>): Generator<TestFile> {
  for (const { name, text } of tests) yield { name: `${name}.litmus`, text };
}

function printTests(tests: Iterable<GeneratedTest>, count: bigint, { format, list }: GenerateFlags): void {
  const header = JSON.stringify({ ...HEADER, count: String(count) });
  if (format === "jsonl") print(`${header}\n`);
  if (format === "json") print(`${header.slice(0, -1)},"tests":[\n`);
  let gap = "";
  for (const { name, cycle, text } of tests) {
    const json = (): string => JSON.stringify(list ? { name, cycle } : { name, cycle, text });
    if (format === "jsonl") print(`${json()}\n`);
    else if (format === "json") print(gap + json());
    else print(list ? `${name}: ${cycle}\n` : gap + text);
    gap = format === "json" ? ",\n" : "\n";
  }
  if (format === "json") print("\n]}\n");
}

/** Shards may share a folder, so each has a list of its own. The list comes last: it never names a missing file. */
function writeTests(tests: Iterable<GeneratedTest>, folder: string, { part, of }: Shard): void {
  makeFolder(folder);
  const progress = new ProgressLine();
  const files: string[] = [];
  for (const { name, text } of tests) {
    const safe = safeFileName(name);
    // A name that had to be cut may no longer be the only one.
    const file = `${safe.length < name.length ? `${safe}.${part}.${files.length}` : safe}.litmus`;
    writeFileAtomically(join(folder, file), text);
    files.push(`${file}\n`);
    progress.update(() => `${files.length} written`);
  }
  progress.clear();
  writeFileAtomically(join(folder, of === 1 ? "@all" : `@part-${part}-of-${of}`), files.join(""));
}
