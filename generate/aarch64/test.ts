import { printTable } from "../../litmus/print.js";
import type { Cycle } from "../cycles/cycle.js";
import { cycleName, normalise } from "../cycles/name.js";
import { type PlannedAccess, planOf } from "../cycles/plan.js";
import { printCycle } from "./edges.js";
import { ThreadWriter } from "./thread.js";
import { type History, historyOf } from "./values.js";
import { type Access, LOADS, type Order } from "./vocabulary.js";

export interface GeneratedTest {
  readonly name: string;
  /** In diy7's edge names. */
  readonly cycle: string;
  /** A litmus file whose condition holds only in executions that have the cycle. */
  readonly text: string;
}

export function testOf(cycle: Cycle<Access, Order>, name: string = cycleName(cycle)): GeneratedTest {
  const plan = planOf(cycle);
  const histories = new Map(plan.locations.map((location) => [location, historyOf(plan, location)]));
  const valueAt = (location: string, index = 0): number => (histories.get(location) as History).values[index];
  const observers = [...histories].flatMap(([location, history]) =>
    history.needsObserver ? [observer(location, history)] : [],
  );
  const writers = [...plan.threads, ...observers].map((thread, core) => {
    const writer = new ThreadWriter(core);
    for (const access of thread) {
      const { location, reads, writes } = access;
      writer.add({ ...access, reads: valueAt(location, reads), writes: valueAt(location, writes) });
    }
    return writer;
  });
  const finals = [...plan.finals].map(
    ([location, last]) => `${location}${histories.get(location)?.wide ? "[0]" : ""}=${valueAt(location, last)}`,
  );
  const initial = [[...histories].flatMap(declaration), ...writers.map((writer) => writer.initial)];
  const edges = printCycle(normalise(cycle));
  const lines = [
    `AArch64 ${name}`,
    `"${edges}"`,
    "{",
    ...initial.flatMap((entries) => (entries.length === 0 ? [] : [`  ${entries.join(" ")}`])),
    "}",
    ...printTable(writers.map((writer) => writer.code.map((line) => (line.endsWith(":") ? line : ` ${line}`)))),
    `exists (${[...writers.flatMap((writer) => writer.outcome), ...finals].join(" /\\ ") || "true"})`,
  ];
  return { name, cycle: edges, text: `${lines.join("\n")}\n` };
}

/** Reads each value but the last, which the final state shows. */
function observer(location: string, { values }: History): PlannedAccess<Access, Order>[] {
  return values.slice(2).map((_, i) => ({ kind: LOADS[0], location, reads: i + 1 }));
}

function declaration([location, { values, wide }]: [string, History]): string[] {
  if (wide) return [`int ${location}[2]={${values[0]},0};`];
  return values[0] === 0 ? [] : [`${location}=${values[0]};`];
}
