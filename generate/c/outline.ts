import { failureOrderOf } from "../../litmus/c/operation.js";
import type { MemoryOrder } from "../../litmus/c/syntax.js";
import { integerType, printType } from "../../litmus/c/types.js";
import type { Source } from "../../litmus/diagnostic.js";
import type { AccessKind, OrderKind } from "../cycles/cycle.js";
import type { PlannedAccess, TestPlan } from "../cycles/plan.js";

export interface CAccessKind extends AccessKind {
  readonly operation: "load" | "store" | "exchange" | "fetch_add" | "compare_exchange";
  readonly order: MemoryOrder;
  readonly width: number;
}

export interface CFence extends OrderKind {
  /** Absent from bare program order. */
  readonly order?: MemoryOrder;
}

export type OutlineStep = PlannedAccess<CAccessKind, CFence>;

/** A generated test, before it is written. */
export interface Outline extends Pick<TestPlan<CAccessKind, CFence>, "threads" | "locations" | "finals"> {
  readonly shape: string;
}

export const SHORT_ORDERS: Readonly<Record<MemoryOrder, string>> = {
  relaxed: "rlx",
  acquire: "acq",
  release: "rel",
  acq_rel: "ar",
  seq_cst: "sc",
};

/** The test as a litmus file. It observes every location, so that a wrong value is caught as well as a wrong order. */
export function writeTest(outline: Outline): Source {
  const steps = outline.threads.flat();
  const at = (location: string): OutlineStep[] => steps.filter((step) => step.location === location);
  const cells = new Map(outline.locations.map((location) => [location, cellOfWidth(at(location)[0].kind.width)]));
  const cellOf = (location: string): Cell => cells.get(location) as Cell;
  const results: string[] = [];
  const outcome: string[] = [];
  const threads = outline.threads.map((thread, core) => {
    const parameters = outline.locations
      .filter((location) => thread.some((step) => step.location === location))
      .map((location) => `${cellOf(location).atomicType}* ${location}`);
    let locals = 0;
    const body = thread.flatMap((step) => {
      const cell = cellOf(step.location);
      const local = step.kind.role === "store" ? "" : `r${locals++}`;
      if (step.reads !== undefined && !step.kind.discards) {
        results.push(`${core}:${local}`);
        outcome.push(`${core}:${local}=${spell(cell.value(step.reads))}`);
      }
      const fence = step.order?.order ? [`atomic_thread_fence(memory_order_${step.order.order});`] : [];
      return [...fence, ...statementsFor(step, cell, local)];
    });
    return [`P${core}(${parameters.join(", ")}) {`, ...body.map((line) => `  ${line}`), "}"].join("\n");
  });
  for (const [location, last] of outline.finals) outcome.push(`${location}=${spell(cellOf(location).value(last))}`);
  const name = nameOf(outline, cells);
  const ending = `locations [${[...results, ...outline.locations].join("; ")};]\nexists (${outcome.join(" /\\ ") || "true"})`;
  return { name, text: `C ${name}\n{}\n\n${threads.join("\n\n")}\n\n${ending}\n` };
}

/** A location's type, and the numbers that stand for its first, second… value. */
interface Cell {
  readonly width: number;
  readonly type: string;
  readonly atomicType: string;
  value(index: number): bigint;
}

function cellOfWidth(width: number): Cell {
  const type = integerType(width, true);
  // Both halves of 128 bits change with every write, so that tearing shows.
  const spread = width < 128 ? 1n : (1n << 64n) + 1n;
  const value = (index: number): bigint => spread * BigInt(index);
  return { width, type: printType(type), atomicType: printType({ ...type, atomic: true }), value };
}

function spell(value: bigint): string {
  return value >> 64n === 0n ? String(value) : `0x${value.toString(16)}`;
}

function statementsFor({ kind, location, reads = 0, writes = 0 }: OutlineStep, cell: Cell, local: string): string[] {
  const { operation, order } = kind;
  const [before, after] = [cell.value(reads), cell.value(writes)];
  if (operation === "compare_exchange") {
    const orders = `memory_order_${order}, memory_order_${failureOrderOf(order)}`;
    const call = `atomic_compare_exchange_strong_explicit(${location}, &${local}, ${spell(after)}, ${orders});`;
    return [`${cell.type} ${local} = ${spell(before)};`, call];
  }
  const operand = operation === "load" ? "" : `${spell(operation === "fetch_add" ? after - before : after)}, `;
  const call = `atomic_${operation}_explicit(${location}, ${operand}memory_order_${order});`;
  return [operation === "store" || kind.discards ? call : `${cell.type} ${local} = ${call}`];
}

/** Such as `MP+Wx.rlx-F.rel-Wy.rlx+Ry.acq-Rx.rlx+y128`. */
function nameOf({ shape, threads }: Outline, cells: ReadonlyMap<string, Cell>): string {
  const nameStep = ({ kind, location, order }: OutlineStep): string => {
    const action =
      kind.role === "update" ? `${kind.operation.replace("fetch_", "").replace("compare_exchange", "cas")}.` : "";
    const letter = { load: "R", store: "W", update: "" }[kind.role];
    const fence = order?.order ? `F.${SHORT_ORDERS[order.order]}-` : "";
    return `${fence}${letter}${action}${location}.${SHORT_ORDERS[kind.order]}${kind.discards ? ".unused" : ""}`;
  };
  const widths = [...cells].flatMap(([location, { width }]) => (width === 32 ? [] : `${location}${width}`));
  return [shape, ...threads.map((thread) => thread.map(nameStep).join("-")), ...widths].join("+");
}
