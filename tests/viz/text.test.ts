import { expect, test } from "vitest";
import type { Result } from "../../executor/result.js";
import { renderHerd } from "../../viz/text/herd.js";
import { resultFromJson, resultToJson } from "../../viz/text/json.js";
import { renderPretty } from "../../viz/text/pretty.js";

const HUGE = 2n ** 64n + 1n;

const allowed: Result = {
  name: "T",
  model: "arm",
  quantifier: "exists",
  condition: "0:X0=-1",
  verdict: "allowed",
  incomplete: [],
  verdictOnly: false,
  places: ["0:X0", "[v]"],
  states: [
    { values: [-1n, [1n, 2n]], executions: HUGE, meetsCondition: true },
    { values: ["x+4", [0n, 0n]], executions: 2n, meetsCondition: false },
  ],
  positive: HUGE,
  negative: 2n,
  flags: ["odd"],
  hangs: [],
  caveats: [],
};

const unmet: Result = { ...allowed, verdict: "forbidden", states: allowed.states.slice(1), positive: 0n, flags: [] };

test("pretty gives the verdict first, and marks the states that meet the condition", () => {
  expect(renderPretty(allowed)).toBe(`T: allowed under arm
An execution can end with 0:X0=-1.
The model flags: odd.

    0:X0    [v]            executions
  *   -1  {1,2}  18446744073709551617
     x+4  {0,0}                     2

2 states from 18446744073709551619 executions; 1 (marked *) meets the condition.
`);
});

test("herd gives herd7's lines", () => {
  expect(renderHerd(allowed)).toBe(`Test T Allowed
States 2
0:X0=-1; [v]={1,2};
0:X0=x+4; [v]={0,0};
Ok
Witnesses
Positive: 18446744073709551617 Negative: 2
Flag odd
Condition exists (0:X0=-1)
Observation T Sometimes 18446744073709551617 2

`);
});

test.each<[Partial<Result>, string, string]>([
  [{}, "No\nWitnesses\nPositive: 0 Negative: 2", "Never"],
  [{ quantifier: "~exists" }, "Ok\nWitnesses\nPositive: 2 Negative: 0", "Never"],
  [{ quantifier: "forall", verdict: "violated" }, "No\n", "Never"],
  [{ verdict: "undefined" }, "Undef\nWitnesses\nPositive: 0 Negative: 2\nFlag *undef*", "Never"],
  [{ verdict: "unknown", incomplete: ["unroll"] }, "Loop No\n", "Never"],
  [
    { verdict: "unknown", incomplete: ["timeout"] },
    "??\nWitnesses\nPositive: 0 Negative: 2\nFlag incomplete-",
    "Unknown",
  ],
  [{ verdict: "unknown", incomplete: ["timeout"], verdictOnly: true }, "??\n", "Unknown"],
  [{ verdict: "unknown", incomplete: ["unroll"], verdictOnly: true }, "Loop ??\n", "Unknown"],
  [{ verdict: "allowed", verdictOnly: true, negative: 0n }, "Ok\n", "Sometimes"],
])("herd's judgement, case %#", (change, lines, observation) => {
  const log = renderHerd({ ...unmet, ...change });
  expect(log).toContain(`\n${lines}`);
  expect(log).toContain(`Observation T ${observation} `);
});

test("pretty says that an answer is incomplete in its first line, even when the verdict is sure", () => {
  expect(renderPretty({ ...allowed, incomplete: ["unroll"] })).toMatch(
    /^T: allowed under arm \(incomplete\)\n.*--unroll/s,
  );
});

test("a name cannot steer the terminal", () => {
  const result = { ...allowed, name: "a\x1b[2Jb" };
  expect(renderPretty(result) + renderHerd(result)).not.toContain("\x1b");
});

test("JSON loses nothing", () => {
  expect(resultFromJson(JSON.parse(JSON.stringify(resultToJson(allowed))))).toEqual(allowed);
});
