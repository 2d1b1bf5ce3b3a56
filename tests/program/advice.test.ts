import { describe, expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { repairProgram } from "../../program/advice/repair.js";
import { renderProgramWeakening } from "../../program/advice/text.js";
import type { LineChange } from "../../program/advice/trials.js";
import { weakenProgram } from "../../program/advice/weaken.js";
import { loadProgram } from "../../program/load.js";
import { litmus, scratchFolder } from "../command.js";
import { buffering, passing, programOf } from "./assembly.js";

function built(bodies: readonly string[], after?: string) {
  const objects = [readAssembly({ name: "p.s", text: programOf(bodies, after) })];
  return { files: ["p.s"], hasLse2: false, objects, image: loadProgram(objects) };
}

const brief = ({ line, kind, code }: LineChange) => [line, kind === "replace" ? [] : kind, code ?? []].flat().join(" ");

function repairs(bodies: readonly string[], after?: string, options = {}) {
  const answer = repairProgram(built(bodies, after), { hasLse2: false, ...options });
  return answer.status === "repaired"
    ? answer.repairs.map(({ changes }) => changes.map(brief).join(", "))
    : answer.status;
}

function weakened(bodies: readonly string[], after?: string, options = {}) {
  const answer = weakenProgram(built(bodies, after), { hasLse2: false, ...options });
  const refused = answer.refused.map(({ change, verdict }) => `${brief(change)} ${verdict}`);
  return { ...answer, changes: answer.changes.map(brief), alternatives: answer.alternatives.map(brief), refused };
}

/** The flag is raised through an outline-atomics helper, at line 4. */
const helped = (call: string) => [`str w23, [x21]; mov w0, #1; mov x1, x22; ${call}`, passing("", "ldapr")[1]];

describe("repair", () => {
  test.each([
    [passing("str", "ldar"), ["2 STLR"]],
    [passing("stlr", "ldr"), ["3 LDAPR"]],
    [passing("str", "ldr"), ["2 STLR, 3 LDAPR"]],
    [helped("bl __aarch64_swp4_relax"), ["4 SWPL"]],
    [helped("mov x30, x19; b __aarch64_swp4_relax"), ["5 SWPL"]],
    [passing("stlr", "ldar"), "unnecessary"],
    [["str w23, [x22]; str w23, [x21]", passing("", "ldar")[1]], "impossible"],
  ])("%j: %j", (bodies, expected) => {
    expect(repairs(bodies)).toEqual(expected);
  });

  test("mends what needs RCpc with LDAR, and strengthens a barrier that is there", () => {
    expect(repairs(...buffering("stlr", "nop", "ldapr"))).toEqual(["3 LDAR, 8 LDAR"]);
    const costs = { "barrier-full": 1 };
    expect(repairs(...buffering("str", "dmb ishst", "ldr"), { costs, max: 50 })).toContain("2 DMB ISH, 7 DMB ISH");
  });

  test("obeys the architecture and the costs", () => {
    expect(repairs(passing("stlr", "ldr"), "nop", { arch: "armv8-a" })).toEqual(["3 LDAR"]);
    const costs = { "store-release": Infinity };
    expect(repairs(passing("str", "ldar"), "nop", { costs })).toEqual([
      "1 insert-after DMB ISHST",
      "2 insert-before DMB ISHST",
    ]);
    const none = { ...costs, "barrier-stores": Infinity, "barrier-full": Infinity };
    expect(repairs(passing("str", "ldar"), "nop", { costs: none })).toBe("unavailable");
  });

  test("a barrier after a call runs when the call returns", () => {
    const writer = "mov x0, x21; mov w1, #1; mov x2, #4; bl memset; str w23, [x22]";
    const options = { costs: { "store-release": Infinity } };
    expect(repairs([writer, passing("", "ldar")[1]], "nop", options)).toContain("4 insert-after DMB ISHST");
  });

  test("removes a hang", () => {
    const waiter = "str w23, [x21]; str w23, [x22]; 1: ldr w9, [x21]; cbnz w9, 1b";
    expect(repairs([waiter, "1: ldr w9, [x22]; cbz w9, 1b; str wzr, [x21]"])).toEqual(["2 STLR"]);
  });

  test("lists nothing that no complete search has shown safe", () => {
    const endless = "adr x10, z; 1: ldadd w23, w9, [x10]; tbz w9, #31, 1b";
    const [writer, reader] = passing("str", "ldar");
    expect(repairs([writer, reader], endless, { unroll: 1 })).toBe("unknown");
  });
});

describe("weaken", () => {
  test("finds the LDAR that could be LDAPR, and the one that could be LDR", () => {
    const { changes, refused } = weakened(passing("stlr", "ldar"), "ldar w9, [x21]");
    expect(changes).toEqual(["3 LDAPR", "8 LDR"]);
    expect(refused).toEqual(["2 STR assertion", "3 LDR assertion"]);
    expect(weakened(passing("stlr", "ldar"), "nop", { arch: "armv8-a" }).changes).toEqual([]);
  });

  test("keeps the LDAR that must wait for an STLR", () => {
    expect(weakened(...buffering("stlr", "nop", "ldar")).changes).toEqual([]);
  });

  test("refuses what adds only a hang", () => {
    const waiter = "str w23, [x21]; stlr w23, [x22]; 1: ldr w9, [x21]; cbnz w9, 1b";
    const { changes, refused } = weakened([waiter, "1: ldr w9, [x22]; cbz w9, 1b; str wzr, [x21]"]);
    expect([changes, refused]).toEqual([[], ["2 STR hang"]]);
  });

  test("drops only one of two orderings that do the same job", () => {
    const { changes, alternatives } = weakened(["str w23, [x21]; dmb ishst; stlr w23, [x22]", passing("", "ldapr")[1]]);
    expect([changes, alternatives]).toEqual([["2 remove"], ["3 STR"]]);
  });

  test("changes all the instructions of a line together, and none that is never run", () => {
    const writer = ".loc 1 50; stlr wzr, [x21, #0]; str w23, [x21]; .loc 1 50; stlr w23, [x22]; b 9f; ldar w9, [x21]";
    const text = programOf([writer, passing("", "ldapr")[1]]).replace(/(\.loc 1 50\n)\.loc 1 \d+\n/g, "$1");
    const objects = [readAssembly({ name: "p.s", text })];
    const answer = weakenProgram({ ...built([]), objects, image: loadProgram(objects) }, { hasLse2: false });
    expect(answer.changes).toEqual([]);
    expect(answer.refused.at(-1)?.change).toMatchObject({ line: 50, count: 2, code: "STR" });
  });

  test("weakens a call of an outline-atomics helper", () => {
    expect(weakened(helped("bl __aarch64_swp4_acq_rel")).changes).toEqual(["4 SWPL"]);
  });

  test("gives no advice from a search that was cut, or on a program that fails", () => {
    const endless = "1: ldaddal w23, w9, [x21]; tbz w9, #31, 1b";
    expect(weakened([endless], "nop", { unroll: 1 })).toMatchObject({ verdict: "unknown", changes: [] });
    expect(weakened(passing("str", "ldar"), "ldar w9, [x21]")).toMatchObject({ verdict: "assertion", changes: [] });
  });

  test("a change that leads to a cut, or to a function that is not known, is not decided", () => {
    for (const [stale, options] of [
      ["bl fopen", {}],
      ["1: ldadd w23, w9, [x22]; cbnz w9, 1b", { unroll: 1 }],
    ] as const) {
      const bodies = passing("stlr", "ldapr").map((body) => body.replace("bl abort", stale));
      const answer = weakenProgram(built(bodies), { hasLse2: false, ...options });
      expect([answer.changes, answer.refused.map(({ verdict }) => verdict)]).toEqual([[], ["unknown", "unknown"]]);
      expect(renderProgramWeakening(answer)).toContain("it is not known whether anything can be weakened");
    }
  });
});

test.each([
  [["repair", "broken.s"], 0, "p.c:2: STR on y to STLR, as memory_order_release gives"],
  [["repair", "broken.s", "--format", "json"], 0, '{"format":"litmus-program-repairs","version":1,'],
  [["weaken", "right.s"], 0, "p.c:3: LDAR to LDAPR, as memory_order_acquire gives"],
  [["weaken", "broken.s"], 1, "it fails as it is"],
  [["weaken", "right.s", "--timeout", "0.000001"], 3, "it is not known"],
  [["repair", "broken.s", "-o", "out"], 2, "--output is for a litmus test"],
  [["repair", "mp", "sb"], 2, "only one test is taken"],
])("litmus %j exits %i", (args, code, words) => {
  const files = { "broken.s": programOf(passing("str", "ldar")), "right.s": programOf(passing("stlr", "ldar")) };
  const { status, stdout, stderr } = litmus(args, { cwd: scratchFolder(files) });
  expect([status, stdout + stderr]).toEqual([code, expect.stringContaining(words)]);
});
