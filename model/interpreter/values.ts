import type { Meaning, Primitive, Scope, Unit } from "../cat/meaning.js";
import type { CatExpression, CatStatement, Pattern } from "../cat/syntax.js";
import { membersOf } from "../events.js";

/** For each event, a bit for each event that it is related to. */
export type Rows = readonly bigint[];

/** What a cat expression stands for on one execution. Every empty set and relation is `NO_VALUES`. */
export type CatValue =
  | { readonly kind: "event"; readonly event: number }
  | { readonly kind: "set"; readonly events: bigint }
  | { readonly kind: "relation"; readonly rows: Rows }
  /** A set of anything but events and pairs of them, with each member once. */
  | { readonly kind: "values"; readonly members: readonly CatValue[] }
  | { readonly kind: "tuple"; readonly parts: readonly CatValue[] }
  | { readonly kind: "tag"; readonly name: string }
  | { readonly kind: "primitive"; readonly name: Primitive }
  | Closure<"function", CatExpression>
  | Closure<"procedure", readonly CatStatement[]>;

interface Closure<Kind, Body> {
  readonly kind: Kind;
  readonly pattern: Pattern;
  readonly body: Body;
  readonly frame: Frame;
}

/** The names that were bound while interpreting, around those that the model had when it was compiled. */
export interface Frame {
  readonly values: ReadonlyMap<string, CatValue>;
  readonly outer?: Frame;
  readonly scope: Scope;
  readonly unit: Unit;
}

/** An execution, as an interpreted model sees it. */
export interface World {
  readonly size: number;
  valueOf(term: Extract<Meaning, { sort: string }>): CatValue;
  /** What an access reads or writes, as a number that is equal only for equal values. */
  contentOf(event: number): number | undefined;
}

/** A value is not of the kind that its use needs, or is too large. The interpreter adds the place. */
export class Misuse extends Error {}

export const NO_VALUES: CatValue = { kind: "values", members: [] };

export const bit = (event: number): bigint => 1n << BigInt(event);

export function setValue(events: bigint): CatValue {
  return events === 0n ? NO_VALUES : { kind: "set", events };
}

export function relationValue(rows: Rows): CatValue {
  return rows.every((row) => row === 0n) ? NO_VALUES : { kind: "relation", rows };
}

export function describe(value: CatValue): string {
  if (value === NO_VALUES) return "empty";
  if (value.kind === "values") return "a set of values";
  if (value.kind === "tuple") return `a tuple of ${value.parts.length}`;
  return value.kind === "event" ? "an event" : `a ${value.kind === "primitive" ? "function" : value.kind}`;
}

export function isPair(value: CatValue): boolean {
  return value.kind === "tuple" && value.parts.length === 2 && value.parts.every(({ kind }) => kind === "event");
}

/** As in herd7, an event passes for the set that holds it, and a pair for the relation. */
export function eventsIn(value: CatValue): bigint {
  if (value.kind === "set") return value.events;
  if (value.kind === "event") return bit(value.event);
  if (value !== NO_VALUES) throw new Misuse(`a set of events is needed here, but this is ${describe(value)}`);
  return 0n;
}

export function rowsIn(value: CatValue, size: number): Rows {
  if (value.kind === "relation") return value.rows;
  if (isPair(value)) return rowsIn(setOf([value], size), size);
  if (value !== NO_VALUES) throw new Misuse(`a relation is needed here, but this is ${describe(value)}`);
  return new Array(size).fill(0n);
}

export function partsIn(value: CatValue, count: number): readonly CatValue[] {
  if (value.kind === "tuple" && value.parts.length === count) return value.parts;
  throw new Misuse(`a tuple of ${count} is needed here, but this is ${describe(value)}`);
}

export function membersIn(value: CatValue): readonly CatValue[] {
  const event = (index: number): CatValue => ({ kind: "event", event: index });
  if (value.kind === "values") return value.members;
  if (value.kind === "set") return membersOf(value.events).map(event);
  if (value.kind !== "relation") throw new Misuse(`a set is needed here, but this is ${describe(value)}`);
  return value.rows.flatMap((row, from) =>
    membersOf(row).map((to): CatValue => ({ kind: "tuple", parts: [event(from), event(to)] })),
  );
}

/** A set of events, a relation, or else a set of values. */
export function setOf(members: readonly CatValue[], size: number): CatValue {
  if (members.every(({ kind }) => kind === "event"))
    return setValue(members.reduce((all, one) => all | eventsIn(one), 0n));
  if (!members.every(isPair))
    return { kind: "values", members: [...new Map(members.map((member) => [keyOf(member), member])).values()] };
  const rows: bigint[] = new Array(size).fill(0n);
  for (const [from, to] of members.map((pair) => partsIn(pair, 2))) rows[membersOf(eventsIn(from))[0]] |= eventsIn(to);
  return relationValue(rows);
}

const keys = new WeakMap<CatValue, string>();

/** Equal for equal values. */
export function keyOf(value: CatValue): string {
  const key = keys.get(value) ?? `${value.kind}(${spell(value)})`;
  keys.set(value, key);
  return key;
}

function spell(value: CatValue): string {
  switch (value.kind) {
    case "event":
      return `${value.event}`;
    case "set":
      return value.events.toString(32);
    case "relation":
      return value.rows.map((row) => row.toString(32)).join();
    case "values":
      return value.members.map(keyOf).sort().join();
    case "tuple":
      return value.parts.map(keyOf).join();
    case "tag":
      return value.name;
    default:
      throw new Misuse("functions cannot be compared, or put in a set");
  }
}
