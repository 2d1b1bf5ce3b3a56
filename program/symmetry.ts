import { builtAlike, type Expression } from "../executor/expression.js";
import type { Access, Ending, Recording } from "../executor/paths/recording.js";
import type { Thread } from "../executor/search/graph.js";
import type { ProgramMemory, RecordField } from "./memory.js";

/** Accesses in a row that start other threads, or that wait for them to end. */
interface Run {
  readonly kind: "start" | "join";
  /** By thread, the values that were accessed. */
  readonly threads: Map<number, Expression[]>;
  /** Whether nothing has come after it yet. */
  isOpen: boolean;
}

const CAN_GO_ON_JOINING: readonly Ending["kind"][] = ["condition", "spin"];

/**
 * Which threads can change places. They must be started one straight after another with one function and one argument,
 * be joined one straight after another if at all, and make the same events when they are given the same answers. Like
 * `Sharing`, this is taken for granted by a search and checked on each of its paths.
 */
export class SymmetricThreads {
  isStale = false;
  private readonly classes = new Set<readonly number[]>();
  private readonly started = new Set<number>();
  /** The paths of this search on which a class's members have been compared. */
  private readonly compared = new Set<string>();

  constructor(private readonly memory: ProgramMemory) {}

  /** Every thread in its class, for a new search. */
  refresh(): (readonly number[])[] {
    this.isStale = false;
    this.compared.clear();
    const alone = Array.from({ length: this.memory.threadCount }, (_, thread) => thread).filter(
      (thread) => !this.classOf(thread),
    );
    return [...this.classes, ...alone.map((thread) => [thread])];
  }

  /** Looks at how a path starts and joins other threads. */
  noteRuns(thread: number, { accesses, ending }: Recording): void {
    for (const { kind, threads, isOpen } of this.runsIn(thread, accesses)) {
      if (kind === "join" && isOpen && CAN_GO_ON_JOINING.includes(ending.kind)) continue;
      if (kind === "start") this.propose(threads);
      for (const members of this.classes) {
        const values = members.map((member) => threads.get(member));
        const isAlike = (own?: Expression[]): boolean =>
          own !== undefined && (kind === "join" || builtAlike(own, values[0] ?? []));
        if (values.some(Boolean) && !values.every(isAlike)) this.dissolve(members);
      }
    }
  }

  /** Whether the others in the thread's class take the same path. `recordingOf` gives theirs for the same answers. */
  othersFollow(
    thread: number,
    answers: readonly number[],
    own: Recording,
    recordingOf: (thread: number) => Recording,
  ): boolean {
    const members = this.classOf(thread);
    const key = `${members?.[0]} ${answers}`;
    if (!members || this.compared.has(key)) return true;
    this.compared.add(key);
    const others = members.filter((other) => other !== thread).map((other) => [other, recordingOf(other)] as const);
    return others.every(([other, theirs]) => this.areAlike(thread, own, other, theirs));
  }

  /** While one of a class never ends, a joiner may not get to the path that would show its joins to be apart. */
  noteEndings(threads: readonly Thread[]): void {
    const hasFinished = (thread: number): boolean => threads[thread]?.path.ending.kind === "finished";
    for (const members of this.classes)
      if (members.some(hasFinished) && !members.every(hasFinished)) this.dissolve(members);
  }

  setApart(thread: number): void {
    const members = this.classOf(thread);
    if (members) this.dissolve(members);
  }

  private classOf(thread: number): readonly number[] | undefined {
    for (const members of this.classes) if (members.includes(thread)) return members;
    return undefined;
  }

  private dissolve(members: readonly number[]): void {
    this.classes.delete(members);
    this.isStale = true;
  }

  /** A thread gets one chance of a class, so that the learning ends. */
  private propose(threads: ReadonlyMap<number, Expression[]>): void {
    for (const [thread, values] of threads) {
      if (this.started.has(thread)) continue;
      const members = [...threads]
        .filter(([other, theirs]) => !this.started.has(other) && builtAlike(values, theirs))
        .map(([other]) => other);
      for (const member of members) this.started.add(member);
      if (members.length === 1) continue;
      this.classes.add(members);
      this.isStale = true;
    }
  }

  private runsIn(thread: number, accesses: readonly Access[]): Run[] {
    const runs: Run[] = [];
    for (const access of accesses) {
      const place = this.memory.recordAt(access.address);
      const other = place?.thread === thread ? undefined : place;
      const kind = other && kindOfRun(access, other.field);
      let run = runs.at(-1);
      if (run && run.kind !== kind) run.isOpen = false;
      if (!other) continue;
      if (!kind) {
        this.setApart(other.thread);
        continue;
      }
      if (!run?.isOpen) {
        run = { kind, threads: new Map(), isOpen: true };
        runs.push(run);
      }
      run.threads.set(other.thread, [...(run.threads.get(other.thread) ?? []), access.value]);
    }
    return runs;
  }

  private areAlike(thread: number, own: Recording, other: number, theirs: Recording): boolean {
    const placeOf = (owner: number, { address }: Access): number | string => {
      const place = this.memory.recordAt(address);
      return place?.thread === owner ? place.field : address;
    };
    const isSame = (a: Access, b: Access): boolean =>
      placeOf(thread, a) === placeOf(other, b) && outlineOf(a) === outlineOf(b);
    return (
      own.accesses.length === theirs.accesses.length &&
      own.accesses.every((access, i) => isSame(access, theirs.accesses[i])) &&
      endOf(own) === endOf(theirs) &&
      builtAlike(expressionsOf(own), expressionsOf(theirs))
    );
  }
}

function kindOfRun({ kind }: Access, field: RecordField): Run["kind"] | undefined {
  if (kind === "write") return field === "function" || field === "argument" ? "start" : undefined;
  return field === "ended" ? "join" : undefined;
}

function outlineOf({ kind, tags, step, size, links, isDispensable }: Access): string {
  return [kind, tags, step, size, isDispensable, ...(links ?? [])].join(" ");
}

function endOf({ ending, site, step, turns, idleFrom, branchedOn, addressedBy }: Recording): string {
  return [
    ending.kind,
    "spurious" in ending && ending.spurious,
    site,
    step,
    turns,
    idleFrom,
    branchedOn,
    addressedBy,
  ].join();
}

function expressionsOf({ accesses, ending, assumptions }: Recording): readonly Expression[] {
  const last = ending.kind === "finished" ? ending.registers : "expression" in ending ? [ending.expression] : [];
  return [...accesses.map(({ value }) => value), ...assumptions, ...last];
}
