import { errorAt, type Source } from "../../litmus/diagnostic.js";
import { pastLimit } from "../../litmus/limits.js";
import type { LocalOrder } from "../../model/check/local.js";
import type { LocalEvent } from "../../model/check/local-event.js";
import { type EventSet, membersOf, NONE, span } from "../../model/events.js";
import { type CoreRelation, DEPENDENCIES } from "../../model/vocabulary.js";
import type { Expression } from "../expression.js";
import { overlaps } from "../program.js";
import type { AccessSet } from "../value.js";
import { concatenateBytes, sliceBytes } from "./bytes.js";
import type { Cell } from "./cells.js";
import type { Findings } from "./findings.js";
import type { Numbers } from "./numbers.js";
import { eventsUpTo, goesOn, lineOf, type Path, type PathEvent } from "./path.js";
import { record, type Setting } from "./recorder.js";
import { type Access, isUnresolvedWrite, type Recording, UNRESOLVED } from "./recording.js";
import { TermBuilder, type ValueTerm } from "./terms.js";

/** What the trees of all the cores share. */
export interface Forest {
  readonly source: Source;
  readonly findings: Findings;
  readonly numbers: Numbers;
  readonly localOrder: LocalOrder;
}

type PathListener = (answers: readonly number[], recording: Recording) => void;

/** Enough to get from a compare-and-swap that fails to the head of its loop. */
const CHOICES_AHEAD = 2;
const NO_LINKS: ReadonlyMap<CoreRelation, EventSet> = new Map();
const NO_CELL = [undefined];
const NO_TERMS: readonly ValueTerm[] = [];

/**
 * The paths through one core's code, built only as the search asks for them. Values stay symbolic, so one path serves
 * every execution that answers its questions alike, and the core's semantics run once for all of those.
 */
export class PathTree {
  readonly setting: Setting;
  readonly root: Path;
  private readonly forest: Forest;
  private readonly onPath: PathListener | undefined;
  private endings = 0;
  private hasMerePick = false;
  private dropsDependency = false;

  /** `start` is the recording with no answers, whose accesses must have their cells. */
  constructor(setting: Setting, forest: Forest, start: Recording, onPath?: PathListener) {
    this.onPath = onPath;
    onPath?.([], start);
    this.setting = setting;
    this.forest = forest;
    this.root = this.build(undefined, [], start);
  }

  child(parent: Path, answer: number): Path {
    parent.children ??= new Map();
    let child = parent.children.get(answer);
    if (!child) {
      const answers = [...lineOf(parent).map((path) => path.answer), answer].slice(1);
      const recording = record(this.setting, answers);
      this.onPath?.(answers, recording);
      child = this.build(parent, answers, recording);
      parent.children.set(answer, child);
    }
    return child;
  }

  /** Whether the core may write the cell beyond the end of the path. */
  mayWrite(path: Path, cell: Cell): boolean {
    let may = path.mayWrite[cell.id];
    if (may === undefined) {
      const hasFuture = goesOn(path) || path.ending.kind === "cut";
      may = hasFuture && overlaps(this.setting.program.outlook().writes(path.site), cell.address, cell.size);
      path.mayWrite[cell.id] = may;
    }
    return may;
  }

  /** If the path ends in a spin iteration whatever the core chooses, the first access that it holds; or else infinity. */
  spinsFrom(path: Path, choices = CHOICES_AHEAD): number {
    const { kind } = path.ending;
    if (kind === "spin") return path.idleFrom;
    if (kind !== "choice" || choices === 0 || path.idleFrom === Infinity) return Infinity;
    const from = (child: Path): number => (child.isRedundant ? 0 : this.spinsFrom(child, choices - 1));
    const first = from(this.child(path, 0));
    return first === Infinity ? first : Math.max(first, from(this.child(path, 1)));
  }

  private build(parent: Path | undefined, answers: readonly number[], recording: Recording): Path {
    const { accesses, ending, site, step, turns, busiestLoop, idleFrom } = recording;
    const stretch = new Stretch(this.forest, parent);
    const first = stretch.reads.length;
    if (parent) this.forest.findings.coverBeyond(answers, accesses, first);
    for (let i = first; i < accesses.length; i++) stretch.add(accesses[i], i > 0 ? accesses[i - 1] : undefined, turns);
    const { terms } = stretch;
    const termsOf = (expressions: readonly Expression[]): ValueTerm[] => expressions.map((each) => terms.termOf(each));
    const assumptions = termsOf(recording.assumptions);
    const question = "expression" in ending ? terms.termOf(ending.expression) : undefined;
    const registers = ending.kind === "finished" ? termsOf(ending.registers) : NO_TERMS;
    const path: Path = {
      parent,
      answer: answers.at(-1) ?? 0,
      events: stretch.events,
      slots: terms.slots,
      assumptions,
      ending,
      question,
      registers,
      site,
      step,
      turns,
      busiestLoop,
      idleFrom,
      branchedOn: stretch.eventsOf(recording.branchedOn),
      addressedBy: stretch.eventsOf(recording.addressedBy),
      isRedundant: stretch.wastesWriteBack(ending.kind === "finished" || ending.kind === "spin"),
      writesUnresolved: answers.includes(UNRESOLVED) && accesses.some(isUnresolvedWrite),
      children: undefined,
      mayWrite: [],
    };
    if (parent || ending.kind !== "finished") this.review(path, recording);
    return path;
  }

