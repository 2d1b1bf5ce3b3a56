import type { Execution } from "../../executor/execution.js";
import { describeEvent, eventNames, placeOf } from "./events.js";
import { BASE, Relations } from "./relations.js";

const INDENT = "  ";

/** Left out where two C calls share a line. */
export const C_BOILERPLATE = /\batomic_(?=\w+\()|_explicit(?=\()|\bmemory_order_/g;

/** Lines up the cells of each column. A row's last cell sets no width, so it may run long. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [i, cell] of row.slice(0, -1).entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  }
  return rows.map((row) => (INDENT + row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("  ")).trimEnd());
}

/** "release, in bob, in lob", from the clauses with the outermost first. */
export function clausePath(label: string, clauses: readonly string[]): string {
  const outer = clauses.at(-1) === label ? clauses.slice(0, -1) : clauses;
  return [label, ...outer.toReversed()].join(", in ");
}

/** Puts the events of one execution into words. */
export class Narrator {
  readonly execution: Execution;
  readonly relations: Relations;
  readonly names: readonly string[];

  constructor(execution: Execution) {
    this.execution = execution;
    this.relations = new Relations(execution);
    this.names = eventNames(execution);
  }

  /** Such as `b: STLR W2,[X3]`. */
  instruction(event: number): string {
    return `${this.names[event]}: ${this.execution.events[event].origin?.text ?? describeEvent(this.execution.events[event])}`;
  }

  /** The first cells of an edge's row. */
  edge({ from, to }: { readonly from: number; readonly to: number }): string[] {
    const [first, second] = [from, to].map((event) => {
      const { origin } = this.execution.events[event];
      return (origin ? `P${origin.core} ` : "") + this.instruction(event).replace(C_BOILERPLATE, "");
    });
    return [first, `-> ${second}`];
  }

  /** One line for each of the events that a core runs, with where each read has its value from. */
  events(shown: Iterable<number> = this.execution.events.keys()): string[] {
    const { events } = this.execution;
    const writers = new Map(this.execution.edges(BASE.rf).map(([write, read]) => [read, write]));
    const rows = [...new Set(shown)]
      .sort((a, b) => a - b)
      .flatMap((index) => {
        const { origin } = events[index];
        const writer = writers.get(index);
        const source = writer === undefined ? "" : `, from ${this.writer(writer)}`;
        return origin ? [[`P${origin.core} ${this.instruction(index)}`, describeEvent(events[index]) + source]] : [];
      });
    return table(rows);
  }

  /** What an edge of `rf`, `co` or `fr` means, if the pair is one. */
  communication(from: number, to: number): string | undefined {
    const [first, second] = [this.names[from], this.names[to]];
    if (this.relations.holds(BASE.rf, from, to)) return `${second} reads what ${first} wrote`;
    if (this.relations.holds(BASE.co, from, to)) return `${second} overwrites ${first}`;
    if (this.relations.holds(BASE.fr, from, to)) return `${first} reads an older value than ${second} writes`;
    return undefined;
  }

  /** The writes to each place that a core writes, from first to last. */
  coherenceOrders(): { readonly place: string; readonly writes: readonly number[] }[] {
    const later = (write: number): ReadonlySet<number> => this.relations.successors(BASE.co, write);
    return this.execution.events.flatMap(({ origin, access }, initial) => {
      if (origin || !access || later(initial).size === 0) return [];
      const writes = [initial, ...later(initial)].sort((a, b) => later(b).size - later(a).size);
      return [{ place: placeOf(access), writes }];
    });
  }

  private writer(write: number): string {
    return this.execution.events[write].origin ? this.names[write] : "the initial state";
  }
}
