import { type EventSet, lastOf, type ModelEvent, membersOf, NONE, span } from "../events.js";
import type { CoreRelation } from "../vocabulary.js";
import type { Gate } from "./gate.js";
import type { Plan } from "./plan.js";
import { sourcesOf } from "./preimage.js";

/** An access or a fence, as the model sees it from within its own thread. Events are numbered along the thread. */
export interface LocalAccess {
  readonly kind: ModelEvent["kind"];
  readonly tags: readonly string[];
  /** False if it belongs to the same instruction as the access before it. */
  readonly startsStep: boolean;
  /** For each of its events, the thread's latest event on the same cell, or `NONE`. */
  readonly previous: readonly number[];
  /** The sources of each relation into it. None is empty. */
  readonly links: ReadonlyMap<CoreRelation, EventSet>;
}

/** The base names that may be non-empty on a thread, and by gate, whether it must then be empty. */
interface Vocabulary {
  readonly names: ReadonlySet<string>;
  readonly absent: (boolean | undefined)[];
  readonly wider: Map<string, Vocabulary>;
}

/** One event, with all that the checker needs to know of the thread up to it. Lists hold events of that thread. */
export interface LocalEvent {
  readonly index: number;
  readonly self: EventSet;
  readonly stepStart: number;
  readonly accessStart: number;
  readonly accessEnd: number;
  readonly sameCell: EventSet;
  readonly links: ReadonlyMap<string, EventSet>;
  /** The base sets, up to the end of its access. */
  readonly sets: ReadonlyMap<string, EventSet>;
  readonly vocabulary: Vocabulary;
  /** What `sourcesOf` has computed. */
  readonly sources: Map<Gate, EventSet>;
  /** By acyclicity: all events with a local path to it, and as few of them as the rest have paths to. */
  readonly ancestors: EventSet[];
  readonly parents: (readonly number[])[];
  /** By edge term: where its edges start if this event starts an edge of the relation, and the like for their ends. */
  readonly starts: (readonly number[])[];
  readonly ends: number[][];
  /** By atomicity, the reads that it is paired with. */
  readonly paired: (readonly number[])[];
  /** In the last event of an access: the events of each access that has been seen to follow. */
  readonly next: Map<string, readonly LocalEvent[]>;
}

const KIND_SETS = { read: "R", write: "W", fence: "F" };
const NEVER_ABSENT = ["_", "po", "id", "sm", "same-instance", "int", "loc"];
const NO_LINKS: ReadonlyMap<CoreRelation, EventSet> = new Map();

/** Past this, the tree is grown afresh, so that a long batch does not fill the memory with it. */
const MOST_EVENTS_KEPT = 20_000;

/**
 * Works out the local part of a model, one access at a time. That part depends only on the thread's own earlier
 * accesses, and not on their addresses or values, so the answers are kept in a tree that all threads and tests share.
 */
export class LocalOrder {
  readonly initialWrite: LocalEvent;
  private readonly plan: Plan;
  private readonly closures: readonly Gate[];
  private readonly vocabulary: Vocabulary = { names: new Set(NEVER_ABSENT), absent: [], wider: new Map() };
  private first = new Map<string, readonly LocalEvent[]>();
  private kept = 0;

  constructor(plan: Plan) {
    this.plan = plan;
    this.closures = plan.acyclicities.map(({ local }) => plan.circuit.unary("closure", local));
    const thread: LocalEvent[] = [];
    this.describe(thread, { kind: "write", tags: ["IW"], startsStep: true, previous: [NONE], links: NO_LINKS });
    [this.initialWrite] = thread;
  }

  /** Adds the access's events to the end of `thread`. */
  extend(thread: LocalEvent[], access: LocalAccess): void {
    if (thread.length === 0 && this.kept > MOST_EVENTS_KEPT) {
      this.first = new Map();
      this.kept = 0;
    }
    const next = thread.length === 0 ? this.first : thread[thread.length - 1].next;
    const key = keyOf(access);
    const known = next.get(key);
    if (known) for (const event of known) thread.push(event);
    else next.set(key, this.describe(thread, access));
  }

  private describe(thread: LocalEvent[], { kind, tags, startsStep, previous, links }: LocalAccess): LocalEvent[] {
    const last = thread.at(-1);
    const accessStart = thread.length;
    const accessEnd = accessStart + previous.length;
    const sets = new Map(last?.sets);
    const ownSets = [KIND_SETS[kind], ...tags];
    for (const name of ownSets) sets.set(name, (sets.get(name) ?? 0n) | span(accessStart, accessEnd));
    const vocabulary = [...ownSets, ...links.keys()].reduce(widened, last?.vocabulary ?? this.vocabulary);
    const events = previous.map((earlier, part): LocalEvent => {
      const self = 1n << BigInt(accessStart + part);
      return {
        index: accessStart + part,
        self,
        stepStart: last && !startsStep ? last.stepStart : accessStart,
        accessStart,
        accessEnd,
        sameCell: kind === "fence" ? 0n : self | (earlier === NONE ? 0n : thread[earlier].sameCell),
        links,
        sets,
        vocabulary,
        sources: new Map(),
        ancestors: [],
        parents: [],
        starts: [],
        ends: this.plan.terms.map(() => []),
        paired: [],
        next: new Map(),
      };
    });
    thread.push(...events);
    for (const event of events) this.evaluate(event, thread);
    this.kept += events.length;
    return events;
  }

  private evaluate(event: LocalEvent, thread: readonly LocalEvent[]): void {
    const { acyclicities, terms, atomicities } = this.plan;
    for (const [i, { local }] of acyclicities.entries()) {
      const parents: number[] = [];
      for (let rest = sourcesOf(local, event, thread); rest !== 0n; ) {
        const parent = thread[lastOf(rest)];
        parents.push(parent.index);
        rest &= ~(parent.self | (parent.index < event.accessStart ? parent.ancestors[i] : 0n));
      }
      event.parents.push(parents);
      event.ancestors.push(sourcesOf(this.closures[i], event, thread));
    }
    for (const [i, { before, after }] of terms.entries()) {
      event.starts.push(membersOf(sourcesOf(before, event, thread)).reverse());
      for (const source of membersOf(sourcesOf(after, event, thread))) thread[source].ends[i].push(event.index);
    }
    for (const { pairs } of atomicities) event.paired.push(membersOf(sourcesOf(pairs, event, thread)));
  }
}

function keyOf({ kind, tags, startsStep, previous, links }: LocalAccess): string {
  let key = `${kind}${startsStep ? "+" : " "}${previous.length === 1 ? previous[0] : previous}`;
  for (let i = 0; i < tags.length; i++) key += ` ${tags[i]}`;
  if (links.size > 0) for (const [relation, sources] of links) key += ` ${relation}:${sources.toString(32)}`;
  return key;
}

function widened(vocabulary: Vocabulary, name: string): Vocabulary {
  if (vocabulary.names.has(name)) return vocabulary;
  const wider = vocabulary.wider.get(name) ?? {
    names: new Set(vocabulary.names).add(name),
    absent: [],
    wider: new Map(),
  };
  vocabulary.wider.set(name, wider);
  return wider;
}
