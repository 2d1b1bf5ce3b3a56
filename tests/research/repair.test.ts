import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run } from "../../executor/run.js";
import { familyOf } from "../../generate/aarch64/family.js";
import { testOf } from "../../generate/aarch64/test.js";
import { cyclesOf } from "../../generate/cycles/family.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import { applyEdits } from "../../research/edit.js";
import { DEFAULT_COSTS, parseCosts } from "../../research/ordering/costs.js";
import { repair } from "../../research/repair.js";
import { changesIn, edited, example, exampleText, fromCycle, model, PERVERSE, twoCores } from "./samples.js";

const cheapest = (test, options = {}) => repair(test, options).repairs.map(changesIn);
const WRITER = "MOV W0,#1; STR W0,[X1]; STLR W0,[X3]";
const STALE = "exists (1:X0=1 /\\ 1:X2=0)";

describe("repair", () => {
  it("mends message passing with one change on each core", () => {
    expect(cheapest(example("mp"))).toEqual([
      ["P0: STR W0,[X3] to STLR W0,[X3]", "P1: LDR W0,[X3] to LDAPUR W0,[X3] or LDAPR W0,[X3]"],
    ]);
  });

  it("mends store buffering that uses LDAPUR", () => {
    expect(cheapest(example("sb+stlr-ldapurs"))).toEqual([
      ["P0: LDAPUR W2,[X3] to LDAR W2,[X3]", "P1: LDAPUR W2,[X3] to LDAR W2,[X3]"],
    ]);
  });

  it.each([
    ["armv8-a", "LDAR"],
    ["armv8.3-a", "LDAPR"],
    ["armv8.4-a", "LDAPUR W0,[X3] or LDAPR"],
  ])("on %s uses %s", (arch, load) => {
    expect(cheapest(example("mp"), { arch })[0][1]).toBe(`P1: LDR W0,[X3] to ${load} W0,[X3]`);
  });

  it.each([
    ["SUB X3,X3,#4; LDR W0,[X3,#4]", "armv8.4-a", "LDAPUR W0,[X3,#4]"],
    ["SUB X3,X3,#4; LDR W0,[X3,#4]", "armv8-a", "ADD X9,X3,#4; LDAR W0,[X9]"],
    ["ADD X9,X3,#4; LDUR W0,[X9,#-4]", "armv8-a", "SUB X10,X9,#4; LDAR W0,[X10]"],
    ["LDR W0,[X3,W5,SXTW]", "armv8-a", "ADD X9,X3,W5,SXTW; LDAR W0,[X9]"],
    ["LDR W0,[X3,X5,LSL #2]", "armv8-a", "ADD X9,X3,X5,UXTX #2; LDAR W0,[X9]"],
    ["LDR W0,[X3],#8", "armv8-a", "LDAR W0,[X3]; ADD X3,X3,#8"],
    ["SUB X3,X3,#8; LDR W0,[X3,#8]!", "armv8-a", "ADD X3,X3,#8; LDAR W0,[X3]"],
    ["LDRSW X0,[X3]", "armv8-a", "DMB ISHLD"],
  ])("gives %s on %s an address that it can take", (load, arch, code) => {
    const test = twoCores(WRITER, `${load}; LDR W2,[X1]`, STALE);
    const [first] = repair(test, { arch, costs: { "barrier-loads": 9, "barrier-full": 10 } }).repairs;
    expect(first.changes.map((change) => change.code.join("; "))).toEqual([code]);
    expect(run(edited(test, first), { arch }).verdict).toBe("forbidden");
  });

  it("does not order an unaligned access, which would fault", () => {
    const test = twoCores(
      "MOV W0,#1; STR W0,[X1]; DMB ISH; STRB W0,[X3,#1]",
      "LDUR W0,[X3,#1]; LDR W2,[X1]",
      STALE,
      "uint64_t y;",
    );
    expect(cheapest(test)).toEqual([["P1: add DMB ISHLD after LDUR W0,[X3,#1]"]]);
  });

  it("orders the halves of a pair, if the machine can", () => {
    const test = twoCores("MOV W0,#1; STP W0,W0,[X1]", "LDR W0,[X1,#4]; DMB LD; LDR W2,[X1]", STALE, "int x[2];");
    expect(cheapest(test)).toEqual([["P0: STP W0,W0,[X1] to STILP W0,W0,[X1]"]]);
    expect(repair(test, { arch: "armv8.2-a" }).status).toBe("unavailable");
  });

  it("keeps a branch by distance on its instruction", () => {
    const test = twoCores(WRITER, "B .+8; MOV W9,#1; CBNZ W9,.+12; LDR W0,[X3]; LDR W2,[X1]", STALE);
    const [first] = repair(test, { costs: { "barrier-loads": 1 } }).repairs;
    expect(applyEdits(test.source.text, first.edits)).toMatch(/B \.\+8.*CBNZ W9,\.\+16/s);
  });

  it("says when there is nothing to do, and when nothing can be done", () => {
    const test = example("mp");
    expect(repair(example("mp+stlr+ldar")).status).toBe("unnecessary");
    expect(repair(test, { outcome: parseProposition("1:X0=1 /\\ 1:X2=1", test) }).status).toBe("impossible");
    const costs = {
      "load-acquire-pc": Infinity,
      "load-acquire": Infinity,
      "barrier-loads": Infinity,
      "barrier-full": Infinity,
    };
    expect(repair(test, { costs }).status).toBe("unavailable");
  });

  it("makes a forall hold", () => {
    const broken = parse(exampleText("spinlock").replaceAll("STLR ", "STR  "));
    expect(run(edited(broken, repair(broken).repairs[0])).verdict).toBe("guaranteed");
  });

  it("follows the cost table, even where a stronger form is cheaper", () => {
    expect(cheapest(example("mp"), { costs: { "barrier-full": 1 } })).toEqual([
      ["P0: add DMB ISH after STR W0,[X1]", "P1: add DMB ISH after LDR W0,[X3]"],
    ]);
  });

  it("lists dearer repairs on request, and says if there are more", () => {
    const { repairs, more } = repair(example("mp"), { all: true });
    expect([repairs.map(({ cost }) => cost), more]).toEqual([[5, 7, 7, 9], false]);
    expect(repair(example("mp"), { all: true, max: 3 }).more).toBe(true);
  });

  it("claims nothing when it is stopped, and owns up to a cut loop", () => {
    expect(repair(example("mp"), {}, () => true)).toMatchObject({
      status: "unknown",
      repairs: [],
      incomplete: ["interrupted"],
    });
    const counting = twoCores(
      WRITER,
      "L: ADD W5,W5,#1; LDR W0,[X3]; CBZ W0,L; LDR W2,[X1]",
      "exists (1:X2=0 /\\ ~1:X5=0)",
    );
    expect(repair(counting)).toMatchObject({ status: "repaired", incomplete: ["unroll"] });
  });

  it("tries every variant under a model in which more order can hurt", () => {
    const answer = repair(example("mp"), { model: model(PERVERSE) });
    expect(answer).toMatchObject({ status: "repaired", assumesMonotone: false });
    expect(repair(fromCycle("PodWW Rfe PodRW Rfe PodRR Fre"), { model: model(PERVERSE) }).assumesMonotone).toBe(true);
  });

  it("mends a dozen accesses in few runs", () => {
    let runs = 0;
    const answer = repair(fromCycle("PodWR Fre ".repeat(6)), {}, ({ executions, states }) => {
      if (executions + states === 0) runs++;
      return false;
    });
    expect(answer.repairs.map(({ cost }) => cost)).toEqual([36]);
    expect(runs).toBeLessThan(1500);
  });

  it("refuses C", () => {
    expect(() => repair(example("c-sb+seq_cst"))).toThrow(/this is a C test/);
  });

  it("gives repairs of which no proper part is enough", () => {
    const choice = { loads: ["LDR", "LDAPUR"], stores: ["STR", "STLR"], barriers: ["DMB.ST"], dependencies: ["ctrl"] };
    const cycles = [...cyclesOf(familyOf({ ...choice, atomics: ["SWP"], shapes: ["MP", "SB", "R", "S", "RWC"] }))];
    const prices = fc.record(
      Object.fromEntries(Object.keys(DEFAULT_COSTS).map((name) => [name, fc.integer({ min: 1, max: 9 })])),
    );
    let parts = 0;
    const property = fc.property(fc.noBias(fc.nat(cycles.length - 1)), prices, (index, costs) => {
      const test = parse(testOf(cycles[index]).text);
      const { status, repairs } = repair(test, { costs, all: true, max: 3 });
      expect(status).toBe(run(test).verdict === "allowed" ? "repaired" : "unnecessary");
      for (const { changes } of repairs) {
        const whole = 2 ** changes.length - 1;
        for (let part = 0; part <= whole; part++, parts++) {
          const { verdict } = run(
            withChanges(
              test,
              changes.filter((_, i) => part & (1 << i)),
            ),
            { verdictOnly: true },
          );
          expect(verdict).toBe(part === whole ? "forbidden" : "allowed");
        }
      }
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
    expect(parts).toBeGreaterThan(200);
  });
});

/** Applies changes as their words describe them, apart from the code that made them. */
function withChanges(test, changes) {
  const cores = test.cores.map((code, core) =>
    code.flatMap((line) => {
      const linesOf = (kind) =>
        changes
          .find((change) => change.core === core && change.position.line === line.position.line && change.kind === kind)
          ?.code.map((text) => ({ ...line, instruction: parseInstruction(text) }));
      return [
        ...(linesOf("insert-before") ?? []),
        ...(linesOf("replace") ?? [line]),
        ...(linesOf("insert-after") ?? []),
      ];
    }),
  );
  return { ...test, cores };
}

describe("a cost table", () => {
  const read = (text) => parseCosts({ name: "costs", text });

  it("changes only what it names", () => {
    expect(read("# ours\r\ncosts 1\r\naddress 7 # slow\r\nbarrier-full never")).toEqual({
      ...DEFAULT_COSTS,
      address: 7,
      "barrier-full": Infinity,
    });
  });

  it.each([
    ["address 1", /costs:1:1: expected "costs 1"/],
    ["costs 2", /1:7: this table is of version 2/],
    ["costs 1\nadress 1", /2:1: no cost is named adress; did you mean address/],
    ["costs 1\nconstructor 1", /no cost is named constructor/],
    ["costs 1\naddress 1\naddress 2", /3:1: address is given twice/],
    ...["0", "-1", "1.5", "1e3", "2000000", ""].map((price) => [`costs 1\naddress ${price}`, /must be a whole number/]),
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
