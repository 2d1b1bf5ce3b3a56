import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { findTests } from "../cli/input.js";
import { type Case, command, fromRoot, inBaseline } from "./contenders.js";
import * as families from "./families.js";
import type { Contender } from "./measure.js";

const SMALL_TESTS = 2000;
/** About ten seconds on one thread. */
const ASYMMETRIC_STORES = [4, 3, 3, 2];

const TABLES = ["armv8", "lse", "rcpc", "rcpc2", "lse2", "lse128", "rcpc3"];
const FAMILY = "--loads LDR,LDAPUR,LDAR --stores STR,STLR --barriers DMB.SY,DMB.LD --dependencies addr,data,ctrl";

function litmus(label: string, ...args: string[]): Contender {
  return command(label, ["run", "--format", "herd", ...args]);
}

function onThreads(jobs: number, ...args: string[]): Contender {
  return litmus(`litmus --jobs ${jobs}`, "--jobs", String(jobs), ...args);
}

function verify(label: string, tables: readonly string[]): Contender {
  return command(label, ["verify", ...tables.flatMap((name) => ["--mapping", name])]);
}

function writeList(folder: string, paths: readonly string[], name = "@all"): string {
  const list = join(folder, name);
  writeFileSync(list, paths.map((path) => `${resolve(path)}\n`).join(""));
  return list;
}

function writeTests(folder: string, tests: readonly families.BenchTest[]): string[] {
  return tests.map(({ name, text }) => {
    const path = join(folder, `${name}.litmus`);
    writeFileSync(path, text);
    return path;
  });
}

/**
 * One thread, every core, and herd7 in its fastest complete mode if HERD7 names it. If HERDTOOLS names a checkout of
 * herdtools7, also one thread under Arm's own file, which is the model that herd7 runs.
 */
function besideHerd(folder: string, path: string, variants?: string): Contender[] {
  const flags = variants === undefined ? [] : ["-variant", variants];
  const ours = [...new Set([1, availableParallelism()])].map((jobs) => onThreads(jobs, ...flags, path));
  // The first release has no tags.
  if (variants === undefined) ours.push(...ours.flatMap(inBaseline));
  const { HERD7, HERDTOOLS } = process.env;
  if (HERDTOOLS) {
    const model = join(HERDTOOLS, "herd/libdir/aarch64.cat");
    ours.push(litmus("litmus --jobs 1 --model aarch64.cat", "--jobs", "1", "--model", model, ...flags, path));
  }
  if (!HERD7) return ours;
  const list = writeList(folder, testPaths(path));
  return [...ours, { label: "herd7 -optace true", command: [HERD7, "-optace", "true", ...flags, list] }];
}

function testPaths(path: string): string[] {
  return [...findTests([path])].map(({ name }) => name);
}

/** The user's own tests: one case for each path, or for each test in it. */
export function casesAt(paths: readonly string[], each: boolean, variants?: string): Case[] {
  const units = each ? paths.flatMap(testPaths) : paths;
  return units.map((path) => ({ name: path, prepare: (folder) => besideHerd(folder, path, variants) }));
}

function heavy(test: families.BenchTest): Case {
  return { name: test.name, prepare: (folder) => besideHerd(folder, writeTests(folder, [test])[0]) };
}

function scaling(name: string, make: (size: number) => families.BenchTest, sizes: readonly number[]): Case {
  const tests = sizes.map(make);
  return { name, prepare: (folder) => writeTests(folder, tests).map((path, i) => litmus(tests[i].name, path)) };
}

function smallTestsIn(folder: string): string {
  const tests = join(folder, "tests");
  mkdirSync(tests);
  writeTests(tests, families.smallTests(SMALL_TESTS));
  return tests;
}

export const OWN_CASES: readonly Case[] = [
  {
    name: "start-up",
    prepare: () => [
      { label: "node -e 0", command: [process.execPath, "-e", "0"] },
      litmus("mp+stlr+ldapur", fromRoot("examples/mp+stlr+ldapur.litmus")),
    ],
  },
  { name: `${SMALL_TESTS} small tests`, prepare: (folder) => besideHerd(folder, smallTestsIn(folder)) },
  {
    name: `${SMALL_TESTS} small tests with tag checks`,
    prepare: (folder) => besideHerd(folder, smallTestsIn(folder), "memtag,sync"),
  },
  {
    name: "batch length",
    prepare(folder) {
      const tests = smallTestsIn(folder);
      const repeated = (count: number): string => writeList(folder, Array(count).fill(tests), `@${count}`);
      return [1, 2].flatMap((jobs) =>
        [3, 30].map((count) =>
          litmus(`${count * SMALL_TESTS} tests, --jobs ${jobs}`, "--jobs", `${jobs}`, repeated(count)),
        ),
      );
    },
  },
  {
    name: "generated family",
    prepare() {
      const ours = command("generate --size 6 --run", `generate --size 6 ${FAMILY} --run`.split(" "));
      return [ours, ...inBaseline(ours)];
    },
  },
  {
    name: "search for differences",
    prepare: () =>
      ["arm-rcsc", "arm"].map((other) =>
        command(`arm, ${other}`, ["compare", "--search", "--model", "arm", "--model", other]),
      ),
  },
  {
    name: "verify",
    prepare: () => [...TABLES.map((name) => verify(name, [name])), verify("all seven mixed", TABLES)],
  },
  {
    name: "model as a file",
    prepare(folder) {
      const copy = join(folder, "copy.cat");
      copyFileSync(fromRoot("model/arm.cat"), copy);
      const work = [
        "--jobs",
        "1",
        smallTestsIn(folder),
        ...writeTests(folder, [families.distinctWriters([3, 3, 2, 1])]),
      ];
      return [litmus("built in", ...work), litmus("--model copy.cat", "--model", copy, ...work)];
    },
  },
  heavy(families.counter(5)),
  heavy(families.storeBufferingRing(12)),
  heavy(families.swapLock(3)),
  {
    name: "no symmetry",
    prepare(folder) {
      const [path] = writeTests(folder, [families.distinctWriters(ASYMMETRIC_STORES)]);
      return [onThreads(2, path), onThreads(1, path)];
    },
  },
  {
    name: "loops with no symmetry",
    prepare(folder) {
      const [path] = writeTests(folder, [families.casCounter(5)]);
      return [onThreads(2, path), onThreads(1, path)];
    },
  },
  scaling("stores on one core", families.stores, [1900]),
  scaling("straight line", families.straightLine, [20, 200, 1000]),
  scaling("long condition", families.longCondition, [10, 100, 1000, 10_000]),
];
