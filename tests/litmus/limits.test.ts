import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS, type Limits } from "../../litmus/limits.js";
import { parse } from "../../litmus/parse.js";
import { placesOf } from "../../litmus/places.js";
import { refusal, single } from "./samples.js";

const bracketed = (depth: number) => single("x", "NOP;", `exists ${"(".repeat(depth)}x=1${")".repeat(depth)}`);

test("the manual states every limit", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const rows = Array.from(page.matchAll(/^\| `(\w+)` \| ([\d,]+) \|/gm), ([, name, value]) => [
    name,
    Number(value.replaceAll(",", "")),
  ]);
  expect(Object.fromEntries(rows)).toEqual(DEFAULT_LIMITS);
});

test.each<[keyof Limits, (count: number) => string]>([
  ["size", (count) => single("").padEnd(count)],
  ["size", (count) => single(`uint8_t t[${count}]`)],
  ["cores", (count) => `AArch64 t\n{}\n${Array.from({ length: count }, (_, i) => `P${i}`).join("|")};`],
  ["cores", (count) => `C t\n{}\n${Array.from({ length: count }, (_, i) => `P${i}() {}`).join("\n")}`],
  ["events", (count) => single(`int t[${count}]`, "NOP;", "locations [t]")],
  ["steps", (count) => single("x", "NOP;", `exists x=1${"\\/x=1".repeat(count - 1)}`)],
  ["nesting", bracketed],
  ["nesting", (count) => single("x", "NOP;", `exists ${"~".repeat(count)}x=1`)],
  ["nesting", (count) => single("x", "NOP;", `exists ${"x=1 => ".repeat(count)}x=1`)],
])("the limit on %s is exact, and can be raised (%#)", (name, build) => {
  const limit = DEFAULT_LIMITS[name];
  expect(parse(build(limit)).name).toBe("t");
  const { kind, message } = refusal(() => parse(build(limit + 1)));
  expect([kind, message]).toEqual(["limit", expect.stringContaining(`--limit ${name}=N`)]);
  expect(parse(build(limit + 1), { limits: { [name]: limit + 1 } }).name).toBe("t");
});

test("nesting past the stack is still a refusal", () => {
  expect(refusal(() => parse(bracketed(500_000), { limits: { nesting: 1e9 } })).kind).toBe("limit");
});

test("a message does not quote an endless word", () => {
  expect(refusal(() => parse(single("", "NOP;", `exists ${"x".repeat(100_000)}=1`))).message).toMatch(
    /^there is no location x{200}… in this test$/,
  );
});

test("a long condition is not deep", () => {
  const atoms = Array.from({ length: 50_000 }, (_, i) => `0:X${i % 30}=${i}`);
  const { proposition } = parse(single("", "NOP;", `exists ${atoms.join(" \\/ ")}`)).condition;
  expect(placesOf(proposition)).toHaveLength(30);
});
