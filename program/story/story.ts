import { extentAt } from "../../compiler/image.js";
import { NONE } from "../../model/events.js";
import { capitalised, type SourcePlace, showPlace, threadName } from "./lines.js";
import type { StoryScene } from "./scene.js";
import { isJoining } from "./slice.js";
import { contentAt, partnersIn, runsOf, type TraceStop } from "./trace.js";

export interface StepAccess {
  readonly kind: "read" | "write";
  /** A variable, with its element or field. */
  readonly location: string;
  readonly value: string;
  /** For a read of a write that is shown, the index of that step. */
  readonly from?: number;
}

/** An instruction, or a call of the run-time library. What the library does as a thread starts and ends has no place. */
export interface Step extends Partial<SourcePlace> {
  readonly thread: number;
  readonly instruction?: string;
  /** A barrier has none. */
  readonly accesses: readonly StepAccess[];
  /** What it does, in words. */
  readonly text: string;
}

export interface FaultSite extends Partial<SourcePlace> {
  readonly thread: number;
  readonly message: string;
}

/** A fault as a person would tell it. Plain data, and a stored format. */
export interface Story {
  /** The thread that fails, or each that waits for ever, with the cause before its consequences. */
  readonly places: readonly FaultSite[];
  /** If nothing is reordered, in the order in which they happen; otherwise thread by thread. */
  readonly steps: readonly Step[];
  /** Pairs of steps of one thread, the earlier first, that the model lets take effect the other way round. */
  readonly reordered: readonly (readonly [number, number])[];
  /** By thread, the function that it runs, where that has a plain name. */
  readonly functions: Readonly<Record<number, string>>;
  /** What the names of heap blocks and local variables stand for. */
  readonly notes: readonly string[];
}

/** The calls of the library that are told by what they mean, and not by their accesses. */
const CALLS: readonly (readonly [name: RegExp, verb: string])[] = [
  [/^(?:pthread_(?:mutex|spin)|mtx)_(?:try|timed|clock)?lock$/, "locks"],
  [/^pthread_rwlock_\w*rdlock$/, "read-locks"],
  [/^pthread_rwlock_\w*wrlock$/, "write-locks"],
  [/^(?:pthread_\w+|mtx)_unlock$/, "unlocks"],
];

export function tell(scene: StoryScene, message: string): Story {
  const { trace, slice, lines } = scene;
  const { events, stops } = trace;
  // The threads that fail come last, as the end of the story.
  const isLast = (event: number): number => Number(stops.some(({ thread }) => thread === events[event].thread));
  const rankOf = (event: number): number => isLast(event) * (events[event].thread === 0 ? 2 : 1);
  const order = slice.inTime ?? slice.events.toSorted((a, b) => rankOf(a) - rankOf(b));
  const groups = runsOf(order, (event) => `${events[event].thread} ${events[event].userStep}`);
  const stepOf = new Map(groups.flatMap((group, step) => group.map((event) => [event, step] as const)));
  const teller = new Teller(scene, stepOf);
  const ordered = stops.toSorted((a, b) => Number(isJoining(trace, a)) - Number(isJoining(trace, b)));
  const places = ordered.map((stop) => ({
    thread: stop.thread,
    ...scene.placeOf(stop),
    message: teller.messageFor(stop, message),
  }));
  const steps = groups.map((group) => teller.stepFor(group));
  const functions = groups.flatMap(([event]) => {
    const { thread, sites } = events[event];
    const name = sites.length > 0 ? lines.functionAt(sites[sites.length - 1]) : undefined;
    return thread === 0 || name === undefined || name.startsWith("_Z") ? [] : [[thread, name] as const];
  });
  const reordered = slice.cycle
    .filter(({ isUnordered }) => isUnordered)
    .map(({ from, to }) => [stepOf.get(from) ?? 0, stepOf.get(to) ?? 0] as const)
    .sort(([a], [b]) => a - b);
  return { places, steps, reordered, functions: Object.fromEntries(functions), notes: scene.names.notes() };
}

export function describePlace({ thread, file, line, calledFrom, message }: FaultSite): string {
  const where = file === undefined || line === undefined ? "" : `, at ${showPlace({ file, line, calledFrom })}`;
  return `${capitalised(threadName(thread))}${where}: ${message}.`;
}

class Teller {
  private readonly partners: ReadonlyMap<number, number>;

  constructor(
    private readonly scene: StoryScene,
    private readonly stepOf: ReadonlyMap<number, number>,
  ) {
    this.partners = partnersIn(scene.trace);
  }

  messageFor(stop: TraceStop, message: string): string {
    const { trace, names } = this.scene;
    const { badAddress, events, cells } = trace;
    if (badAddress && message.includes(badAddress.words)) {
      const isWhole = message.startsWith("it frees");
      const freed = message.endsWith("been freed") && extentAt(trace.regions, badAddress.address);
      const name = isWhole
        ? names.target(freed ? freed.address : badAddress.address, stop)
        : names.piecesOf(badAddress.address, 1, stop)[0].name;
      return message.replace(badAddress.words, () => name ?? badAddress.words);
    }
    if (message !== "it waits for ever" || stop.causes.length === 0) return message;
    const last = stop.causes[stop.causes.length - 1];
    if (isJoining(trace, stop)) return `${message} to join ${threadName(cells[events[last].cell].region.owner ?? 0)}`;
    const callee = this.calleeOf(last);
    if (callee !== undefined) return `${message} in ${callee}, on ${this.objectOf(last)}`;
    const states = new Set(stop.causes.flatMap((event) => this.equations(event)));
    return `${message}, with ${[...states].join(" and ")}`;
  }

