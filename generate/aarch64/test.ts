import { printTable } from "../../litmus/print.js";
import type { Cycle } from "../cycles/cycle.js";
import { cycleName, normalise } from "../cycles/name.js";
import { type PlannedAccess, planOf, type TestPlan } from "../cycles/plan.js";
import { printCycle } from "./edges.js";
import { resized } from "./sizes.js";
import { spell, ThreadWriter } from "./thread.js";
import { type History, historyOf, valueIn } from "./values.js";
import { type AArch64Access, LOADS, type Order } from "./vocabulary.js";

export interface GeneratedTest {
  readonly name: string;
  /** In diy7's edge names. */
  readonly cycle: string;
  /** A litmus file whose condition holds only in executions that have the cycle. */
  readonly text: string;
}

export function testOf(cycle: Cycle<AArch64Access, Order>, name: string = cycleName(cycle)): GeneratedTest {
  const edges = printCycle(normalise(cycle));
  return { name, cycle: edges, text: textOf(planOf(cycle), name, edges) };
}

export function textOf(plan: TestPlan<AArch64Access, Order>, name: string, description: string): string {
  const histories = new Map<string, History>();
  const threads = [...plan.threads];
  const declarations: string[] = [];
  for (const location of plan.locations) {
    const history = historyOf(plan, location);
    histories.set(location, history);
    declarations.push(...declaration(location, history));
    if (history.needsObserver) threads.push(observer(location, history));
  }
  const writers = threads.map((thread, core) => {
    const writer = new ThreadWriter(core);
    for (const { kind, location, order, reads = 0, writes = 0 } of thread) {
      const { values, layout } = histories.get(location) as History;
      const before = valueIn(values[reads], kind.bytes);
      const after = valueIn(values[writes], kind.bytes);
      writer.add({ kind, location, order, reads: before, writes: after, usesBoth: hasParts(layout) });
    }
    return writer;
  });
  const outcome: string[] = [];
  for (const writer of writers) outcome.push(...writer.outcome);
  for (const location of plan.finals.keys()) outcome.push(...ending(location, histories.get(location) as History));
  const initial = [declarations, ...writers.map((writer) => writer.initial)].filter((entries) => entries.length > 0);
  const isMixed = threads.some((thread) =>
    thread.some(({ kind }) => !kind.pair && kind.bytes.size !== LOADS[0].bytes.size),
  );
  const lines = [
    `AArch64 ${name}`,
    `"${description}"`,
    ...(isMixed ? ["Variant=mixed"] : []),
    "{",
    ...initial.map((entries) => `  ${entries.join(" ")}`),
    "}",
    ...printTable(writers.map((writer) => writer.code.map((line) => (line.endsWith(":") ? line : ` ${line}`)))),
    `exists (${outcome.join(" /\\ ") || "true"})`,
  ];
  return `${lines.join("\n")}\n`;
}

function hasParts(layout: History["layout"]): boolean {
  return layout === "words" || layout === "bytes";
}

/** Reads each value but the last, which the final state shows. */
function observer(location: string, { values, layout }: History): PlannedAccess<AArch64Access, Order>[] {
  const kind = hasParts(layout) ? resized(LOADS[0], "q0") : LOADS[0];
  return values.slice(2).map((_, i) => ({ kind, location, reads: i + 1 }));
}

function wordsOf(value: bigint): bigint[] {
  return [0, 4].map((offset) => valueIn(value, { offset, size: 4 }));
}

function declaration(location: string, { values, layout }: History): string[] {
  if (layout === "bytes") return [`uint64_t ${location}=${spell(values[0])};`];
  if (layout !== "word") return [`int ${location}[2]={${wordsOf(values[0]).join()}};`];
  return values[0] === 0n ? [] : [`${location}=${values[0]};`];
}

function ending(location: string, { values, layout }: History): string[] {
  const last = values[values.length - 1];
  if (layout === "word" || layout === "bytes") return [`${location}=${spell(last)}`];
  return wordsOf(last)
    .slice(0, layout === "words" ? 2 : 1)
    .map((word, i) => `${location}[${i}]=${word}`);
}
