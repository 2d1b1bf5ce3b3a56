import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { run } from "../../executor/run.js";
import { parseCycle } from "../../generate/aarch64/edges.js";
import { familyOf } from "../../generate/aarch64/family.js";
import { SIZES } from "../../generate/aarch64/sizes.js";
import { testOf } from "../../generate/aarch64/test.js";
import { ATOMICS, BARRIERS, DEPENDENCIES, LOADS, STORES } from "../../generate/aarch64/vocabulary.js";
import { countCycles, cyclesOf } from "../../generate/cycles/family.js";
import { parse } from "../../litmus/parse.js";
import { shippedModel } from "../../model/shipped.js";
import { fromCycle, model } from "./samples.js";

const names = (choice) => [...cyclesOf(familyOf(choice))].map((cycle) => testOf(cycle).name);

describe("a test from a cycle", () => {
  it.each([
    ["PodWWPL RfeLQ PodRRQP Fre", "MP+popl+poqp", "forbidden"],
    ["PodWW L Rfe Qu PodRR Fre", "MP+popl+poqup", "forbidden"],
    ["Fre,PodWW,Rfe,PodRR", "MP", "allowed"],
    ["Pod** Rfe Pod** Fre", "MP", "allowed"],
    ["PodWRLuQu Fre PodWRLuQu Fre", "SB+poluqus", "allowed"],
    ["PodWRLA Fre PodWRLA Fre", "SB+polas", "forbidden"],
    ["PodWW PaIL Rfe PaIQ PodRR Fre", "MP+poppail+popaiqp", "forbidden"],
    ["PodWW PaIL Rfe Pa PodRR Fre", "MP+poppail+popap", "allowed"],
    ["FencedWW Rfe DpAddrdR A Fre", "MP+dmb.sy+addrpa", "forbidden"],
    ["DMB.STdWW Rfe DpCtrldR Fre", "MP+dmb.st+ctrl", "allowed"],
    ["DMB.STdWW Rfe DpCtrlIsbdR Fre", "MP+dmb.st+ctrlisb", "forbidden"],
    ["DMB.STdWW Rfe DpAddrCseldR Fre", "MP+dmb.st+addrcsel", "allowed"],
    ["DpDatadW Rfe DpCtrldW Rfe", "LB+ctrl+data", "forbidden"],
    ["Amo.SwpAL PodWR Fre Amo.CasAL PodWR Fre", "SB+amo.casal-polp+amo.swpal-polp", "forbidden"],
    ["LxSxAL PodWR Fre LxSxAL PodWR Fre", "SB+rmwal-polps", "allowed"],
    ["DMB.SYdWW Rfe Amo.StAdd DMB.LDdWR Fre", "MP+dmb.sy+amo.stadd-dmb.ld", "allowed"],
    ["DMB.SYdWW Rfe Amo.LdAdd DMB.LDdWR Fre", "MP+dmb.sy+amo.ldadd-dmb.ld", "forbidden"],
    ["FencedWW Rfe CtrldR Fre", "MP+dmb.sy+ctrlisb", "forbidden"],
    ["CtrldW Rfe DpdW Rfe", "LB+ctrl+data", "forbidden"],
    ["FencedWW Rfe DpdR Fre", "MP+dmb.sy+addr", "forbidden"],
    ["Pod** W Pod** Rfe PodRR Fre", "MP+poW-po+po", "allowed"],
    ["w4 DMB.SYsWW w0 Rfe PaIQ Fre", "WW+R+dmb.sysw4p+PAIQ", "forbidden"],
    ["w0 DMB.SYsWW w4 Rfe PaIQ Fre", "WW+R+dmb.syspw4+PAIQ", "allowed"],
    ["w4 DMB.SYsWW w0 Rfe Pa Fre", "WW+R+dmb.sysw4p+PA", "allowed"],
    ["w4 DMB.SYsWW w0 Rfe q0 Fre", "WW+R+dmb.sysw4p+Q0", "forbidden"],
    ["PodWW L.b1 Rfe A.h0 PodRR Fre", "MP+popl.b1+poa.h0p", "forbidden"],
    ["DMB.SYdWW Rfe DpCmpdR Amo.Cas Rfe DpDatadW Coe", "Z6.2+dmb.sy+cmp-amo.cas+data", "forbidden"],
    ["Fre Coe LxSx", "CoWR+rmw", "forbidden"],
    ["Fre Coe LxStSx", "CoWR+lxstsx", "allowed"],
    ["Rfe PosRR Fre", "CoRR", "forbidden"],
    ["Wse Wse DMB.SYdWW Wse DMB.SYdWW", "W+WW+WW+dmb.sys", "forbidden"],
  ])("%s is %s, which is %s", (edges, name, verdict) => {
    const result = run(fromCycle(edges));
    expect([result.name, result.verdict]).toEqual([name, verdict]);
  });

  it.each([
    ["PodWW Rfe PodRR Fer", /1:17: no edge is named Fer; did you mean Fre\?/],
    ["PodWR Rfe PodRR Fre", /PodWR ends at R, but Rfe starts at W/],
    ["PodWWPL RfePQ PodRR Fre", /PodWWPL ends at L, but RfePQ starts at P/],
    ["PodWW A Rfe PodRR Fre", /starts at a write, which cannot be A/],
    ["PodWW Rfe DpDatadR Fre", /must end at a write/],
    ["PodWR Amo.StAdd DpAddrdR Fre PodWR Fre", /must start at an access that has a result/],
    ["PodWR Amo.StAddAL Rfe PodRR Fre", /Amo.StAdd cannot be A then L/],
    ["Pod** Pod** Rfe PodRR Fre", /nothing says whether/],
    ["PodWW Rfe PosRR Fre", /changes location once/],
    ["PodWW Rfi PodRR Fre", /one external edge/],
    ["PodWW PodWW", /no communication edge/],
    ["Rfe Fre", /no program-order edge/],
    ["L", /no communication edge/],
    ["PodWW w4 Rfe w0 PodRR Fre", /share no byte/],
    ["PodWW Rfe Amo.Swpw4q0 PodWR Fre", /cannot be of size w4 then q0/],
    ["PodWW Rfe DpCmpdR Fre", /must end at a CAS/],
    ["PodWW Rf PodRR Fre", /stands for several edges/],
    ["PodWR Hat PodRR Fre", /Hat is not supported/],
  ])("refuses %s", (edges, message) => {
    expect(() => parseCycle(edges)).toThrow(message);
  });
});

