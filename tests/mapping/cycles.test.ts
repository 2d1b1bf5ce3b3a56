import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { flawOf, rotated } from "../../generate/cycles/cycle.js";
import { countCycles, cyclesOf } from "../../generate/cycles/family.js";
import { cycleName } from "../../generate/cycles/name.js";
import { planOf } from "../../generate/cycles/plan.js";
import { SHAPE_NAMES, shapeNamed } from "../../generate/cycles/shape.js";

const load = { role: "load", name: "" };
const store = { role: "store", name: "" };
const acquire = { role: "load", name: "a" };
const release = { role: "store", name: "l" };
const swap = { role: "update", name: "amo.swp" };
const po = { name: "po" };
const fence = { name: "dmb.sy" };
const addr = { name: "addr", dependency: true };
const plain = { accesses: [load, store], orders: [po] };
const joins = (from, order) => !order.dependency || from.role !== "store";

const names = (family) => [...cyclesOf(family)].map(cycleName);
const shapes = (...list) => list.map(shapeNamed);

function outline(cycle) {
  const { threads, finals } = planOf(cycle);
  const access = ({ location, reads, writes }) =>
    (reads === undefined ? "" : `R${location}${reads}`) + (writes === undefined ? "" : `W${location}${writes}`);
  return [...threads.map((thread) => thread.map(access).join(" ")), ...[...finals].map((f) => f.join("="))].join(" | ");
}

/** The same for two plans exactly when they differ only in the order of threads and the names of locations. */
function canonical({ threads }) {
  const spellings = threads.map((_, start) => {
    const seen = [];
    const number = (location) => (seen.includes(location) ? seen.indexOf(location) : seen.push(location) - 1);
    const access = (a) => [a.order?.name ?? "po", a.kind.role, a.kind.name, number(a.location), a.reads, a.writes];
    return JSON.stringify(rotated(threads, start).map((thread) => thread.map(access)));
  });
  return spellings.sort()[0];
}

describe("families of cycles", () => {
  it("finds the six shapes of two threads and the seventeen of three", () => {
    expect(names({ ...plain, maxAccesses: 4 }).sort()).toEqual(["2+2W", "LB", "MP", "R", "S", "SB"]);
    expect(names({ ...plain, minAccesses: 5, maxAccesses: 6, maxThreads: 3 }).sort()).toEqual(
      SHAPE_NAMES.slice(6, 23).sort(),
    );
  });

  it("finds the coherence shapes", () => {
    expect(names({ ...plain, maxAccesses: 3, sameLocation: true }).sort()).toEqual([
      "CoRR",
      "CoRW1",
      "CoRW2",
      "CoWR0",
      "CoWW",
    ]);
  });

  it.each(SHAPE_NAMES)("gives %s its own name", (name) => {
    expect(names({ ...plain, shapes: shapes(name) })).toEqual([name]);
  });

  it("names annotated cycles as diy7 does", () => {
    const all = names({ accesses: [load, acquire, store, release], orders: [po, fence, addr], joins, maxAccesses: 5 });
    const known = ["MP+popl+poap", "MP+dmb.sy+addr", "SB+dmb.sy+po", "SB+dmb.sys", "LB+addrs", "WRC+addr+po+L"];
    expect(all).toEqual(expect.arrayContaining(known));
    expect(names({ ...plain, maxAccesses: 6, maxPerThread: 3, sameLocation: true })).toContain("SB+rfi-pos");
  });

  it("counts a family far too large to list", () => {
    const accesses = Array.from({ length: 20 }, (_, i) => ({ role: "store", name: `k${i}` }));
    // Necklaces of four threads, each with 20 * 2 * 20 forms.
    const necklaces = (800n ** 4n + 800n ** 2n + 2n * 800n) / 4n;
    expect(countCycles({ accesses, orders: [po, fence], shapes: shapes("4.2W") })).toBe(necklaces);
  });

  it("yields as many as it counts, each sound, each with its own test and its own name", () => {
    const extent = fc.oneof(
      fc.record({
        maxAccesses: fc.integer({ min: 2, max: 5 }),
        maxThreads: fc.integer({ min: 2, max: 4 }),
        maxPerThread: fc.integer({ min: 2, max: 3 }),
        sameLocation: fc.boolean(),
      }),
      fc.record({ shapes: fc.subarray(shapes("MP", "SB", "R", "2+2W", "WRC", "CoRR", "CoWW"), { minLength: 1 }) }),
    );
    const accesses = fc.subarray([load, acquire, store, release, swap], { minLength: 2, maxLength: 3 });
    const orders = fc.subarray([po, fence, addr], { minLength: 1, maxLength: 2 });
    const property = fc.property(extent, accesses, orders, (extent, accesses, orders) => {
      const family = { ...extent, accesses, orders, joins };
      const cycles = [...cyclesOf(family)];
      expect(countCycles(family)).toBe(BigInt(cycles.length));
      expect(cycles.filter(flawOf)).toEqual([]);
      expect(new Set(cycles.map(cycleName)).size).toBe(cycles.length);
      expect(new Set(cycles.map((cycle) => canonical(planOf(cycle)))).size).toBe(cycles.length);
    });
    fc.assert(property, { seed: 7, numRuns: 40 });
  });

  it("keeps to `shares` on each location", () => {
    const shares = (a, b) => (a.name === "") === (b.name === "");
    const family = { accesses: [load, acquire, store, release], orders: [po], shares, shapes: shapes("MP") };
    expect(names(family).sort()).toEqual(["MP", "MP+poll+poaa", "MP+polp+popa", "MP+popl+poap"]);
  });
});

describe("plans", () => {
  it.each([
    ["MP", "Wx1 Wy1 | Ry1 Rx0"],
    ["2+2W", "Wx2 Wy1 | Wy2 Wx1 | x=2 | y=2"],
    ["WRC", "Wx1 | Rx1 Wy1 | Ry1 Rx0"],
    ["CoRR", "Wx1 | Rx1 Rx0"],
    ["CoWW", "Wx2 Wx1 | x=2"],
  ])("lays out %s, however it is rotated", (name, expected) => {
    const [cycle] = cyclesOf({ ...plain, shapes: shapes(name) });
    expect(cycle.map((_, start) => outline(rotated(cycle, start)))).toEqual(cycle.map(() => expected));
  });

  it("asks whether a write can fall inside an update", () => {
    const cycles = [...cyclesOf({ accesses: [store, swap], orders: [po], maxAccesses: 2 })];
    expect(cycles.map(outline)).toEqual(["Wx1 | Rx0Wx2 | x=2", "Rx0Wx2 | Rx0Wx1 | x=2"]);
  });

  it("says when the outcome does not fix the order of writes", () => {
    const ambiguous = (update) =>
      [...cyclesOf({ accesses: [load, store, update], orders: [po], maxAccesses: 5 })].filter(
        (cycle) => planOf(cycle).ambiguous.length > 0,
      );
    expect(ambiguous(swap)).toEqual([]);
    expect(ambiguous({ ...swap, discards: true }).length).toBeGreaterThan(0);
  });
});
