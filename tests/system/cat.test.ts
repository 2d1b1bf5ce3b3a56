import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";
import { CONSTRUCTS, PROBES } from "../model/constructs.js";
import { answersIn } from "./logs.js";

const { HERD7 } = process.env;

describe.skipIf(HERD7 === undefined)("herd7 gives the same states under a model with", () => {
  test.each(CONSTRUCTS)("$name", ({ text, variants }) => {
    const files = [...PROBES.keys()].map((name) => `${name}.litmus`);
    const cwd = scratchFolder(Object.fromEntries([...PROBES].map(([name, probe]) => [`${name}.litmus`, probe])));
    const model = join(scratchFolder({ "own.cat": text }), "own.cat");
    const args = ["-model", model, ...variants.flatMap((name) => ["-variant", name]), ...files];
    const theirs = answersIn(execFileSync(`${HERD7}`, args, { cwd, encoding: "utf8" }));
    expect(theirs.size).toBe(PROBES.size);
    expect(answersIn(litmus(["--format", "herd", ...args], { cwd }).stdout)).toEqual(theirs);
  });
});
