import { plainError } from "../../litmus/diagnostic.js";
import { type ByteRange, overlap } from "../cycles/cycle.js";
import type { PlannedAccess, TestPlan } from "../cycles/plan.js";
import { LOCATION_BYTES } from "./sizes.js";
import type { AArch64Access, Order } from "./vocabulary.js";

/** ADD takes an immediate of this many bits. */
const VALUE_BITS = 12;
const BYTE_BITS = 8;
const WORD_BYTES = 4;

export interface History {
  /** What the location holds at first, and after each write in coherence order. */
  readonly values: readonly bigint[];
  /** Whether it takes a core that reads them in turn to show that the writes fall in that order. */
  readonly needsObserver: boolean;
  /**
   * `word`: an int. `first-word`: an array of two for the sake of a pair, and the values are its first element's.
   * `words`: an array of two, both in use. `bytes`: eight bytes, accessed in several sizes.
   */
  readonly layout: "word" | "first-word" | "words" | "bytes";
}

type Write = PlannedAccess<AArch64Access, Order>;

export function historyOf({ threads, ambiguous }: TestPlan<AArch64Access, Order>, location: string): History {
  const accesses: Write[] = [];
  for (const thread of threads) for (const access of thread) if (access.location === location) accesses.push(access);
  const writes = accesses
    .filter((access) => access.writes !== undefined)
    .sort((a, b) => Number(a.writes) - Number(b.writes));
  // Two updates that drop their results, such as STADD, leave the same value in either order.
  const commute = writes.filter(({ kind }) => kind.discards).length > 1;
  const needsBits = commute || writes.some(({ kind }) => ["set", "clr", "eor"].includes(kind.update?.operation ?? ""));
  const marks = (bits: number): bigint[] =>
    needsBits ? bitValues(writes, location, bits) : [0n, ...writes.map((_, i) => BigInt(i + 1))];
  if (accesses.every(({ kind }) => kind.resized === undefined)) {
    return {
      values: marks(VALUE_BITS),
      needsObserver: commute || ambiguous.includes(location),
      layout: accesses.some(({ kind }) => kind.pair) ? "first-word" : "word",
    };
  }
  const inWords = accesses.every(({ kind }) => kind.pair || kind.bytes.size === WORD_BYTES);
  const unit = inWords ? WORD_BYTES : Math.min(...accesses.map(({ kind }) => Math.min(kind.bytes.size, WORD_BYTES)));
  if (writes.length >= 2 ** BYTE_BITS) throw tooManyWrites(location, 2 ** BYTE_BITS - 1);
  return {
    values: valuesInParts(writes, marks(BYTE_BITS), unit),
    needsObserver: commute || !finalStateShowsOrder(writes),
    layout: inWords ? "words" : "bytes",
  };
}

/** The part of a location's value that lies in these bytes. */
export function valueIn(value: bigint, { offset, size }: ByteRange): bigint {
  if (offset === 0 && value < 256n) return value;
  return BigInt.asUintN(size * BYTE_BITS, value >> BigInt(offset * BYTE_BITS));
}

/** Each write puts its mark in each `unit` of bytes that it covers. One that sets or clears bits changes only its own. */
function valuesInParts(writes: readonly Write[], marks: readonly bigint[], unit: number): bigint[] {
  const states = [Array.from({ length: LOCATION_BYTES / unit }, () => marks[0])];
  for (const [i, { kind, reads = 0 }] of writes.entries()) {
    const keepsBits = ["set", "clr"].includes(kind.update?.operation ?? "");
    states.push(
      states[i].map((part, at) => {
        if (!overlap(kind, { bytes: { offset: at * unit, size: unit } })) return part;
        return keepsBits ? states[reads][at] ^ (1n << BigInt(i)) : marks[i + 1];
      }),
    );
  }
  return states.map((parts) => parts.reduce((sum, part, i) => sum | (part << BigInt(i * unit * BYTE_BITS)), 0n));
}

/** Of each two writes that overlap, the later must be the last at some byte that they share. */
function finalStateShowsOrder(writes: readonly Write[]): boolean {
  const covers = ({ kind }: Write, offset: number): boolean => overlap(kind, { bytes: { offset, size: 1 } });
  const last = Array.from({ length: LOCATION_BYTES }, (_, offset) => writes.findLast((each) => covers(each, offset)));
  return writes.every((later, i) =>
    writes
      .slice(0, i)
      .filter((earlier) => overlap(earlier.kind, later.kind))
      .every((earlier) => last.some((write, offset) => write === later && covers(earlier, offset))),
  );
}

/** Gives each write a bit of its own to set or clear, so that a value tells which writes it has been through. */
function bitValues(writes: readonly Write[], location: string, bits: number): bigint[] {
  if (writes.length > bits) throw tooManyWrites(location, bits);
  const initial = writes.reduce((bits, { kind }, i) => (kind.update?.operation === "clr" ? bits | (1 << i) : bits), 0);
  const values = [initial];
  for (const [i, { kind, reads = 0 }] of writes.entries()) {
    const replaces = kind.update === undefined || ["swap", "cas", "exclusive"].includes(kind.update.operation);
    values.push((replaces ? initial : values[reads]) ^ (1 << i));
  }
  return values.map(BigInt);
}

function tooManyWrites(location: string, most: number): Error {
  return plainError(`with these accesses, ${location} can be written ${most} times at most`, "unsupported");
}
