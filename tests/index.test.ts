import { expect, test } from "vitest";
import * as api from "../index.js";
import { ENDLESS, mp } from "./cli/samples.js";
import { readPage } from "./docs/manual.js";
import { EXAMPLES, refusal } from "./litmus/samples.js";

const { compileModel, explain, parse, run } = api;
const example = (name: string) => parse(EXAMPLES.get(name) ?? "");

test("the library exports what its page documents, and nothing else", () => {
  const page = readPage("docs/api.md");
  const functions = Array.from(page.matchAll(/^\| `(\w+)\(/gm), ([, name]) => name);
  expect(Object.keys(api).sort()).toEqual(["LitmusError", ...functions].sort());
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
  expect(explain(parse(mp()), { outcome: "1:X0=2" })).toEqual({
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
  ["a negative unroll", () => run(parse(mp()), { unroll: -1 })],
  ["an unroll past its limit", () => run(parse(mp()), { unroll: 101 })],
])("%s is refused with a LitmusError", (_, use) => {
  expect(use).toThrow(api.LitmusError);
});

test("an error names the file, the line and the column", () => {
  const diagnostic = refusal(() => parse(mp().replace("MOV", "MVO"), { name: "a.litmus" }));
  expect(diagnostic).toMatchObject({ kind: "input", file: "a.litmus", line: 4, column: 2 });
});
