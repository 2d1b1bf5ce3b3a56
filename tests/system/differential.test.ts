import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { litmus } from "../command.js";
import { type Sketch, textOf } from "../executor/aarch64/notation.js";
import { TAGGED_SHAPES, taggedPrograms } from "../executor/tagged-programs.js";
import { ARM_CASES, CASES_AGAINST_HERD7 } from "../model/orderings.js";
import { TAG_ORDERINGS, taggedText } from "../model/tag-orderings.js";
import { answersIn } from "./logs.js";
import { KINDS, programsOf } from "./random-programs.js";

const { HERD7, DIFFERENTIAL_PROGRAMS = 40, DIFFERENTIAL_SEED = 1 } = process.env;

const textsOf = (sketches: Sketch[]) => sketches.map((sketch, i) => textOf(sketch, `t${i}`));

/** The tests are named t0, t1 and so on. */
function answersTo(texts: string[], flags: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "litmus-herd7-"));
  try {
    const files = texts.map((_, i) => join(folder, `t${i}.litmus`));
    for (const [i, text] of texts.entries()) writeFileSync(files[i], text);
    const log = execFileSync(`${HERD7}`, ["-timeout", "1", ...flags, ...files], { stdio: "pipe", maxBuffer: 1 << 28 });
    return { theirs: answersIn(log.toString()), ours: answersIn(litmus(["run", "--format", "herd", folder]).stdout) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function expectAgreement(texts: string[], flags: string[]): void {
  const { theirs, ours } = answersTo(texts, flags);
  // herd7 gives up on a few, which take it too long or need what it cannot read.
  expect(theirs.size).toBeGreaterThan(0.8 * texts.length);
  for (const [name, answer] of theirs) {
    // herd7 can list a state twice in a test with vector stores.
    expect.soft(ours.get(name), texts[Number(name.slice(1))]).toEqual([...new Set(answer)]);
  }
}

describe.skipIf(HERD7 === undefined)("herd7 finds the same states", () => {
  test("except where the manual says that it does not", () => {
    const { theirs } = answersTo(textsOf(CASES_AGAINST_HERD7), ["-variant", "neon"]);
    const opposites = CASES_AGAINST_HERD7.map(({ verdict }) => (verdict === "allowed" ? "No" : "Ok"));
    expect([...theirs.values()].map((answer) => answer.at(-1))).toEqual(opposites);
  });

  test("in the table of orderings", () => {
    expectAgreement(textsOf(ARM_CASES), ["-variant", "neon"]);
  });

  test.each(Object.keys(KINDS))("in random programs with %s", (kind) => {
    expectAgreement(textsOf(programsOf(KINDS[kind])), KINDS[kind].flags);
  });

  test("in the table of orderings with tags", () => {
    expectAgreement(
      TAG_ORDERINGS.map((ordering, i) => taggedText(ordering, `t${i}`)),
      [],
    );
  });

  test.each(Object.keys(TAGGED_SHAPES))("in random tagged programs with %s", (shape) => {
    expectAgreement(taggedPrograms(TAGGED_SHAPES[shape], Number(DIFFERENTIAL_PROGRAMS), Number(DIFFERENTIAL_SEED)), []);
  });
});
