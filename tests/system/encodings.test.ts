import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { whyUnavailable } from "../../litmus/isa/availability.js";
import { encodeInstruction } from "../../litmus/isa/encoding.js";
import { machineFor } from "../../litmus/isa/features.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { litmus, ROOT } from "../command.js";

const linesOf = (name: string) =>
  readFileSync(join(ROOT, "../shared/isa", name), "utf8")
    .trimEnd()
    .split("\n");

const rows = linesOf("encodings.tsv")
  .slice(1)
  .map((line) => line.split("\t"));

test("every form parses, encodes to its word, and is what .inst makes of that word", () => {
  expect(rows.length).toBeGreaterThan(800);
  for (const [word, , assembly] of rows) {
    const instruction = parseInstruction(assembly);
    expect(encodeInstruction(instruction), assembly).toBe(Number(word));
    expect(parseInstruction(`.inst ${word}`), assembly).toEqual(instruction);
  }
});

test("litmus isa spells every word as the list does, but for an optional #0", () => {
  const { status, stdout } = litmus(["isa", ...rows.map(([word]) => word)]);
  expect(stdout.trimEnd().split("\n")).toEqual(rows.map(([, , assembly]) => assembly.replace(",#0]", "]")));
  expect(status).toBe(0);
});

test("armv8-a refuses just the forms that have a feature, and names it", () => {
  const machine = machineFor({ arch: "armv8-a" });
  for (const [, feature, assembly] of rows) {
    const instruction = parseInstruction(assembly);
    const refusal = feature === "-" ? undefined : expect.stringContaining(`(${feature})`);
    expect(whyUnavailable(instruction, machine), assembly).toEqual(refusal);
  }
});

test.each(linesOf("invalid.txt"))("%s is refused, with what is at fault and what is allowed", (line) => {
  let diagnostic: { message: string; column: number };
  try {
    parseInstruction(line);
  } catch (error) {
    diagnostic = error.diagnostic;
  }
  const [, blamed] = /"(.+?)".*(?:expected|write) \S/.exec(diagnostic.message);
  expect(line.slice(diagnostic.column - 1, diagnostic.column - 1 + blamed.length)).toBe(blamed);
});
