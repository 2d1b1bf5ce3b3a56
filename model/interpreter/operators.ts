// Cat's operators and primitives, on the values of one execution.
import type { Primitive } from "../cat/meaning.js";
import type { AffixOperator, InfixOperator } from "../cat/syntax.js";
import { membersOf, span } from "../events.js";
import {
  bit,
  type CatValue,
  eventsIn,
  isPair,
  keyOf,
  Misuse,
  membersIn,
  NO_VALUES,
  partsIn,
  type Rows,
  relationValue,
  rowsIn,
  setOf,
  setValue,
  type World,
} from "./values.js";

const BITWISE = {
  "|": (a: bigint, b: bigint) => a | b,
  "&": (a: bigint, b: bigint) => a & b,
  "\\": (a: bigint, b: bigint) => a & ~b,
};

const rowsBy = (size: number, rowOf: (event: number) => bigint): bigint[] =>
  Array.from({ length: size }, (_, i) => rowOf(i));
const image = (events: bigint, rows: Rows): bigint => membersOf(events).reduce((all, event) => all | rows[event], 0n);
const isRelation = (value: CatValue): boolean => value.kind === "relation" || isPair(value);
const pairs = (from: bigint, to: bigint, size: number): Rows => rowsBy(size, (i) => (from & bit(i) ? to : 0n));

function inverse(rows: Rows): Rows {
  const turned = rows.map(() => 0n);
  for (const [from, row] of rows.entries()) for (const to of membersOf(row)) turned[to] |= bit(from);
  return turned;
}

export function closure(rows: Rows): Rows {
  const closed = [...rows];
  for (let middle = 0; middle < closed.length; middle++) {
    const mask = closed[middle] && bit(middle);
    for (let from = 0; mask && from < closed.length; from++) if (closed[from] & mask) closed[from] |= closed[middle];
  }
  return closed;
}

export function loopsIn(rows: Rows): bigint {
  return rows.reduce((all, row, event) => all | (row & bit(event)), 0n);
}

export function affix(operator: AffixOperator, value: CatValue, size: number): CatValue {
  const all = span(0, size);
  if (operator === "[]") return relationValue(rowsBy(size, (i) => eventsIn(value) & bit(i)));
  if (operator === "~" && !isRelation(value)) return setValue(all & ~eventsIn(value));
  const rows = rowsIn(value, size);
  if (operator === "~") return relationValue(rows.map((row) => all & ~row));
  if (operator === "^-1") return relationValue(inverse(rows));
  const reached = operator === "?" ? rows : closure(rows);
  return relationValue(operator === "+" ? reached : reached.map((row, i) => row | bit(i)));
}

export function infix(operator: InfixOperator, left: CatValue, right: CatValue, size: number): CatValue {
  if (operator === "*") return relationValue(pairs(eventsIn(left), eventsIn(right), size));
  // `_` and `~0` are all events, or beside a relation all pairs.
  const asRows = (value: CatValue): Rows =>
    value.kind === "set" && value.events === span(0, size)
      ? pairs(value.events, value.events, size)
      : rowsIn(value, size);
  if (operator === ";" || isRelation(left) || isRelation(right)) {
    const other = asRows(right);
    return relationValue(
      asRows(left).map((row, i) => (operator === ";" ? image(row, other) : BITWISE[operator](row, other[i]))),
    );
  }
  if ([left, right].every((value) => value === NO_VALUES || value.kind !== "values"))
    return setValue(BITWISE[operator](eventsIn(left), eventsIn(right)));
  if (operator === "|") return setOf([...membersIn(left), ...membersIn(right)], size);
  const others = new Set(membersIn(right).map(keyOf));
  return setOf(
    membersIn(left).filter((member) => others.has(keyOf(member)) === (operator === "&")),
    size,
  );
}

/** `spend` is told of each order that is built, and may throw. */
export function primitive(name: Primitive, argument: CatValue, world: World, spend: () => void): CatValue {
  const { size } = world;
  const rowsOf = (value: CatValue): Rows => rowsIn(value, size);
  switch (name) {
    case "domain":
      return setValue(image(span(0, size), inverse(rowsOf(argument))));
    case "range":
      return setValue(image(span(0, size), rowsOf(argument)));
    case "classes": {
      const rows = rowsOf(argument);
      const linked = closure(inverse(rows).map((row, i) => row | rows[i]));
      return setOf(linked.filter(Boolean).map(setValue), size);
    }
    case "classes-loc":
      return setOf(byLocation(eventsIn(argument), world).map(setValue), size);
    case "linearisations":
    case "generate_orders": {
      const [events, order] = partsIn(argument, 2);
      const groups = name === "linearisations" ? [eventsIn(events)] : byLocation(eventsIn(events), world);
      const predecessors = inverse(rowsOf(order));
      const extended = (orders: Rows[], group: bigint): Rows[] =>
        orders.flatMap((rows) => linearisations(group, predecessors, rows, spend));
      return setOf(groups.reduce(extended, [rowsOf(NO_VALUES)]).map(relationValue), size);
    }
    case "bisimulation": {
      const [steps, bound] = partsIn(argument, 2).map(rowsOf);
      return relationValue(bisimulation(steps, bound));
    }
    case "different-values": {
      const differs = (a: number, b: number): boolean =>
        world.contentOf(a) === undefined || world.contentOf(a) !== world.contentOf(b);
      const kept = (row: bigint, from: number): bigint =>
        membersOf(row).reduce((all, to) => (differs(from, to) ? all | bit(to) : all), 0n);
      return relationValue(rowsOf(argument).map(kept));
    }
  }
}

function byLocation(events: bigint, world: World): bigint[] {
  const rows = rowsIn(world.valueOf(LOCATION), world.size);
  const classes = membersOf(events).map((event) => rows[event] & events);
  if (classes.includes(0n)) throw new Misuse("these events cannot be grouped by location, since one has none");
  return [...new Set(classes)];
}

const LOCATION = { op: "base", sort: "relation", name: "loc" } as const;

/** Adds to `rows` each total order of the events that keeps their predecessors before them. */
function linearisations(events: bigint, predecessors: Rows, rows: Rows, spend: () => void): Rows[] {
  spend();
  if (events === 0n) return [rows];
  return membersOf(events)
    .filter((first) => (predecessors[first] & events) === 0n)
    .flatMap((first) => {
      const rest = events & ~bit(first);
      return linearisations(rest, predecessors, rows.with(first, rows[first] | rest), spend);
    });
}

/** The greatest part of `bound` in which each step from either of two related events is matched by one from the other. */
function bisimulation(steps: Rows, bound: Rows): Rows {
  const matches = (a: number, b: number): boolean => (steps[a] & ~image(steps[b], bound)) === 0n;
  const next = bound.map((row, a) =>
    membersOf(row).reduce((all, b) => (a === b || (matches(a, b) && matches(b, a)) ? all | bit(b) : all), 0n),
  );
  return next.every((row, i) => row === bound[i]) ? bound : bisimulation(steps, next);
}
