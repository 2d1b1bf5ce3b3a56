import { NONE } from "../../model/events.js";
import type { Projection } from "./projection.js";
import { type Content, contentAt, runsOf, type Trace } from "./trace.js";

/** What one instruction does to memory, all at once. */
interface Turn {
  readonly reads: readonly (readonly [cell: number, content: Content])[];
  readonly writes: readonly (readonly [cell: number, content: Content])[];
  /** The cells that no other thread may write from after this turn until after the next: those of open exclusives. */
  readonly reserved: readonly number[];
}

/** How many more states the searches for interleavings may visit. */
export interface Budget {
  states: number;
}

function turnsOf({ trace, events }: Projection): Turn[][] {
  const accesses = events.filter((event) => trace.events[event].cell !== NONE);
  const kept = new Set(accesses);
  const exclusives = trace.links.lxsx.filter((pair) => pair.every((event) => kept.has(event)));
  const atomicWrites = new Set(trace.links.amo.map(([, write]) => write));
  const accessOf = (event: number): number => trace.events[event].access - Number(atomicWrites.has(event));
  return runsOf(accesses, (event) => trace.events[event].thread).map((own) =>
    runsOf(own, accessOf).map((parts): Turn => {
      const [reads, writes] = (["read", "write"] as const).map((kind) =>
        parts.flatMap((event) =>
          trace.events[event].kind === kind ? [[trace.events[event].cell, contentAt(trace, event)] as const] : [],
        ),
      );
      const last = parts[parts.length - 1];
      const open = exclusives.filter(([read, write]) => read <= last && last < write);
      return { reads, writes, reserved: open.map(([read]) => trace.events[read].cell) };
    }),
  );
}

/**
 * Whether the threads could take turns at one memory, and yet read the same values and leave the same at the end. If
 * not, those values show reordering, whichever write each came from. When the budget is spent, the answer is yes.
 */
export function hasInterleaving(projection: Projection, budget: Budget): boolean {
  const threads = turnsOf(projection);
  const cells = [...projection.cells];
  const visited = new Set<string>();
  const stack = [{ next: threads.map(() => 0), memory: new Map(cells.map(([cell, { initial }]) => [cell, initial])) }];
  budget.states -= projection.events.length;
  for (let state = stack.pop(); state; state = stack.pop()) {
    const { next, memory } = state;
    const canRead = (turn: Turn | undefined): turn is Turn =>
      turn?.reads.every(([cell, content]) => memory.get(cell) === content) === true;
    // A plain read that can go now loses nothing by going.
    for (const [i, turns] of threads.entries()) {
      const isPlain = ({ writes, reserved }: Turn): boolean => writes.length + reserved.length === 0;
      while (canRead(turns[next[i]]) && isPlain(turns[next[i]])) next[i]++;
    }
    const key = `${next} ${[...memory.values()]}`;
    if (visited.has(key)) continue;
    visited.add(key);
    if (--budget.states < 0) return true;
    const isOver = threads.every((turns, i) => next[i] === turns.length);
    if (isOver && cells.every(([cell, { final }]) => memory.get(cell) === final)) return true;
    for (const [i, turns] of threads.entries()) {
      const turn = turns[next[i]];
      const isReserved = (cell: number): boolean =>
        threads.some((others, j) => j !== i && others[next[j] - 1]?.reserved.includes(cell));
      if (!canRead(turn) || turn.writes.some(([cell]) => isReserved(cell))) continue;
      stack.push({ next: next.with(i, next[i] + 1), memory: new Map([...memory, ...turn.writes]) });
    }
  }
  return false;
}

/** All the events in an order in which they could happen one by one, with few changes of thread; if there is one. */
export function orderInTime({ events, cells }: Trace): number[] | undefined {
  const before = events.map(({ source }) => (source === NONE ? [] : [source]));
  for (const { writes } of cells)
    for (const [i, write] of writes.entries()) if (i > 0) before[write].push(writes[i - 1]);
  for (const [read, { kind, cell, source }] of events.entries()) {
    const { writes = [] } = kind === "read" ? cells[cell] : {};
    before[writes[writes.indexOf(source) + 1]]?.push(read);
  }
  const instructions = runsOf([...events.keys()], (event) => `${events[event].thread} ${events[event].step}`);
  const threads = runsOf(instructions, ([first]) => events[first].thread);
  const done = new Set<number>();
  const isReady = (parts: readonly number[]): boolean =>
    parts.every((event) => before[event].every((other) => done.has(other) || parts.includes(other)));
  for (let size = -1; size < done.size; ) {
    size = done.size;
    for (const own of threads)
      while (own.length > 0 && isReady(own[0])) for (const event of own.shift() ?? []) done.add(event);
  }
  return done.size === events.length ? [...done] : undefined;
}
