import { CO, FR } from "../../model/check/plan.js";
import { NONE } from "../../model/events.js";
import type { Findings } from "../paths/findings.js";
import { goesOn } from "../paths/path.js";
import { UNRESOLVED } from "../paths/recording.js";
import type { ExecutionGraph, GraphEvent, Thread } from "./graph.js";
import { canStep, isOwnWrite, Waits } from "./waits.js";

/** Options of a read, beside the positions in co of the writes that it may take. */
export const WAIT = 2 ** 29;
/** To take the last write in co after all, which only a hang can justify. */
export const STOP_WAITING = WAIT + 1;

/** A node of the search tree. */
export class Decision {
  /** The index of the option that is being explored. */
  taken = -1;
  /** Symmetric threads decide one after another: this is the thread's number among them, from 1... */
  rank = 1;
  /** ...and how many of them, up to this one, have taken the same option as it has. */
  alike = 1;
  /** Whether its read may wait though it has met no rival. */
  waitsAnyway = false;
  /** What `Rivals` had counted when the first option was taken. */
  writesBefore = 0;
  endsBefore = 0;
  /** How many executions each one below stands for. */
  weight = 1n;
  /** How many decisions down to this one have had several options. */
  depth = 0;
  parent: Decision | undefined = undefined;
  /** Where its marks begin and end. */
  marks = 0;
  marksEnd = 0;

  constructor(
    readonly thread: Thread,
    /** A read that needs a write, or a write that needs a place. With neither, the thread's path needs an answer. */
    readonly event: GraphEvent | undefined,
    /** In ascending order, except that a read which seeks rivals has the last write first. */
    readonly options: readonly number[],
  ) {}
}

/** There is nothing left to decide; or all that could come next lies beyond a cut. */
export type Leaf = "complete" | "beyond-cut";

/** Whether the execution goes no further, unless to a hang. */
export function isEnd(next: Decision | Leaf): boolean {
  return typeof next === "string" || (next.options[0] ?? STOP_WAITING) === STOP_WAITING;
}

const BOTH = [0, 1];
const FIRST = [0];

/**
 * Picks what to decide next. Any order would find each execution once; this one keeps dead ends few. Writes go before
 * reads, a thread runs on while it can, and a thread with a waiting read stands still until nothing else can move.
 */
export class Scheduler {
  private readonly graph: ExecutionGraph;
  private readonly findings: Findings;
  private readonly waits: Waits;
  private readonly causalOrder: number;
  /** Whether the last standstill was the plainest kind, at which no write at all can come. */
  private isAllHeld = false;

  constructor(graph: ExecutionGraph, findings: Findings, causalOrder: number) {
    this.causalOrder = causalOrder;
    this.graph = graph;
    this.findings = findings;
    this.waits = new Waits(graph);
  }

  /** `favoured` is the number of a thread to run now if it can. */
  next(last: Decision | undefined, favoured?: number): Decision | Leaf {
    this.isAllHeld = false;
    const next = this.pick(last, favoured);
    if (this.causalOrder !== NONE && typeof next !== "string" && isEnd(next) && !this.isAllHeld)
      this.waits.noteUnseenRivals(this.causalOrder);
    return next;
  }

  private pick(last: Decision | undefined, favoured: number | undefined): Decision | Leaf {
    if (last?.thread.next?.mirrorsPrevious) return this.follow(last, last.thread.next);
    const { threads, waiting } = this.graph;
    if (last && hasWriteNext(last.thread)) return this.step(last.thread);
    for (let i = 0; i < threads.length; i++) if (hasWriteNext(threads[i])) return this.step(threads[i]);
    if (favoured !== undefined && canRun(threads[favoured])) return this.step(threads[favoured]);
    if (last && canRun(last.thread)) return this.step(last.thread);
    for (let i = 0; i < waiting.length; i++) {
      const read = waiting[i];
      if (read.age < read.cell.coherence.length || !this.waits.mayEnd(read)) return this.read(leaderOf(read));
    }
    for (let i = 0; i < threads.length; i++) if (canRun(threads[i])) return this.step(threads[i]);
    if (waiting.length > 0) return this.atStandstill();
    // Only a value that depends on itself, or on an access with no address, leaves a question open now.
    const asking = threads.find(({ path }) => goesOn(path));
    return asking ? this.step(asking) : "complete";
  }

  private atStandstill(): Decision | Leaf {
    this.isAllHeld = this.causalOrder !== NONE && this.waits.holdAllWrites(this.causalOrder);
    const standstill = this.isAllHeld ? { deadlocked: this.graph.waiting } : this.waits.atStandstill();
    if ("helper" in standstill) return canStep(standstill.helper) ? this.step(standstill.helper) : "beyond-cut";
    const { deadlocked } = standstill;
    const read = leaderOf(deadlocked[0]);
    return new Decision(read.thread as Thread, read, deadlocked.every(maySpin) ? [STOP_WAITING] : []);
  }