  private review(path: Path, { dropsDependency }: Recording): void {
    const { limits, program } = this.setting;
    if (!goesOn(path) && ++this.endings > limits.paths) {
      const message = pastLimit(limits, "paths", "paths through one core");
      throw errorAt(this.forest.source, program.describe(path.site).position, message, "limit");
    }
    // Leaving out a turn can weaken a full dependency to a pick, which a model may treat in a way of its own.
    this.hasMerePick ||= path.events.some(({ access }) => hasMerePick(access));
    this.dropsDependency ||= dropsDependency;
    if (this.hasMerePick && this.dropsDependency) this.forest.findings.keepDependencies();
  }
}

function hasMerePick({ links }: Access): boolean {
  return links !== undefined && DEPENDENCIES.some((name) => links.get(`pick-${name}`) !== links.get(name));
}

/** Splits the new accesses of a run into events. */
class Stretch {
  readonly events: PathEvent[] = [];
  /** By access, all that it reads. */
  readonly reads: ValueTerm[] = [];
  readonly terms: TermBuilder;
  private readonly forest: Forest;
  private readonly thread: LocalEvent[] = [];
  /** By access, its first event. */
  private readonly firstEvents: number[] = [];
  /** By cell, the latest event on it. */
  private readonly latest: (PathEvent | undefined)[] = [];
  private ignoresWriteBack = false;

  constructor(forest: Forest, parent: Path | undefined) {
    this.forest = forest;
    this.terms = new TermBuilder(forest.numbers, this.reads, parent?.slots ?? 0);
    if (!parent) return;
    for (const event of eventsUpTo(parent)) {
      this.thread.push(event.local);
      this.note(event);
    }
  }

  add(access: Access, before: Access | undefined, turns: number): void {
    const { kind, tags, step, address, size, value } = access;
    const { thread, terms, latest } = this;
    const cells = address === UNRESOLVED ? NO_CELL : this.forest.findings.cells.cover(address, size);
    const first = thread.length;
    const previous = cells.map((cell) => (cell && latest[cell.id]?.local.index) ?? NONE);
    const startsStep = before?.step !== step;
    this.forest.localOrder.extend(thread, { kind, tags, startsStep, previous, links: this.linksOf(access) });
    const parts = cells.map((cell, i) => {
      if (kind === "read") return terms.readBy(first + i);
      return terms.termOf(cell && cells.length > 1 ? sliceBytes(value, cell.address - address, cell.size) : value);
    });
    const whole = kind === "read" && cells.length > 1 ? terms.termOf(joined(cells as Cell[]), parts) : parts[0];
    const accessIndex = this.reads.length;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const followsWriteBack = cell !== undefined && isDispensable(latest[cell.id]);
      if (followsWriteBack && (kind === "write" || waitsForAtomic(thread[first + i], thread[previous[i]])))
        this.ignoresWriteBack = true;
      const mustRead = followsWriteBack ? previous[i] : NONE;
      const event = { access, accessIndex, cell, local: thread[first + i], term: parts[i], whole, mustRead, turns };
      this.events.push(event);
      this.note(event);
    }
  }

  wastesWriteBack(isLast: boolean): boolean {
    return this.ignoresWriteBack || (isLast && this.latest.some(isDispensable));
  }

  eventsOf(accesses: AccessSet): EventSet {
    const { thread, firstEvents } = this;
    if (thread.length === firstEvents.length) return accesses;
    let events = 0n;
    for (const access of membersOf(accesses))
      events |= span(firstEvents[access], thread[firstEvents[access]].accessEnd);
    return events;
  }

  private linksOf({ links }: Access): ReadonlyMap<CoreRelation, EventSet> {
    if (!links || this.thread.length === this.firstEvents.length) return links ?? NO_LINKS;
    return new Map([...links].map(([relation, sources]) => [relation, this.eventsOf(sources)]));
  }

  private note(event: PathEvent): void {
    const { cell, local, whole } = event;
    if (cell) this.latest[cell.id] = event;
    if (local.index !== local.accessStart) return;
    this.firstEvents.push(local.index);
    this.reads.push(whole);
  }
}

/** One that is split into several events is kept, since any of them may be read. */
function isDispensable(event: PathEvent | undefined): boolean {
  return event?.access.isDispensable === true && event.local.accessEnd - event.local.accessStart === 1;
}

/** Such a read gains nothing from the write-back: it is ordered after what the atomic read in any case. */
function waitsForAtomic(read: LocalEvent, writeBack: LocalEvent): boolean {
  const atomic = writeBack.links.get("amo") ?? 0n;
  return read.ancestors.length > 0 && read.ancestors.every((ancestors) => (ancestors & atomic) !== 0n);
}

/** The value of some adjacent cells, from a read of each. */
function joined(cells: readonly Cell[]): Expression {
  return concatenateBytes(cells.map(({ size }, access) => ({ value: { kind: "read", bits: size * 8, access }, size })));
}
