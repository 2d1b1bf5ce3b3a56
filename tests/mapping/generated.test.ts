import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { cycleFamilies, DEFAULT_BOUNDS } from "../../generate/c/families.js";
import { writeTest } from "../../generate/c/outline.js";
import { generatedTests, guaranteeTests } from "../../generate/c/suite.js";
import { ALL_OPERATIONS, printOperation } from "../../litmus/c/operation.js";
import { parse } from "../../litmus/parse.js";
import type { CTest } from "../../litmus/test.js";
import { parseMapping, shippedMapping } from "../../mapping/table/parse.js";
import { tableScope } from "../../mapping/table/scope.js";
import { tableTranslator } from "../../mapping/table/translator.js";
import { verifyTests } from "../../mapping/verdict.js";
import { compileModel } from "../../model/cat/compile.js";
import { shippedModel } from "../../model/shipped.js";

const ARMV8 = [shippedMapping("armv8")];
const guarantees = [...guaranteeTests(tableScope(ARMV8), "others")];

test("there are over 20,000 tests of up to four threads, with distinct names", { tags: "slow" }, () => {
  const sources = [...generatedTests(tableScope(ARMV8), DEFAULT_BOUNDS)];
  expect(sources.length).toBeGreaterThan(20_000);
  expect(new Set(sources.map(({ name }) => name)).size).toBe(sources.length);
  expect(new Set(sources.map(({ text }) => text.match(/^P\d/gm)?.length))).toEqual(new Set([1, 2, 3, 4]));
});

test("the tests of the guarantees use every operation", () => {
  const firsts = guarantees.filter(({ name }) => /^values.*\+0$|^fence/.test(name));
  const translations = tableTranslator(ARMV8).translate(firsts.map(({ text }) => parse(text) as CTest));
  const used = new Set(translations.flatMap((translation) => ("reason" in translation ? [] : translation.operations)));
  expect(ALL_OPERATIONS.map(printOperation).filter((key) => !used.has(key))).toEqual([]);
});

test("C gives a meaning to each of a sample of them", { tags: "slow" }, () => {
  for (const { name, text } of guarantees.filter((_, i) => i % 23 === 0)) {
    const { verdict, incomplete } = run(parse(text), { model: shippedModel("c20") });
    expect([name, verdict, incomplete]).toEqual([name, "allowed", []]);
  }
});

test("the tests of a user's own rows come first, and a table of version 1 is asked only about C11", () => {
  const text = "mapping 1\nextends lse\nfetch_or release 16 unused: STSETLH {value},[{address}]";
  const scope = tableScope([parseMapping({ name: "m.map", text })]);
  const names = Array.from(guaranteeTests(scope, "suspects"), ({ name }) => name);
  expect(names.filter((name) => !name.includes("fetch_or.rel.16.unused"))).toEqual([]);
  expect(new Set(names.map((name) => name.split("+")[0]))).toEqual(
    new Set(["values", "atomic", "release", "release-plain", "acquire", "SB", "sequence"]),
  );
  expect(scope.operations.filter(({ name }) => /^store_|min|max|nand/.test(name))).toEqual([]);
});

test.each([
  ["fetch_or release 32", "CBNZ {value},n; LDR {result},[{address}]; B e; n: LDSETL {value},{result},[{address}]; e:"],
  ["store release 32", "CBNZ {value},n; STR WZR,[{address}]; B e; n: STLR {value},[{address}]; e:"],
  ["load acquire 32", "LDR {result},[{address}]; CBZ {result},e; DMB ISHLD; e:"],
  ["load acquire 64", "MOV {t0},#0; LDADDA {t0},{result},[{address}]"],
  ["exchange acquire 32", "r: LDAXR {result},[{address}]; CLREX; STXR {status},{value},[{address}]; CBNZ {status},r"],
])("a row for %s is caught as %s", (heading, lines) => {
  const tables = [parseMapping({ name: "m.map", text: `mapping 1\nextends lse\n${heading}: ${lines}` })];
  const tests = Array.from(guaranteeTests(tableScope(tables), "suspects"), ({ text }) => parse(text) as CTest);
  expect(verifyTests(tests, tableTranslator(tables)).map(({ kind }) => kind)).toContain("failed");
});

test("each outcome of a cycle can be written down, and no interleaving gives it", () => {
  const anything = compileModel({ name: "anything.cat", text: '"anything"' });
  const outlines = cycleFamilies().flatMap((family) => [...family.outlines()]);
  const observesAll = outlines.filter(({ threads }) => threads.flat().every(({ kind }) => !kind.discards));
  for (const outline of observesAll.filter((_, i) => i % 97 === 0)) {
    const generated = parse(writeTest(outline).text);
    const verdicts = [anything, shippedModel("sc")].map(
      (model) => run(generated, { model, verdictOnly: true }).verdict,
    );
    expect([generated.name, ...verdicts]).toEqual([generated.name, "allowed", "forbidden"]);
  }
});
