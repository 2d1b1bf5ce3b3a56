import type { Image } from "../compiler/image.js";
import { Clock, Stop } from "../executor/clock.js";
import type { RunOptions, Watcher } from "../executor/options.js";
import type { Runaways } from "../executor/paths/loops.js";
import { Numbers } from "../executor/paths/numbers.js";
import type { System } from "../executor/prepare.js";
import type { Shortfall } from "../executor/result.js";
import { exploreAll } from "../executor/search/explorer.js";
import type { GrowingExecution } from "../executor/search/growth.js";
import type { Visitor } from "../executor/search/leaves.js";
import { errorAt, LitmusError, plainError } from "../litmus/diagnostic.js";
import { DEFAULT_LIMITS, pastLimit } from "../litmus/limits.js";
import { languageOf } from "../model/language.js";
import type { Model } from "../model/model.js";
import { shippedModel } from "../model/shipped.js";
import { ProgramCode } from "./code.js";
import { counterexampleOf, type Failure, failureIn, type ProgramCounterexample } from "./counterexample.js";
import { ProgramMemory } from "./memory.js";
import { Sharing } from "./sharing.js";
import { SymmetricThreads } from "./symmetry.js";
import { type Process, ProgramThread } from "./thread.js";

export interface CheckOptions extends Pick<RunOptions, "model" | "unroll" | "timeout" | "limits"> {
  /** Reductions to leave out, so that tests can hold them against the full search. */
  readonly without?: readonly ("symmetry" | "rivals")[];
  readonly hasLse2: boolean;
  readonly watch?: Process["watch"];
}

export interface ProgramVerdict {
  readonly verdict: "safe" | "assertion" | "hang" | "memory" | "unknown";
  readonly model: string;
  /** In words, why an `unknown` search was cut. */
  readonly incomplete: readonly (Shortfall | "limit")[];
  readonly limit?: string;
  /** The allowed executions that ran to their end, before any that failed. */
  readonly executions: number;
  readonly counterexample?: ProgramCounterexample;
}

/** What one of several searchers found. */
export interface PartialVerdict extends ProgramVerdict {
  /** True if it left nothing to the others. */
  readonly isWhole: boolean;
}

/** As in `Exploration`. */
type Claim = (task: number) => boolean;

/** What the searches of one program have in common. */
interface Inquiry {
  readonly process: Process;
  readonly symmetry: SymmetricThreads;
  readonly model: Model;
  readonly watcher?: Watcher;
  /** The loops that an earlier search has had to cut. */
  readonly runaways: Set<number>;
}

/** A program's loops are often counted ones that hold a spin, so they get many more turns than a test's. */
const LIVELOCK_TURNS = 32;

/** Runs `main` under the model, until an execution fails or there are no more. */
export function checkProgram(image: Image, options: CheckOptions, watcher?: Watcher): ProgramVerdict {
  const { isWhole: _, ...verdict } = checkShare(image, options, watcher);
  return verdict;
}

/** The same, for the tasks that `claim` wins. */
export function checkShare(image: Image, options: CheckOptions, watcher?: Watcher, claim?: Claim): PartialVerdict {
  const model = options.model ?? shippedModel("arm");
  if (languageOf(model) === "C")
    throw plainError(`check runs compiled code, and the model ${model.name} is for C tests`);
  if (model.intrinsics) {
    const cause = `the model ${model.name} asks for register accesses or branches, so no waiting loop can be left out under it`;
    throw plainError(`${cause}; use one that takes addr, data and ctrl as given, such as arm`, "unsupported");
  }
  const process = processOf(image, options);
  const deadline = Date.now() + 1000 * (options.timeout ?? Infinity);
  const inquiry = {
    process,
    symmetry: new SymmetricThreads(process.memory),
    model,
    watcher,
    runaways: new Set<number>(),
  };
  let hasClaimed = false;
  const claimIfSettled: Claim | undefined =
    claim &&
    ((task) => {
      if (isStale(inquiry)) throw new Stop();
      hasClaimed = true;
      return claim(task);
    });
  for (;;) {
    const timeout = Math.max(0, deadline - Date.now()) / 1000;
    // The others cannot be told what this searcher has learnt in its tasks, so it then does the whole of the work.
    const verdict = searchOnce(inquiry, { ...options, timeout }, hasClaimed ? undefined : claimIfSettled);
    if (verdict) return verdict;
  }
}

/** The verdict of all the searchers together. */
export function joinVerdicts(parts: readonly PartialVerdict[]): PartialVerdict {
  const decisive = parts.find((part) => part.counterexample) ?? parts.find((part) => part.isWhole && !stopsEarly(part));
  if (decisive) return decisive;
  const reasons = new Set(parts.flatMap(({ incomplete }) => incomplete));
  // A searcher that is stopped because another has run out of time calls that an interruption.
  if (reasons.has("timeout")) reasons.delete("interrupted");
  return {
    verdict: reasons.size > 0 ? "unknown" : "safe",
    model: parts[0].model,
    incomplete: [...reasons].sort(),
    limit: parts.find(({ limit }) => limit !== undefined)?.limit,
    executions: parts.reduce((sum, { executions }) => sum + executions, 0),
    isWhole: false,
  };
}

export function stopsEarly({ incomplete }: ProgramVerdict): boolean {
  return incomplete.includes("timeout") || incomplete.includes("interrupted");
}

function isStale({ process, symmetry }: Inquiry): boolean {
  return process.sharing.isStale || symmetry.isStale;
}

