import type { AccessSet } from "../value.js";
import type { Access, Trace } from "./trace.js";

/**
 * With load buffering, a loop may go on only because of what its own core writes later, and a cut path has lost those
 * writes. So each cut path gains a write of an unknown value to every place that its core writes on any path. They
 * depend on the path's branches, which in most tests is enough for a model to rule out that they help.
 */
export function withSequels(tracesByCore: readonly (readonly Trace[])[]): Trace[][] {
  return tracesByCore.map((traces) => {
    const writes = new Map<string, Access>();
    for (const { accesses } of traces) {
      for (const access of accesses)
        if (access.kind === "write") writes.set(`${access.address} ${access.size}`, access);
    }
    return traces.map((trace) => (trace.ending === "cut" ? withSequel(trace, [...writes.values()]) : trace));
  });
}

function withSequel(trace: Trace, writes: readonly Access[]): Trace {
  const accesses = [...trace.accesses];
  const step = (accesses.at(-1)?.step ?? 0) + 1;
  const control = [...(trace.links.get("ctrl") ?? [])];
  const pickControl = [...(trace.links.get("pick-ctrl") ?? [])];
  const pairs = (sources: AccessSet, target: number): number[] =>
    trace.accesses.flatMap((_, read) => ((sources >> BigInt(read)) & 1n ? [read, target] : []));
  for (const write of writes) {
    const access = accesses.length;
    accesses.push({ ...write, tags: [], step, value: { kind: "read", bits: write.size * 8, access } });
    control.push(...pairs(trace.control, access));
    pickControl.push(...pairs(trace.pickControl, access));
  }
  return { ...trace, accesses, links: new Map(trace.links).set("ctrl", control).set("pick-ctrl", pickControl) };
}
