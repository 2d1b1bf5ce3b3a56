import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { testFamilies } from "../../generate/c/families.js";
import { writeTest } from "../../generate/c/outline.js";
import { printOperation } from "../../litmus/c/operation.js";
import { parse } from "../../litmus/parse.js";
import { shippedMapping } from "../../mapping/table/parse.js";
import { isInC11 } from "../../mapping/table/table.js";
import { compileModel } from "../../model/cat/compile.js";
import { shippedModel } from "../../model/shipped.js";

const outlines = testFamilies().flatMap((family) => [...family.outlines()]);

test("there are over 20,000 tests of up to four threads, with distinct names and distinct programs", () => {
  const sources = outlines.map(writeTest);
  const programs = sources.map(({ text }) => text.slice(text.indexOf("{"), text.indexOf("exists")));
  expect(outlines.length).toBeGreaterThan(20_000);
  expect(new Set(sources.map(({ name }) => name)).size).toBe(outlines.length);
  expect(new Set(programs).size).toBe(outlines.length);
  expect(new Set(outlines.map(({ threads }) => threads.length))).toEqual(new Set([1, 2, 3, 4]));
});

test("they use every row of a table, but for a relaxed fence and loads that are dropped", () => {
  const used = new Set<string>();
  for (const { kind, order } of outlines.flatMap(({ threads }) => threads.flat())) {
    used.add(printOperation({ ...kind, name: kind.operation, unused: kind.discards === true }));
    if (order?.order) used.add(`fence ${order.order}`);
  }
  const missed = [...shippedMapping("armv8").rows.keys()].filter((key) => isInC11(key) && !used.has(key));
  expect(missed.filter((key) => !/^load .* unused$/.test(key))).toEqual(["fence relaxed"]);
});

test("each outcome can be written down, and no interleaving gives it", () => {
  const anything = compileModel({ name: "anything.cat", text: '"anything"' });
  const observesAll = outlines.filter(({ threads }) => threads.flat().every(({ kind }) => !kind.discards));
  for (const outline of observesAll.filter((_, i) => i % 97 === 0)) {
    const generated = parse(writeTest(outline).text);
    const verdicts = [anything, shippedModel("sc")].map(
      (model) => run(generated, { model, verdictOnly: true }).verdict,
    );
    expect([generated.name, ...verdicts]).toEqual([generated.name, "allowed", "forbidden"]);
  }
});
