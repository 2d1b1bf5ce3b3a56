import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { formatTest } from "../../litmus/format.js";
import { parse } from "../../litmus/parse.js";
import { renderHerd } from "../../viz/text/herd.js";
import { PASTED } from "../litmus/pasted-code.js";
import { CLAUSES, emptied, firstDifference } from "../research/edited-models.js";
import { answersIn } from "./logs.js";

const { HERD7 } = process.env;

function expectSameAnswerFromHerd7(text: string): void {
  const folder = mkdtempSync(join(tmpdir(), "litmus-herd7-"));
  try {
    const file = join(folder, "t.litmus");
    writeFileSync(file, text);
    const herd7 = (...flags: string[]) => spawnSync(`${HERD7}`, [...flags, file], { encoding: "utf8" });
    const plain = herd7();
    const { stdout, stderr } = plain.stderr.includes("mixed-size") ? herd7("-variant", "mixed") : plain;
    const ours = answersIn(renderHerd(run(parse(text))));
    expect(ours.size).toBe(1);
    expect(answersIn(stdout), stderr + text).toEqual(ours);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe.skipIf(HERD7 === undefined)("herd7 runs what litmus writes", () => {
  test.each(PASTED)("pasted code with %s, once it is formatted", (_, text) => {
    expectSameAnswerFromHerd7(formatTest(text));
  });

  test.each(CLAUSES)("the shrunk test of what %s does", (name, text) => {
    expectSameAnswerFromHerd7(firstDifference(emptied(name, text))?.text ?? "");
  });
});
