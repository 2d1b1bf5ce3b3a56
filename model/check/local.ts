import { type EventSet, isRegisterAccess, lastOf, type ModelEvent, membersOf, NONE, span } from "../events.js";
import type { CoreRelation } from "../vocabulary.js";
import type { Gate } from "./gate.js";
import type { Lists, LocalEvent, Vocabulary } from "./local-event.js";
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

const NOTHING: readonly never[] = [];
const KIND_SETS = { read: "R", write: "W", fence: "F", fault: "FAULT", intrinsic: "intrinsic" };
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
  private readonly vocabulary: Vocabulary = { names: [], absent: [], wider: new Map() };
  private first = new Map<string, readonly LocalEvent[]>();
  private lists = new Map<string, Lists>();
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
      this.lists = new Map();
      this.kept = 0;
    }
    const last = thread.length === 0 ? undefined : thread[thread.length - 1];
    if (last) last.next ??= new Map();
    const next = last?.next ?? this.first;
    const key = keyOf(access);
    const known = next.get(key);
    if (known) for (const event of known) thread.push(event);
    else next.set(key, this.describe(thread, access));
  }

  private describe(thread: LocalEvent[], { kind, tags, startsStep, previous, links }: LocalAccess): LocalEvent[] {
    const last = thread.at(-1);
    const accessStart = thread.length;
    const accessEnd = accessStart + previous.length;
    const ownSets = [KIND_SETS[kind], ...tags];
    const vocabulary = [...ownSets, ...links.keys()].reduce(widened, last?.vocabulary ?? this.vocabulary);
    const sets = vocabulary.names.map((name, i) => {
      const earlier = last?.sets[i] ?? 0n;
      return ownSets.includes(name) ? earlier | span(accessStart, accessEnd) : earlier;
    });
    const hasPlace = kind === "read" || kind === "write" || isRegisterAccess({ tags });
    const events = previous.map((earlier, part): LocalEvent => {
      const self = 1n << BigInt(accessStart + part);
      return {
        index: accessStart + part,
        self,
        stepStart: last && !startsStep ? last.stepStart : accessStart,
        accessStart,
        accessEnd,
        sameCell: hasPlace
          ? self | (earlier === NONE ? (links.get("same register") ?? 0n) : thread[earlier].sameCell)
          : 0n,
        links,
        sets,
        vocabulary,
        sources: undefined,
        ancestors: NOTHING,
        parents: NOTHING,
        starts: NOTHING,
        ends: NOTHING,
        paired: NOTHING,
        isPaired: false,
        next: undefined,
      };
    });
    thread.push(...events);
    for (const event of events) this.evaluate(event, events, thread);
    this.kept += events.length;
    return events;
  }

  private evaluate(event: LocalEvent, access: readonly LocalEvent[], thread: readonly LocalEvent[]): void {
    const { acyclicities, terms, atomicities } = this.plan;
    const parentsIn = (local: Gate, order: number): number[] => {
      const parents: number[] = [];
      for (let rest = sourcesOf(local, event, thread); rest !== 0n; ) {
        const parent = thread[lastOf(rest)];
        parents.push(parent.index);
        rest &= ~(parent.self | (parent.index < event.accessStart ? parent.ancestors[order] : 0n));
      }
      return parents;
    };
    const targetsIn = (after: Gate): number[] =>
      access.filter((target) => sourcesOf(after, target, thread) & event.self).map(({ index }) => index);
    event.parents = this.shared(acyclicities.map(({ local }, order) => parentsIn(local, order)));
    event.ancestors = this.closures.map((closure) => sourcesOf(closure, event, thread));
    event.starts = this.shared(terms.map(({ before }) => membersOf(sourcesOf(before, event, thread)).reverse()));
    event.ends = this.shared(terms.map(({ after }) => targetsIn(after)));
    event.paired = this.shared(atomicities.map(({ pairs }) => membersOf(sourcesOf(pairs, event, thread))));
    event.isPaired = event.paired.some((reads) => reads.length > 0);
  }

  /** Few of these differ, so events share them. */
  private shared(lists: Lists): Lists {
    const key = `${lists.length} ${lists.join(";")}`;
    const known = this.lists.get(key);
    if (!known) this.lists.set(key, lists);
    return known ?? lists;
  }
}

function keyOf({ kind, tags, startsStep, previous, links }: LocalAccess): string {
  let key = `${kind}${startsStep ? "+" : " "}${previous.length === 1 ? previous[0] : previous}`;
  for (let i = 0; i < tags.length; i++) key += ` ${tags[i]}`;
  if (links.size > 0) for (const [relation, sources] of links) key += ` ${relation}:${sources.toString(32)}`;
  return key;
}

function widened(vocabulary: Vocabulary, name: string): Vocabulary {
  if (vocabulary.names.includes(name)) return vocabulary;
  const wider = vocabulary.wider.get(name) ?? {
    names: [...vocabulary.names, name],
    absent: [],
    wider: new Map(),
  };
  vocabulary.wider.set(name, wider);
  return wider;
}
