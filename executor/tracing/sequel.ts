import type { AccessSet } from "../value.js";
import type { Access, Trace } from "./trace.js";

/**
 * With load buffering, a loop may go on only because of what its own core writes later, and a cut path has lost those
 * writes. So each cut path goes on to write an unknown value wherever that could matter. These writes depend on the
 * path's branches, which in most tests is enough for a model to rule out that they help.
 */
export function withSequels(tracesByCore: readonly (readonly Trace[])[]): Trace[][] {
  const places = new Map<string, Access>();
  for (const read of tracesByCore.flat().flatMap(influentialReads)) places.set(`${read.address} ${read.size}`, read);
  const reads = [...places.values()];
  return tracesByCore.map((traces) =>
    traces.map((trace) => (trace.ending === "cut" ? withSequel(trace, reads) : trace)),
  );
}

/** The reads that come before a write or a cut. What the others return can reach no loop. */
function influentialReads({ accesses, ending }: Trace): Access[] {
  const lastStep = ending === "cut" ? Infinity : (accesses.findLast(({ kind }) => kind === "write")?.step ?? 0);
  return accesses.filter(({ kind, step }) => kind === "read" && step <= lastStep);
}

function withSequel(trace: Trace, reads: readonly Access[]): Trace {
  const accesses = [...trace.accesses];
  const step = (accesses.at(-1)?.step ?? 0) + 1;
  const control = [...(trace.links.get("ctrl") ?? [])];
  const pickControl = [...(trace.links.get("pick-ctrl") ?? [])];
  const pairs = (sources: AccessSet, target: number): number[] =>
    trace.accesses.flatMap((_, read) => ((sources >> BigInt(read)) & 1n ? [read, target] : []));
  for (const { site, address, size } of reads) {
    const access = accesses.length;
    const value = { kind: "read", bits: size * 8, access } as const;
    accesses.push({ kind: "write", tags: [], step, site, address, size, value });
    control.push(...pairs(trace.control, access));
    pickControl.push(...pairs(trace.pickControl, access));
  }
  return { ...trace, accesses, links: new Map(trace.links).set("ctrl", control).set("pick-ctrl", pickControl) };
}
