import { expect, test } from "vitest";
import { OPERATION_NAMES, operationsNamed, printOperation } from "../../litmus/c/operation.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import { parseMapping, SHIPPED_MAPPINGS, shippedMapping } from "../../mapping/table/parse.js";

const read = (text: string, files: Record<string, string> = {}) =>
  parseMapping(
    { name: "m.map", text },
    { resolve: (name) => (name in files ? { name, text: files[name] } : undefined) },
  );

function refusal(text: string, files?: Record<string, string>) {
  try {
    read(text, files);
  } catch (error) {
    if (error instanceof LitmusError) return error.diagnostic;
    throw error;
  }
  throw new Error(`accepted: ${text}`);
}

test("each of the seven shipped mappings has a row for every operation", () => {
  expect(SHIPPED_MAPPINGS).toEqual(["armv8", "lse", "lse128", "lse2", "rcpc", "rcpc2", "rcpc3"]);
  const operations = OPERATION_NAMES.flatMap(operationsNamed).map(printOperation);
  for (const name of SHIPPED_MAPPINGS) expect([...shippedMapping(name).rows.keys()].sort()).toEqual(operations.sort());
});

test("only the mappings that need FEAT_LSE2 count on it", () => {
  expect(SHIPPED_MAPPINGS.filter((name) => shippedMapping(name).lse2)).toEqual(["lse128", "lse2", "rcpc3"]);
});

test("a later row wins, within a file and over the file that it extends", () => {
  const base = "mapping 1\nfeatures lse2\nexchange any 32: SWP {value},{result},[{address}]\nfence any: DMB ISH";
  const { rows, lse2 } = read("mapping 1\nextends base.map\nfence any: NOP\nfence release: DMB SY", {
    "base.map": base,
  });
  const origins = ["exchange acquire 32 unused", "fence acquire", "fence release"].map((key) => rows.get(key));
  expect(origins.map((row) => `${row?.file}:${row?.line}`)).toEqual(["base.map:3", "m.map:3", "m.map:4"]);
  expect(lse2).toBe(true);
});

test("comments, commas, semicolons and indentation are free", () => {
  const text =
    "# mine\r\nmapping 1\r\nload acquire, seq_cst 16,32 used: // why\r\nagain: LDAR{size} {result},[{address},#0] # so\r\nCBZ {result},again; NOP;\r\n";
  const { rows } = read(text);
  expect([...rows.keys()]).toEqual(["load acquire 16", "load acquire 32", "load seq_cst 16", "load seq_cst 32"]);
  expect(rows.get("load acquire 16")?.lines).toEqual([
    "again:",
    "LDAR{size} {result},[{address},#0]",
    "CBZ {result},again",
    "NOP",
  ]);
});

test.each([
  ["load aquire 32: NOP", 6, /did you mean acquire/],
  ["laod acquire 32: NOP", 1, /did you mean load/],
  ["acquire 32: NOP", 1, /needs an operation/],
  ["load 32: NOP", 1, /needs an order/],
  ["load acquire: NOP", 1, /needs a width/],
  ["load release 32: NOP", 6, /C has no load with the order release/],
  ["load any 24: NOP", 10, /a width is one of/],
  ["fence any 32: NOP", 1, /no width/],
  ["store any 32 unused: NOP", 14, /no result/],
  ["load any 32\n  NOP", 12, /expected ":"/],
  ["fetch any 32 signed: NOP", 14, /only a minimum or a maximum/],
  ["store_add acquire 32: NOP", 11, /C has no store_add with the order acquire/],
  ["load any 32:", 1, /no instructions/],
  ["load any 32: LDR {value},[{address}]", 18, /a row for load has no \{value\}/],
  ["load any 32: LDR {reslt},[{address}]", 18, /did you mean result/],
  ["load any 128: LDR {result},[{address}]", 19, /write \{result.lo\} or \{result.hi\}/],
  ["load any 32: LDR W0,[{address}]", 18, /not as W0/],
  ["load any 32-64: LDRB {result},[{address}]", 17, /for load relaxed 64 this is LDRB X0/],
  ["fence any: DMB ISHH", 16, /ISHH/],
  ["fence any: B out", 12, /no label out/],
  ["fence any: a: a: NOP", 15, /already has the label a/],
  ["fence any: RET", 12, /cannot call or return/],
  ["extends rcpx", 9, /did you mean rcpc/],
  ["extends", 8, /expected the mapping or file/],
  ["features lse3", 10, /unknown feature/],
])("%s is an error", (line, column, message) => {
  expect(refusal(`mapping 1\n${line}\n`)).toMatchObject({ line: 2, column, message: expect.stringMatching(message) });
});

test("the version comes first, and a later one is refused", () => {
  expect(refusal("extends armv8").message).toMatch(/expected "mapping 2"/);
  expect(refusal("mapping 3\nextends armv8")).toMatchObject({ kind: "unsupported", column: 9 });
  expect(refusal("mapping 1\n").message).toMatch(/expected a row/);
});

test("version 1 takes only C11's operations from a shipped mapping, and fetch names five", () => {
  const namesIn = (text: string) => new Set([...read(text).rows.keys()].map((key) => key.split(" ")[0]));
  expect(namesIn("mapping 1\nfetch any 32: NOP").size).toBe(5);
  expect(namesIn("mapping 1\nextends lse").size).toBe(10);
  expect(namesIn("mapping 1\nextends lse\nfetch_max any 32: NOP").size).toBe(11);
  expect(namesIn("mapping 2\nextends lse").size).toBe(OPERATION_NAMES.length);
});

test("a mapping cannot extend itself", () => {
  const files = { "a.map": "mapping 1\nextends b.map", "b.map": "mapping 1\nextends a.map" };
  expect(refusal("mapping 1\nextends a.map", files)).toMatchObject({ file: "b.map", message: "a.map extends itself" });
});
