import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadModel } from "../../cli/engine.js";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { litmus, scratchFolder } from "../command.js";
import { textOf } from "../executor/aarch64/notation.js";
import { TAGGED_SHAPES, taggedPrograms } from "../executor/tagged-programs.js";
import { ARM_CASES, CASES_AGAINST_HERD7 } from "../model/orderings.js";
import { TAG_ORDERINGS, taggedText } from "../model/tag-orderings.js";
import { randomTests } from "../reference/programs.js";
import { ARM_FILES, armFile, HERDTOOLS } from "./herdtools.js";
import { answersIn } from "./logs.js";
import { KINDS, programsOf } from "./random-programs.js";

const { HERD7, DIFFERENTIAL_PROGRAMS = 40, DIFFERENTIAL_SEED = 1 } = process.env;
const [numRuns, seed] = [Number(DIFFERENTIAL_PROGRAMS), Number(DIFFERENTIAL_SEED)];

const explain = (file: string, example: string) =>
  litmus(["explain", "--model", join(HERDTOOLS, file), `examples/${example}.litmus`]);

describe.runIf(HERDTOOLS)("a file of herdtools7 runs unchanged, and is explained in its own words", () => {
  test.each([...ARM_FILES, "catalogue/aarch64-down-one-leg/cats/aarch64-dol.cat"])("%s", (file) => {
    const { status, stdout } = explain(file, "mp+dmb+addr");
    expect(status).toBe(0);
    for (const words of [": forbidden", "axiom external", "bob, in", "addr, in dob"]) expect(stdout).toContain(words);
  });

  test.each([
    ["sccat.cat", "sb", /: forbidden[\s\S]*axiom sc .*acyclic S/],
    ["minimal.cat", "corr", /: allowed/],
    ["lessrelaxed.cat", "lb", /: allowed/],
    ["lessrelaxed.cat", "counter+stadd", /: violated/],
    ["aarch64.cat", "mp+dmb+addr", /HU \| TLBI \| DC.CVAU/],
    ["aarch64.cat", "counter+stadd", /axiom atomic[\s\S]* fr: [\s\S]* co: /],
    ["aarch64.cat", "use-after-free+dmb", /: forbidden[\s\S]*Tag-obs, in obs/],
  ])("%s on %s", (file, example, words) => {
    expect(explain(`herd/libdir/${file}`, example).stdout).toMatch(words);
  });
});

describe.runIf(HERDTOOLS)("Arm's file of today gives the states of the shipped models", () => {
  const statesOf = ({ states }) => states.map(({ values }) => String(values));

  /** An answer that is marked incomplete may lack states. Returns the share of the answers that are complete. */
  function compare(texts: string[], timeout: number): number {
    const model = loadModel(armFile("libdir/aarch64.cat"));
    const complete = texts.filter((text) => {
      const [ours, theirs] = [run(parse(text), { timeout }), run(parse(text), { model, timeout })];
      if (ours.incomplete.length > 0) return false;
      expect.soft([ours.verdict, "unknown"], text).toContain(theirs.verdict);
      if (theirs.incomplete.length === 0) expect.soft(statesOf(theirs), text).toEqual(statesOf(ours));
      else expect.soft(statesOf(ours), text).toEqual(expect.arrayContaining(statesOf(theirs)));
      return theirs.incomplete.length === 0;
    });
    return complete.length / texts.length;
  }

  const expectAgreement = (texts: string[]) => expect(compare(texts, 5)).toBeGreaterThan(0.8);

  test("in the tables of orderings", () => {
    expectAgreement([...ARM_CASES, ...CASES_AGAINST_HERD7].map((sketch) => textOf(sketch)));
    expectAgreement(TAG_ORDERINGS.map((ordering) => taggedText(ordering, "tagged")));
  });

  test.each(Object.keys(KINDS))("in random programs with %s", (kind) => {
    expectAgreement(programsOf(KINDS[kind]).map((sketch) => textOf(sketch)));
  });

  test.each(Object.keys(TAGGED_SHAPES))("in random tagged programs with %s", (shape) => {
    expectAgreement(taggedPrograms(TAGGED_SHAPES[shape], numRuns, seed));
  });

  test("in random programs with loops, unless it says that it has cut one", () => {
    const texts = fc.sample(randomTests({ loops: true, longest: 2, most: 2 }), { numRuns, seed });
    expect(compare(texts, 1)).toBeGreaterThan(0.2);
  });
});

describe.runIf(HERDTOOLS && HERD7)("in the table of orderings, herd7 finds the same states", () => {
  test.each(["v01.cat", "v05.cat", "v08.cat", "L.b/aarch64.cat"])("under %s", (version) => {
    const files = Object.fromEntries(ARM_CASES.map((sketch, i) => [`t${i}.litmus`, textOf(sketch, `t${i}`)]));
    const cwd = scratchFolder(files);
    const model = armFile(version);
    const args = ["-I", dirname(model), "-model", model, "-variant", "neon", ...Object.keys(files)];
    const theirs = answersIn(execFileSync(`${HERD7}`, args, { cwd, encoding: "utf8", stdio: "pipe" }));
    const ours = answersIn(litmus(["--format", "herd", ...args], { cwd }).stdout);
    expect(theirs.size).toBeGreaterThan(0.8 * ARM_CASES.length);
    for (const [name, answer] of theirs) expect.soft(ours.get(name), files[`${name}.litmus`]).toEqual(answer);
  });
});
