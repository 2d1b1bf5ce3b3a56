import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parseCycle } from "../../generate/aarch64/edges.js";
import { familyOf } from "../../generate/aarch64/family.js";
import { testOf } from "../../generate/aarch64/test.js";
import { countCycles, cyclesOf } from "../../generate/cycles/family.js";
import { parse } from "../../litmus/parse.js";
import { parseLog } from "../../research/logs/log.js";
import { scratchFolder } from "../command.js";

const { HERD7 = "" } = process.env;
const DIYONE7 = join(dirname(HERD7), "diyone7");
const PER_FAMILY = Number(process.env.DIY_CYCLES ?? 80);

const ORDERS = { barriers: ["DMB.SY", "DMB.LD", "DMB.ST", "DSB.ST", "ISB"], dependencies: ["all"] };
const ORDERED = { loads: ["LDR", "LDAPR", "LDAR"], stores: ["STR", "STLR"] };
const FAMILIES = {
  orderings: { ...ORDERED, size: 6 },
  "barriers and dependencies": { ...ORDERED, ...ORDERS, size: 5 },
  "one location twice": { ...ORDERED, dependencies: ["addr", "data"], size: 5, perThread: 3, sameLocation: true },
  pairs: { loads: ["LDR", "LDP", "LDIAPP"], stores: ["STR", "STP", "STILP"], barriers: ["DMB.SY"], size: 5 },
  atomics: {
    ...ORDERED,
    atomics: ["SWP", "SWPAL", "CASA", "LDADDL", "STADD", "LXSXAL"],
    barriers: ["DMB.LD"],
    size: 5,
  },
};

/** Evenly spread over the family. */
function* sample(choice) {
  const family = familyOf(choice);
  const stride = Math.floor(Number(countCycles(family)) / PER_FAMILY) || 1;
  let index = 0;
  for (const cycle of cyclesOf(family)) if (index++ % stride === 0) yield testOf(cycle).cycle;
}

/** Of the cycles that diyone7 can make a test of, whether herd7 allows that test's outcome. */
function theirAnswers(cycles: string[]) {
  const cwd = scratchFolder();
  const files = cycles.flatMap((cycle, i) => {
    const { status } = spawnSync(DIYONE7, ["-arch", "AArch64", "-name", `t${i}`, ...cycle.split(" ")], { cwd });
    return status === 0 ? [`t${i}.litmus`] : [];
  });
  const text = execFileSync(HERD7, ["-optace", "true", "-unroll", "0", ...files], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    timeout: 500_000,
  });
  return parseLog({ name: "herd7", text }).map(({ name, met }) => ({
    cycle: cycles[Number(name.slice(1))],
    allowed: met === true,
  }));
}

test.runIf(HERD7 && existsSync(DIYONE7)).each(Object.entries(FAMILIES))(
  "with %s, our test of a cycle has the verdict that herd7 gives diyone7's",
  { timeout: 600_000 },
  (_, choice) => {
    const theirs = theirAnswers([...sample(choice)]);
    const ours = theirs.map(({ cycle }) => ({
      cycle,
      allowed: run(parse(testOf(parseCycle(cycle)).text)).verdict === "allowed",
    }));
    expect(ours).toEqual(theirs);
    expect(theirs.length).toBeGreaterThan(PER_FAMILY / 2);
    expect(new Set(theirs.map(({ allowed }) => allowed)).size).toBe(2);
  },
);
