// The search keeps no registers and no calls. To learn them, a failed execution's threads are run once more, each alone,
// with the values that they read.

import { lineOf, type Path } from "../../executor/paths/path.js";
import type { AccessRequest, Core } from "../../executor/program.js";
import { type AccessSet, constant, known, only, type Value } from "../../executor/value.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import { STACK_POINTER } from "../../litmus/isa/register.js";
import { isCall } from "../../litmus/isa/results.js";
import type { ProgramMemory } from "../memory.js";
import type { ThreadState } from "../primitives.js";
import { type Process, ProgramThread } from "../thread.js";
import type { Block, CallFrame, Moment, Sighting, Trace } from "./trace.js";

/** An access or fence as the search had it. */
export interface Played {
  readonly step: number;
  readonly value: bigint;
}

export interface Seen extends Moment {
  readonly userStep: number;
  readonly guards: AccessSet;
}

const REGISTERS = [...Array.from({ length: 31 }, (_, number) => `X${number}`), STACK_POINTER];
const POINTER_BYTES = 8;
const END_OF_REPLAY = Symbol("end of replay");

export class Replay implements Core {
  /** By access. */
  readonly seen: Seen[] = [];
  readonly allocations: Block[] = [];
  readonly frees = new Map<number, Moment>();
  readonly sightings: Sighting[] = [];
  badAddress: Trace["badAddress"];
  /** The reads that gave the last address. */
  addressedBy: AccessSet = 0n;
  private readonly choices: { readonly step: number; readonly answer: number }[];
  private readonly callers: CallFrame[] = [];
  private state: ThreadState | undefined;
  /** The last instruction, and the last of the user's unless that has returned. */
  private index = 0;
  private site: number | undefined;
  private step = 0;
  private userStep = 0;
  private guards: AccessSet = 0n;
  private guardsLine: number | undefined;
  private allocating: Moment | undefined;
  private allocationCount = 0;

  constructor(
    private readonly process: Process,
    private readonly thread: number,
    private readonly script: readonly Played[],
    private readonly path: Path,
  ) {
    this.choices = lineOf(path).flatMap(({ parent, answer }) =>
      parent?.ending.kind === "choice" ? { step: parent.step, answer } : [],
    );
    // A fault's message names its address in the memory's own words. This notes which address that was.
    const memory: ProgramMemory = Object.create(process.memory);
    memory.nameAddress = (address) => {
      this.badAddress = { address, words: process.memory.nameAddress(address) };
      return this.badAddress.words;
    };
    try {
      new ProgramThread({ ...process, memory, watch: (state, index) => this.watch(state, index) }, thread).run(this);
    } catch (thrown) {
      if (thrown !== END_OF_REPLAY) throw thrown;
    }
  }

  /** Where the thread is now, or where it stopped. */
  now(): Seen {
    const { thread, userStep, guards, site } = this;
    const { code } = this.process;
    const frames = [this.frame(), ...this.callers.toReversed()];
    const calls = frames.slice(1).flatMap(({ index }) => (code.isUsers(code.image.code[index]) ? index : []));
    const sites = site === undefined || site === calls[0] ? calls : [site, ...calls];
    return { thread, sites, frames, userStep, guards };
  }

  private numberIn(register: string): number {
    return Number(this.state && known(this.state.processor.read(register)));
  }

  private frame(): CallFrame {
    const entryStack = this.callers.at(-1)?.registers.at(-1) ?? this.process.memory.stackTopOf(this.thread);
    return { index: this.index, entryStack, registers: REGISTERS.map((register) => this.numberIn(register)) };
  }

  private watch(state: ThreadState, index: number): void {
    const { code, memory } = this.process;
    [this.state, this.index] = [state, index];
    const caller = this.callers.at(-1);
    if (caller?.index === index - 1 && caller.registers.at(-1) === this.numberIn(STACK_POINTER)) this.callers.pop();
    const block = state.allocations > this.allocationCount && memory.blockStartingAt(this.numberIn("X0"));
    if (block && this.allocating)
      this.allocations.push({ address: block.address, size: block.size, allocated: this.allocating });
    this.allocationCount = state.allocations;

    const loaded = code.image.code[index];
    const { action } = loaded;
    const returns = action.kind === "branch-register" && action.purpose === "return";
    if (code.isUsers(loaded)) [this.site, this.userStep] = [returns ? undefined : index, this.userStep + 1];
    if (action.kind === "store" && action.size === POINTER_BYTES && typeof action.address.offset === "number") {
      const { base, mode, offset } = action.address;
      const [address, pointer] = [this.numberIn(base) + (mode === "post" ? 0 : offset), this.numberIn(action.source)];
      if (memory.isOnHeap(pointer)) this.sightings.push({ ...this.now(), address, pointer });
    }
    if (action.kind !== "branch" && action.kind !== "branch-register") return;
    const destination =
      action.kind === "branch"
        ? index + Number(action.destination) / INSTRUCTION_BYTES
        : code.indexAt(this.numberIn(action.source));
    const callee = code.importAt(destination ?? 0);
    if (callee === "malloc") this.allocating = this.now();
    if (callee === "free" && !this.frees.has(this.numberIn("X0"))) this.frees.set(this.numberIn("X0"), this.now());
    if (isCall(action)) this.callers.push(this.frame());
  }

  private next(): number {
    if (this.script[this.seen.length]?.step !== this.step) throw END_OF_REPLAY;
    return this.seen.push(this.now()) - 1;
  }

  begin(): void {
    if (++this.step > this.path.step) throw END_OF_REPLAY;
  }

  load(): { readonly access: number; readonly value: Value } {
    const access = this.next();
    return { access, value: { ...constant(this.script[access].value), sources: only(access), pickers: only(access) } };
  }

  store(): number {
    return this.next();
  }

  fence(): void {
    this.next();
  }

  raise(): number {
    return this.next();
  }

  resolve(value: Value): number {
    this.addressedBy = value.pickers;
    return Number(known(value));
  }

  decide(condition: Value): boolean {
    return known(condition) !== 0n;
  }

  /** The branches of one line, such as those of `a && b`, count as one. */
  branch(condition: Value): boolean {
    const { origin } = this.process.code.image.code[this.index];
    if (condition.pickers !== 0n) {
      const continues = origin !== undefined && origin.line === this.guardsLine;
      [this.guards, this.guardsLine] = [condition.pickers | (continues ? this.guards : 0n), origin?.line];
    }
    return this.decide(condition);
  }

  choose(): boolean {
    const next = this.choices.findIndex(({ step }) => step === this.step);
    return next >= 0 && this.choices.splice(next, 1)[0].answer !== 0;
  }

  chooseWriteBack(_: AccessRequest): boolean {
    return this.script[this.seen.length]?.step === this.step;
  }

  chooseDependencies(): boolean {
    return this.choose();
  }

  fault(): never {
    throw END_OF_REPLAY;
  }

  // The search has already taken these into account.
  relate(): void {}
  assume(): void {}
  failSpuriously(): void {}
  loopHead(): void {}
}
