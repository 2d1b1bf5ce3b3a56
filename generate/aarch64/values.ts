import { plainError } from "../../litmus/diagnostic.js";
import type { Plan, PlannedAccess } from "../cycles/plan.js";
import type { Access, Order } from "./vocabulary.js";

/** ADD takes an immediate of this many bits. */
const VALUE_BITS = 12;

export interface History {
  /** What the location holds at first, and after each write in coherence order. */
  readonly values: readonly number[];
  /** Whether it takes a core that reads them in turn to show that the writes fall in that order. */
  readonly needsObserver: boolean;
  /** Some pair accesses it, so it is an array of two. */
  readonly wide: boolean;
}

export function historyOf({ threads, ambiguous }: Plan<Access, Order>, location: string): History {
  const accesses = threads.flat().filter((access) => access.location === location);
  const writes = accesses
    .filter((access) => access.writes !== undefined)
    .sort((a, b) => Number(a.writes) - Number(b.writes));
  // Two updates that drop their results, such as STADD, leave the same value in either order.
  const commute = writes.filter(({ kind }) => kind.discards).length > 1;
  const needsBits = commute || writes.some(({ kind }) => ["set", "clr", "eor"].includes(kind.update?.operation ?? ""));
  return {
    values: needsBits ? bitValues(writes, location) : [0, ...writes.map((_, i) => i + 1)],
    needsObserver: commute || ambiguous.includes(location),
    wide: accesses.some(({ kind }) => kind.pair),
  };
}

/** Gives each write a bit of its own to set or clear, so that a value tells which writes it has been through. */
function bitValues(writes: readonly PlannedAccess<Access, Order>[], location: string): number[] {
  if (writes.length > VALUE_BITS) {
    throw plainError(`with these atomics, ${location} can be written ${VALUE_BITS} times at most`, "unsupported");
  }
  const initial = writes.reduce((bits, { kind }, i) => (kind.update?.operation === "clr" ? bits | (1 << i) : bits), 0);
  const values = [initial];
  for (const [i, { kind, reads = 0 }] of writes.entries()) {
    const replaces = kind.update === undefined || ["swap", "cas", "exclusive"].includes(kind.update.operation);
    values.push((replaces ? initial : values[reads]) ^ (1 << i));
  }
  return values;
}