function processOf(image: Image, { hasLse2, watch }: CheckOptions): Process {
  const code = new ProgramCode(image);
  const main = code.entryOf("main");
  if (main === undefined) throw plainError("the program has no function main");
  // Compiled code gets no more than the architecture promises.
  const behaviour = { hasLse2, hasLoops: true, takes: () => true };
  const [threadStart, processEnd] = ["__litmus_thread", "__litmus_process_ends"].map(
    (name) => code.entryOf(name) as number,
  );
  return {
    code,
    memory: new ProgramMemory(image),
    sharing: new Sharing(),
    behaviour,
    main,
    threadStart,
    processEnd,
    watch,
  };
}

/** With stale knowledge, a loop may only seem to be endless. That is forgotten when the search is over. */
function runawaysFor(inquiry: Inquiry): Runaways {
  const loops = new Set(inquiry.runaways);
  return {
    has: (loop) => loops.has(loop),
    add(loop) {
      loops.add(loop);
      if (!isStale(inquiry)) inquiry.runaways.add(loop);
    },
  };
}

function systemOf(inquiry: Inquiry, options: CheckOptions): System {
  const { process, symmetry, model } = inquiry;
  process.sharing.refresh();
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const programs = Array.from(
    { length: process.memory.threadCount },
    (_, number) => new ProgramThread(process, number),
  );
  if (programs.length > limits.cores) throw plainError(pastLimit(limits, "cores", "threads"), "limit");
  return {
    source: process.code.image.sources[0],
    options: { unroll: options.unroll },
    model,
    limits,
    layout: process.memory,
    programs,
    classes: symmetry.refresh(),
    reviewPath(thread, answers, recording, recordingOf) {
      if (!options.without?.includes("symmetry")) symmetry.noteRuns(thread, recording);
      // Threads may seem to differ only because more is known of one of them.
      if (!symmetry.othersFollow(thread, answers, recording, recordingOf) && !process.sharing.isStale)
        symmetry.setApart(thread);
    },
    runaways: runawaysFor(inquiry),
    divesFirst: true,
    registers: programs.map(() => ["ends the process"]),
    livelockTurns: LIVELOCK_TURNS,
    keepsLateFaults: true,
    forwardsAsArm: true,
    isExtensible: !options.without?.includes("rivals"),
    isReadOnlyWhenFinal: (address, size) => process.sharing.isReadOnlyWhenFinal(address, size),
  };
}

/** Gives nothing if the search has learnt of more threads or more sharing, and must be run again. */
function searchOnce(inquiry: Inquiry, options: CheckOptions, claim: Claim | undefined): PartialVerdict | undefined {
  const { process, symmetry, model, watcher } = inquiry;
  const { sharing } = process;
  let executions = 0;
  let limit: string | undefined;
  let wasInterrupted = false;
  let found: { readonly failure: Failure; readonly counterexample: ProgramCounterexample } | undefined;
  const visitorFor = (execution: GrowingExecution): Visitor => {
    executions = 0;
    const judge = (): void => {
      if (sharing.hasDrafts) noteEarlyReads(execution, sharing);
      if (isStale(inquiry)) throw new Stop();
      const failure = failureIn(execution, process);
      if (!failure) symmetry.noteEndings(execution.graph.threads);
      if (failure?.kind === "limit") limit = failure.message;
      if (!failure || failure.kind === "limit") return;
      found = { failure, counterexample: counterexampleOf(failure, execution, process, model) };
      throw new Stop();
    };
    const finished = (): void => {
      judge();
      executions++;
    };
    return { finished, hung: finished, cut: judge, faulted: judge };
  };
  const clock = new Clock(options.timeout, (progress) => {
    wasInterrupted = watcher?.(progress) === true;
    return wasInterrupted || isStale(inquiry);
  });
  clock.progress = () => ({ executions, states: 0 });
  let shortfalls: Shortfall[] = [];
  let isWhole = true;
  try {
    const system = systemOf(inquiry, options);
    ({ shortfalls, isWhole } = exploreAll({
      system,
      axioms: model.axioms,
      numbers: new Numbers(),
      clock,
      seeksFaults: false,
      claim,
      visitorFor,
    }));
  } catch (error) {
    if (!(error instanceof LitmusError) || error.diagnostic.kind !== "limit") throw error;
    limit = error.diagnostic.message;
  }
  if (!found && isStale(inquiry) && !wasInterrupted && !shortfalls.includes("timeout")) return undefined;
  const frame = { model: model.name, executions, isWhole };
  if (found) {
    const { failure, counterexample } = found;
    if (failure.kind === "unsupported") throw unsupported(failure, process);
    return { ...frame, verdict: failure.kind as ProgramVerdict["verdict"], incomplete: [], counterexample };
  }
  const incomplete = [...shortfalls, ...(limit === undefined ? [] : (["limit"] as const))];
  return { ...frame, verdict: incomplete.length > 0 ? "unknown" : "safe", incomplete, limit };
}

function noteEarlyReads({ graph }: GrowingExecution, sharing: Sharing): void {
  for (const events of graph.cells) {
    const last = events?.coherence.at(-1);
    if (events?.readers.some(({ source, thread }) => source !== last && thread !== last?.thread))
      sharing.noteEarlyRead(events.cell.address, events.cell.size);
  }
}

function unsupported({ message, places: [{ site }] }: Failure, { code: { image } }: Process): LitmusError {
  const { origin, source, position } = image.code[site];
  if (!origin) return errorAt(image.sources[source], position, message, "unsupported");
  return new LitmusError({ kind: "unsupported", message, file: origin.file, line: origin.line, column: 1 });
}