  stepFor(group: readonly number[]): Step {
    const { scene } = this;
    const first = scene.trace.events[group[0]];
    const accesses = group.flatMap((event) => {
      const { kind, source } = scene.trace.events[event];
      const values = scene.valuesOf(event);
      const from = this.stepOf.get(source);
      return scene.piecesOf(event).map(({ name }, i): StepAccess => {
        return { kind: kind === "read" ? kind : "write", location: name, value: values[i], from };
      });
    });
    const instruction = first.sites.length > 0 ? scene.lines.instructionAt(first.sites[0]) : undefined;
    return { thread: first.thread, ...scene.placeOf(first), instruction, accesses, text: this.textFor(group) };
  }

  /** The function of the library that an event is in. The outline atomics count as instructions. */
  private calleeOf(event: number): string | undefined {
    const { sites, frames } = this.scene.trace.events[event];
    if (sites.length === 0 || frames.at(0)?.index === sites[0]) return undefined;
    const callee = /^bl? _?([A-Za-z]\w*)$/.exec(this.scene.lines.instructionAt(sites[0]))?.[1];
    return callee?.startsWith("Z") ? "the C++ library" : callee;
  }

  /** The mutex or the like that an access of the library is to. */
  private objectOf(event: number): string {
    return this.scene.locationOf(event).replace(/\+\d+$/, "");
  }

  private equations(event: number): string[] {
    const values = this.scene.valuesOf(event);
    return this.scene.piecesOf(event).map(({ name }, i) => `${name} = ${values[i]}`);
  }

  private textFor(group: readonly number[]): string {
    const { trace } = this.scene;
    const accesses = group.filter((event) => trace.events[event].cell !== NONE);
    if (accesses.length === 0) return "";
    const callee = this.calleeOf(accesses[0]) ?? "";
    const verb = CALLS.find(([name]) => name.test(callee))?.[1];
    const firstRead = accesses.find((event) => trace.events[event].kind === "read");
    if (verb && accesses.some((event) => trace.events[event].kind === "write")) {
      const after = firstRead === undefined ? undefined : this.stepOf.get(trace.events[firstRead].source);
      return `${verb} ${this.objectOf(accesses[0])}${after === undefined ? "" : ` (after step ${after + 1})`}`;
    }
    const deeds = [...new Set(accesses.map((event) => this.deedOf(event, group)))];
    const verbOf = (deed: string): string => deed.split(" ")[0];
    return runsOf(deeds, verbOf)
      .map(([first, ...rest]) => [first, ...rest.map((deed) => deed.slice(verbOf(deed).length + 1))].join(", "))
      .join(", and ");
  }

  private deedOf(event: number, group: readonly number[]): string {
    const { scene } = this;
    const { trace } = scene;
    const { kind, cell } = trace.events[event];
    const { address, region } = trace.cells[cell];
    const content = contentAt(trace, event);
    if (region.kind === "record" && content !== 0n) {
      const other = threadName(region.owner ?? 0);
      if (address === region.address) return kind === "write" ? `creates ${other}` : "starts";
      if (scene.locationOf(event).endsWith(".ended")) return kind === "write" ? "ends" : `joins ${other}`;
    }
    const remarks = this.remarksOn(event);
    const aside = remarks.length > 0 ? ` (${remarks.join(", ")})` : "";
    if (kind === "write" && content === "freed")
      return `frees ${scene.names.target(region.address, trace.events[event])}${aside}`;
    if (typeof content !== "bigint") return `reads ${scene.locationOf(event)}${aside}`;
    const isSecondHalf = kind === "write" && group.includes(this.partners.get(event) ?? NONE);
    return `${kind}s ${(isSecondHalf ? scene.valuesOf(event) : this.equations(event)).join(", ")}${aside}`;
  }

  /** Where a read's value comes from, and what the access means for the cycle. */
  private remarksOn(event: number): string[] {
    const { scene } = this;
    const { kind, source } = scene.trace.events[event];
    const step = (other: number): string => `step ${(this.stepOf.get(other) ?? 0) + 1}`;
    if (kind === "write")
      return scene.slice.cycle.flatMap(({ kind, from, to }) =>
        kind === "co" && to === event ? `over ${step(from)}` : [],
      );
    const content = contentAt(scene.trace, event);
    const missed = scene.slice.cycle.flatMap(({ kind, from, to }) =>
      kind === "fr" && from === event ? `missing ${step(to)}` : [],
    );
    if (source === NONE) return [content === "unwritten" ? "never written" : "its initial value", ...missed];
    if (this.stepOf.has(source)) return [`${content === "freed" ? "freed in" : "from"} ${step(source)}`, ...missed];
    const writer = scene.trace.events[source];
    const [own, place] = [scene.placeOf(scene.trace.events[event]), scene.placeOf(writer)];
    const where = place && (place.file === own?.file ? `line ${place.line}` : showPlace(place));
    const who = writer.thread === scene.trace.events[event].thread && where ? [] : [threadName(writer.thread)];
    return [`from ${[...who, ...(where ? [where] : [])].join(" at ")}`, ...missed];
  }
}