describe("a family", () => {
  it("crosses shapes with what the user picks", () => {
    expect(names({ shapes: ["sb"], loads: ["ldapur"], stores: ["STR", "STLR"] })).toEqual([
      "SB+popqus",
      "SB+polqu+popqu",
      "SB+polqus",
    ]);
  });

  it("counts an atomic as two accesses", () => {
    expect(names({ size: 4, atomics: ["SWP"] })).not.toContain("MP+po-amo.swp+po");
    expect(names({ size: 5, atomics: ["SWP"] })).toContain("MP+po-amo.swp+po");
  });

  it("keeps to the architecture", () => {
    expect(() => familyOf({ size: 4, loads: ["LDAPUR"], arch: "armv8.3-a" })).toThrow(/FEAT_LRCPC2/);
    const { accesses } = familyOf({ size: 4, loads: ["all"], stores: ["none"], arch: "armv8.3-a" });
    expect(accesses.map((kind) => kind.mnemonic)).toEqual(["LDR", "LDAPR", "LDAR", "LDP", "LDNP"]);
  });

  it("suggests a name", () => {
    expect(() => familyOf({ shapes: ["IRWI"] })).toThrow(/did you mean IRIW/);
  });

  const some = (list, key, maxLength) =>
    fc.subarray(
      list.map((item) => item[key]),
      { minLength: 1, maxLength },
    );
  const choices = fc.record({
    size: fc.integer({ min: 4, max: 7 }),
    sameLocation: fc.boolean(),
    loads: some(LOADS, "mnemonic", 2),
    stores: some(STORES, "mnemonic", 1),
    atomics: some(
      ATOMICS.filter(({ update }) => !update?.storesBetween),
      "mnemonic",
      2,
    ),
    barriers: some(BARRIERS, "word", 1),
    dependencies: some(DEPENDENCIES, "word", 1),
  });

  const mixed = fc
    .tuple(choices, fc.subarray([...SIZES.keys()], { minLength: 1, maxLength: 1 }), fc.constantFrom("q0", "w4", "h0"))
    .map(([choice, sizes, other]) => ({ ...choice, size: Math.min(choice.size, 5), sizes: [...sizes, other] }));

  it.each([
    ["one size", choices],
    ["mixed sizes", mixed],
  ])(
    "of %s has outcomes that can be reached with no model, never in an interleaving, and cycles that read back",
    { tags: "slow" },
    (_, families) => {
      const anything = model('"anything"');
      const property = fc.property(families, (choice) => {
        const family = familyOf(choice);
        const stride = Math.ceil(Number(countCycles(family)) / 15);
        let index = 0;
        for (const cycle of cyclesOf(family)) {
          if (index++ % stride !== 0) continue;
          // With no model, each byte of a mixed location has its writes in any order.
          if (choice.sizes && cycle.filter(({ access }) => access.role !== "load").length > 3) continue;
          const generated = testOf(cycle);
          const verdict = (under) => run(parse(generated.text), { model: under, verdictOnly: true }).verdict;
          expect(verdict(anything), generated.text).toBe("allowed");
          // An interleaving may put other accesses between the two of a pair.
          if (!choice.sizes || !cycle.some(({ access }) => access.pair))
            expect(verdict(shippedModel("sc")), generated.text).toBe("forbidden");
          expect(testOf(parseCycle(generated.cycle))).toEqual(generated);
        }
      });
      fc.assert(property, { seed: 11, numRuns: 30, endOnFailure: true });
    },
  );
});
