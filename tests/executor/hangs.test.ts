import { describe, expect, test } from "vitest";
import { forEachExecution } from "../../executor/executions.js";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { repair } from "../../research/repair.js";
import { weaken } from "../../research/weaken.js";
import { illustrate } from "../../viz/draw/draw.js";
import { explain } from "../../viz/explain/explain.js";
import { explanationToJson } from "../../viz/explain/json.js";
import { renderExplanation } from "../../viz/explain/text.js";
import { renderHerd } from "../../viz/text/herd.js";
import { resultFromJson, resultToJson } from "../../viz/text/json.js";
import { renderPretty } from "../../viz/text/pretty.js";
import { testText } from "../reference/programs.js";

const testOf = (ending: string, ...cores: string[]) =>
  parse(
    testText(
      cores.map((code, core) => code.replaceAll("@", `L${core}`).split("; ")),
      ending,
    ),
  );

const LOCK = "MOV W2,#1; @:; SWPA W2,W0,[X1]; CBNZ W0,@";
const UNLOCK = "STLR WZR,[X1]";
const forgetful = testOf("forall (0:X0=0)", `${LOCK}; ${UNLOCK}`, LOCK);

/** P1 raises x and then sets y; P0 sees y, lowers x, and waits until it is low. */
const overwritten = (store: string) =>
  testOf(
    "forall (0:X0=0)",
    "@a:; LDAR W0,[X3]; CBZ W0,@a; STR WZR,[X1]; @b:; LDR W0,[X1]; CBNZ W0,@b",
    `MOV W2,#1; STR W2,[X1]; ${store} W2,[X3]`,
  );

describe("a hang", () => {
  test("names the core and the instruction, and leaves the verdict alone", () => {
    const result = run(forgetful);
    expect(result).toMatchObject({ verdict: "guaranteed", incomplete: [] });
    expect(result.hangs).toEqual([{ core: 0, instruction: "SWPA W2,W0,[X1]", line: 6 }]);
    expect(renderPretty(result)).toContain("P0 can wait for ever at SWPA W2,W0,[X1] (line 6).");
    expect(renderHerd(result)).toContain("\nFlag hang\n");
    expect(resultFromJson(resultToJson(result))).toEqual(result);
  });

  test("is reported for each of several symmetric cores", () => {
    expect(run(testOf("exists (x=1)", LOCK, LOCK, LOCK)).hangs.map(({ core }) => core)).toEqual([0, 1, 2]);
  });

  test.each([
    ["a lock that is released", `${LOCK}; ${UNLOCK}`, `${LOCK}; ${UNLOCK}`],
    ["a read of a stale value", "@:; LDR W0,[X1]; CBZ W0,@", "MOV W2,#1; STR W2,[X1]"],
    ["a store-exclusive that fails", "@:; LDXR W0,[X1]; STXR W2,W0,[X1]; CBNZ W2,@", "NOP"],
  ])("does not come of %s", (_, ...cores) => {
    expect(run(testOf("exists (x=1)", ...cores))).toMatchObject({ hangs: [], incomplete: [] });
  });

  test("needs no access", () => {
    expect(run(testOf("exists (x=1)", "@:; B @")).hangs).toMatchObject([{ core: 0, instruction: "B L0" }]);
  });

  test("is shown by explain and draw", () => {
    const explanation = explain(forgetful);
    expect(renderExplanation(explanation)).toContain("P0 repeats its last turn for ever");
    expect(explanationToJson(explanation).hang?.hangs).toEqual(run(forgetful).hangs);
    expect(illustrate(explanation)[0].caption.join(" ")).toContain("P0 can wait for ever");
  });

  test("is removed by repair, if an ordering can remove it", () => {
    const { status, repairs, removedHangs } = repair(overwritten("STR"));
    expect([status, removedHangs.map(({ core }) => core)]).toEqual(["repaired", [0]]);
    expect(repairs[0].changes).toMatchObject([{ core: 1, code: ["STLR W2,[X3]"] }]);
    expect(repair(forgetful)).toMatchObject({ status: "unnecessary", remainingHangs: [{ core: 0 }] });
  });

  test("is never added by weaken", () => {
    const { refused, weakenings } = weaken(overwritten("STLR"));
    expect(refused).toMatchObject([{ change: { core: 1 }, adds: { kind: "hang", core: 0 } }]);
    expect(weakenings.flatMap(({ changes }) => changes.map(({ core }) => core))).toEqual([0]);
  });
});

test("a race counts, and is explained, in an execution that hangs or is cut", () => {
  for (const loop of ["while (r == 0) {}", "while (r == 0) { *e = *e + 1; }"]) {
    const racy = parse(`C racy {}
      P0(int* d, atomic_int* f) { *d = 1; atomic_store(f, 1); }
      P1(int* d, int* e, atomic_int* f) { int r = atomic_load(f); int s = *d; ${loop} }
      exists (1:s=0)`);
    expect(run(racy).verdict).toBe("undefined");
    expect(explain(racy).race).toBeDefined();
  }
});

test("a caller is told when the executions that it has seen will come again", () => {
  const counting = testOf(
    "exists (x=1)",
    "@:; ADD W4,W4,#1; LDR W0,[X1]; CBZ W0,@; STR W4,[X3]",
    "MOV W2,#1; STR W2,[X1]",
  );
  const seen = [];
  const shortfalls = forEachExecution(counting, {}, { onRestart: () => seen.splice(0) }, (each) => seen.push(each) < 0);
  expect([seen.length, shortfalls]).toEqual([3, ["unroll"]]);
});