  /** The same decision for a symmetric thread. Its options are those that keep the threads' choices in order. */
  private follow(last: Decision, thread: Thread): Decision {
    const event = last.event && thread.events[last.event.local.index];
    const option = last.options[last.taken];
    const least = event && !event.isRead && event.cell === last.event?.cell ? option + 1 : option;
    const { options } = !event ? last : event.isRead ? this.read(event) : this.write(event);
    const decision = new Decision(
      thread,
      event,
      options.filter((each) => each >= least),
    );
    decision.rank = last.rank + 1;
    // A rival may be met only with the two threads the other way round.
    decision.waitsAnyway = last.waitsAnyway = true;
    return decision;
  }

  private step(any: Thread): Decision {
    let thread = any;
    while (thread.mirrorsPrevious) thread = thread.previous as Thread;
    const { events, cursor, path } = thread;
    if (cursor < events.length) return events[cursor].isRead ? this.read(events[cursor]) : this.write(events[cursor]);
    if (path.ending.kind !== "address") return new Decision(thread, undefined, isMoot(thread) ? FIRST : BOTH);
    const seen = this.findings.addressesAt(firstOfClass(thread).core, path.site);
    return new Decision(
      thread,
      undefined,
      [UNRESOLVED, ...seen].sort((a, b) => a - b),
    );
  }

  private write(write: GraphEvent): Decision {
    const first = this.graph.checker.latestSeen(write, CO) + 1;
    return new Decision(write.thread as Thread, write, positionsBetween(first, write.cell.coherence.length));
  }

  /** The stalest write comes first, so that a loop which can go on for ever is soon seen to. */
  private read(read: GraphEvent): Decision {
    const { coherence, isPublished } = read.cell;
    const mustRead = read.origin?.mustRead ?? NONE;
    if (mustRead !== NONE) return new Decision(read.thread as Thread, read, [read.siblings[mustRead].position]);
    const options: number[] = [];
    const first = isPublished ? coherence.length - 1 : this.graph.checker.latestSeen(read, FR);
    for (let position = first; position < coherence.length; position++) {
      if (coherence[position].age >= read.age && !isOwnWrite(coherence[position], read)) options.push(position);
    }
    if (this.causalOrder !== NONE && options.length > 1) options.unshift(options.pop() as number);
    if (this.waits.mayEnd(read)) options.push(WAIT);
    else if (coherence[coherence.length - 1].age < read.age && maySpin(read)) options.push(STOP_WAITING);
    return new Decision(read.thread as Thread, read, options);
  }
}

/** By last position, then by length. Most decisions have the same few lists of options. */
const ranges: (readonly number[])[][] = [];
const LONGEST_KEPT_RANGE = 16;

function positionsBetween(first: number, last: number): readonly number[] {
  const length = last - first + 1;
  const known = last < ranges.length ? ranges[last][length] : undefined;
  if (known) return known;
  const positions: number[] = [];
  for (let position = first; position <= last; position++) positions.push(position);
  while (ranges.length <= last) ranges.push([]);
  if (length <= LONGEST_KEPT_RANGE) ranges[last][length] = positions;
  return positions;
}

/** A choice of dependencies is no choice if no event comes after it. */
function isMoot({ path, tree }: Thread): boolean {
  if (path.ending.kind !== "choice" || !path.ending.isAboutDependencies) return false;
  const { ending, events } = tree.child(path, 0);
  return ending.kind === "finished" && events.length === 0;
}

/** The rest of an access follows its first part even while a read waits, or others would seem able to read it torn. */
function hasWriteNext({ waiting, cursor, events }: Thread): boolean {
  return (
    cursor < events.length && !events[cursor].isRead && (waiting === 0 || events[cursor].local.accessStart < cursor)
  );
}

function canRun({ waiting, cursor, events, path }: Thread): boolean {
  return waiting === 0 && (cursor < events.length || path.ending.kind === "choice");
}

export function maySpin({ thread, origin }: GraphEvent): boolean {
  return thread !== undefined && origin !== undefined && thread.path.idleFrom <= origin.accessIndex;
}

/** The same event in the first of the threads that mirror each other. */
function leaderOf(event: GraphEvent): GraphEvent {
  let thread = event.thread as Thread;
  while (thread.mirrorsPrevious) thread = thread.previous as Thread;
  return thread.events[event.local.index];
}

export function firstOfClass(thread: Thread): Thread {
  let first = thread;
  while (first.previous) first = first.previous;
  return first;
}
