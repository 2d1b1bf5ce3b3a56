import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import * as api from "../index.js";
import * as node from "../node.js";
import { ENDLESS, mp } from "./cli/samples.js";
import { environment, ROOT } from "./command.js";
import { libraryProgram, readPage } from "./docs/manual.js";
import { EXAMPLES, refusal } from "./litmus/samples.js";

const { compileModel, draw, executions, explain, generate, parse, repair, run, verify, weaken } = api;
const example = (name: string) => parse(EXAMPLES.get(name) ?? "");

test("the library exports what its page documents, and nothing else", () => {
  const page = readPage("docs/api.md");
  const functions = Array.from(page.matchAll(/^\| `(\w+)\(/gm), ([, name]) => name);
  expect(Object.keys({ ...api, ...node }).sort()).toEqual(["LitmusError", ...functions].sort());
});

test("the page's examples print what their comments say", () => {
  const { program, output } = libraryProgram("## With Node");
  const options = { cwd: ROOT, input: program, env: environment(), encoding: "utf8" } as const;
  expect(spawnSync(process.execPath, ["--input-type=module"], options)).toMatchObject({ stderr: "", stdout: output });
});

test("executions are those that a run counts, and can be stored as JSON", () => {
  const all = executions(parse(mp()));
  expect(all.executions.map(({ values }) => values.join()).sort()).toEqual(["0,0", "0,1", "1,0", "1,1"]);
  expect(JSON.parse(JSON.stringify(all))).toEqual({ ...all, more: false, incomplete: [] });
  expect([3, 4].map((max) => executions(parse(mp()), { max }).more)).toEqual([true, false]);
  expect(executions(parse(mp()), { model: "sc" }).executions).toHaveLength(3);
});

test("a verification passes only if a test did, and none was left open", () => {
  const racy = parse("C race\n{}\nP0 (int* x) { *x = 1; }\nP1 (int* x) { *x = 2; }\nexists (x=1)");
  const tests = [example("c-sb+seq_cst"), racy];
  expect(verify(["rcpc", "armv8"], { tests })).toMatchObject({ status: "passed", tests: 2, passed: 1, racy: 1 });
  expect(verify("rcpc", { tests: [racy] }).status).toBe("incomplete");
  let calls = 0;
  expect(verify("rcpc", { watcher: () => ++calls > 3 })).toMatchObject({ status: "incomplete", failed: 0 });
});

test("a result has the documented fields, with exact values", () => {
  const result = run(parse(mp()));
  const [, table] = /^\| `Result` \|.*?\n(.*?)\n\n/ms.exec(readPage("docs/api.md")) ?? [];
  const documented = table.match(/^\| `.*?` \|/gm)?.flatMap((cell) => cell.match(/\w+/g));
  expect(Object.keys(result).sort()).toEqual(documented?.sort());
  expect(result).toMatchObject({ name: "MP", model: "arm", verdict: "allowed", positive: 1n, negative: 3n });
  expect(result.states).toContainEqual({ values: [1n, 0n], executions: 1n, meetsCondition: true });
});

test("a model is chosen by name, by the test's language, or from text with includes", () => {
  expect(run(parse(mp()), { model: "sc" }).verdict).toBe("forbidden");
  expect(run(example("c-sb+seq_cst")).model).toBe("rc11");
  const resolveInclude = (name: string) => (name === "mine.cat" ? { name, text: 'include "sc.cat"' } : undefined);
  const model = compileModel('"Mine" include "mine.cat"', { name: "outer.cat", resolveInclude });
  expect(model.title).toBe("Mine");
  expect(run(parse(mp()), { model }).verdict).toBe("forbidden");
});

test("explain takes another outcome and another model", () => {
  expect(explain(parse(mp())).verdict).toBe("allowed");
  expect(explain(parse(mp()), { outcome: "1:X0=2" })).toMatchObject({
    verdict: "forbidden",
    text: expect.stringContaining("never written"),
  });
  expect(explain(parse(mp()), { model: "sc" }).verdict).toBe("forbidden");
});

test("a watcher can stop a search, which is then never called forbidden", () => {
  const watcher = () => true;
  expect(run(parse(ENDLESS), { watcher })).toMatchObject({ verdict: "unknown", incomplete: ["interrupted"] });
});

test.each<[string, () => unknown]>([
  ["a model's name", () => run(parse(mp()), { model: "arn" })],
  ["a model's text", () => compileModel("acyclic (")],
  ["an outcome", () => explain(parse(mp()), { outcome: "7:X0=1" })],
  ["an architecture", () => run(example("mp+stlr+ldapur"), { arch: "armv8-a" })],
  ["a test past a limit", () => parse(mp(), { limits: { cores: 1 } })],
  ["text in place of a test", () => run(mp())],
  ["text in place of a mapping", () => verify({ name: "x" })],
  ["a relation", () => executions(parse(mp()), { relations: ["nothing"] })],
  ["a picture's format", () => draw(parse(mp()), { format: "png" })],
  ["a family that is too large", () => generate({ size: 40 })],
  ["a family's load", () => generate({ size: 4, loads: ["LRD"] })],
  ["a cost", () => repair(parse(mp()), { costs: { address: -1 } })],
  ["a max", () => weaken(parse(mp()), { max: 0 })],
  ["a hardware model for C", () => verify("rcpc", { model: "arm" })],
  ["an AArch64 test to verify", () => verify("rcpc", { tests: [parse(mp())] })],
  ["a negative unroll", () => run(parse(mp()), { unroll: -1 })],
  ["an unroll past its limit", () => run(parse(mp()), { unroll: 101 })],
])("%s is refused with a LitmusError", (_, use) => {
  expect(use).toThrow(api.LitmusError);
});

test("an error names the file, the line and the column", () => {
  const diagnostic = refusal(() => parse(mp().replace("MOV", "MVO"), { name: "a.litmus" }));
  expect(diagnostic).toMatchObject({ kind: "input", file: "a.litmus", line: 4, column: 2 });
});
