import type { Cycle } from "../cycles/cycle.js";
import { shapeName } from "../cycles/name.js";
import { type PlannedAccess, planOf } from "../cycles/plan.js";
import type { AArch64Access, Order } from "./vocabulary.js";

const SHAPES: Readonly<Record<string, string>> = {
  MP: "message passing",
  SB: "store buffering",
  LB: "load buffering",
  WRC: "write-to-read causality",
  RWC: "read-to-write causality",
  IRIW: "independent reads of independent writes",
};
const OPERANDS = { address: "an address", value: "a data", comparison: "a comparison", branch: "a control" };

/** What a test's name stands for, core by core. A load is left unnamed, since each column of a table has its own. */
export function describeCycle(cycle: Cycle<AArch64Access, Order>): string {
  const shape = SHAPES[shapeName(cycle)];
  const cores = planOf(cycle).threads.map(
    (thread, core) =>
      `P${core}: ${thread.map((each) => describeOrder(each.order) + describeAccess(each)).join(", then ")}`,
  );
  return `${[...(shape === undefined ? [] : [shape]), ...cores].join("; ")}.`;
}

function describeAccess({ kind, location }: PlannedAccess<AArch64Access, Order>): string {
  const { offset, size } = kind.bytes;
  const part = size === 1 ? `byte ${offset}` : `bytes ${offset} to ${offset + size - 1}`;
  const place = kind.resized ? `${part} of ${location}` : location;
  if (kind.role === "load") return `load ${place}`;
  if (kind.update?.operation !== "exclusive") return `${kind.mnemonic} ${kind.role === "store" ? "to" : "on"} ${place}`;
  const [load, store] = [kind.annotation[0] === "A" ? "LDAXR" : "LDXR", kind.annotation[1] === "L" ? "STLXR" : "STXR"];
  return `${load}${kind.update.storesBetween ? ", STR" : ""} and ${store} on ${place}`;
}

function describeOrder(order: Order | undefined): string {
  const dependency = order?.through && `${OPERANDS[order.through]} dependency${order.picked ? " through CSEL" : ""}`;
  const between = [dependency, order?.barrier].filter(Boolean).join(" and ");
  return between === "" ? "" : `${between}, then `;
}
