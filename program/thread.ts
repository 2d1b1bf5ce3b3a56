import { NOTHING, ONE, small } from "../executor/aarch64/bits.js";
import { liveValues } from "../executor/aarch64/liveness.js";
import { type Behaviour, Processor } from "../executor/aarch64/processor.js";
import { step } from "../executor/aarch64/step.js";
import type { Variant } from "../executor/options.js";
import type { Core, CoreProgram, Outlook } from "../executor/program.js";
import type { Value } from "../executor/value.js";
import type { Position } from "../litmus/diagnostic.js";
import { LINK, STACK_POINTER } from "../litmus/isa/register.js";
import type { ProgramCode } from "./code.js";
import { causeOf, lacking } from "./faults.js";
import { runFloating } from "./floating.js";
import type { ProgramMemory } from "./memory.js";
import { NOT_STARTED, PRIMITIVES, type ThreadState } from "./primitives.js";
import { PrivateCore } from "./private.js";
import type { Sharing } from "./sharing.js";

/** What all the threads of a program have in common. */
export interface Process {
  readonly code: ProgramCode;
  readonly memory: ProgramMemory;
  readonly sharing: Sharing;
  readonly behaviour: Behaviour;
  /** The index of `main`, and of the library's code with which every other thread starts and the process ends. */
  readonly main: number;
  readonly threadStart: number;
  readonly processEnd: number;
  /** Called before each instruction that a path runs, the library's too. */
  readonly watch?: (thread: ThreadState, index: number) => void;
}

/** What a function that is called from outside the program returns to. */
const OUTSIDE = 0x1000;
const ARGUMENTS = ["X0", "X1", "X2", "X3"];

/**
 * One thread of a compiled program. Every thread that may be created is there from the start, and waits for its record
 * to be filled in. Its one observed value says whether it ended the whole process.
 */
export class ProgramThread implements CoreProgram {
  readonly mayLoop = true;
  readonly variantsMet: ReadonlySet<Variant> = new Set();

  constructor(
    private readonly process: Process,
    private readonly number: number,
  ) {}

  run(recorder: Core): Value[] {
    const { number } = this;
    const { code, memory, sharing, behaviour, main, threadStart, processEnd } = this.process;
    const core = new PrivateCore(recorder, number, memory, sharing);
    const processor = new Processor(core, behaviour, new Map([[STACK_POINTER, BigInt(memory.stackTopOf(number))]]));
    const counts = { allocations: 0, children: 0, hasWokenUnasked: false, held: new Map(), holds: 0 };
    const site = number === 0 ? main : NOT_STARTED;
    const thread: ThreadState = { number, processor, memory, sharing, site, ...counts, atExit: [], ending: undefined };
    const callAt = (address: number, argument: Value): void => this.call(thread, code.indexAt(address) ?? -1, argument);
    if (number !== 0) this.call(thread, threadStart, small(memory.recordOf(number)));
    else {
      for (const address of code.image.constructors) callAt(address, NOTHING);
      processor.write("X1", small(code.argumentsAddress));
      processor.write("X2", small(code.argumentsAddress + 8));
      this.call(thread, main, ONE);
    }
    if (thread.ending === "thread") return [NOTHING];
    if (thread.ending === "exit") thread.ending = undefined;
    this.call(thread, processEnd, NOTHING);
    for (let next = thread.atExit.pop(); next; next = thread.atExit.pop()) callAt(...next);
    for (const address of code.image.destructors) callAt(address, NOTHING);
    return [ONE];
  }

  outlook(): Outlook {
    const writes = this.process.sharing.writesOf(this.number);
    return { writes: () => writes, readsAfter: () => "anywhere", mayFault: () => true, unsequenced: false };
  }

  describe(site: number): { readonly text: string; readonly position: Position } {
    const { written, position } = this.process.code.image.code[Math.max(0, site)];
    return { text: written, position };
  }

  identity(): string {
    return `thread ${this.number}`;
  }

  siteLike(_: CoreProgram, site: number): number {
    return site;
  }

  /** Runs a function until it returns, or the thread ends. */
  private call(thread: ThreadState, entry: number, argument: Value): void {
    const { code } = this.process;
    const { processor } = thread;
    const { core } = processor;
    const outside = code.indexAt(OUTSIDE);
    processor.write("X0", argument);
    processor.write(LINK, small(OUTSIDE));
    for (let index = entry, jumpedBack = false; index !== outside && thread.ending === undefined; ) {
      const loaded = index >= 0 ? code.image.code.at(index) : undefined;
      if (!loaded) {
        index = this.callImport(thread, index);
        if (index > 0 && !thread.ending) addBarriers(thread, code.image.code.at(index - 1)?.after);
        continue;
      }
      if (jumpedBack || code.loopHeads.has(index)) {
        const { allocations, children, hasWokenUnasked, atExit, holds } = thread;
        const counts = [allocations, children, Number(hasWokenUnasked), atExit.length, holds];
        core.loopHead(index, [...liveValues(processor, code.liveAt(index)), ...counts.map(small)]);
      }
      if (code.isUsers(loaded)) thread.site = index;
      core.begin(thread.site);
      this.process.watch?.(thread, index);
      const { action } = loaded;
      addBarriers(thread, loaded.before);
      if (action.kind === "trap") core.fault(causeOf("assertion", "it reaches a trap"));
      if (action.kind === "unknown") core.fault(causeOf("unsupported", `${loaded.written}: ${action.reason}`));
      if (action.kind === "thread-pointer")
        processor.write(action.target, small(thread.memory.threadPointerOf(this.number)));
      if (action.kind === "floating") runFloating(processor, action);
      const next =
        action.kind === "thread-pointer" || action.kind === "floating" ? index + 1 : step(processor, code, index);
      jumpedBack = next <= index && action.kind === "branch-register" && action.purpose === "jump";
      const returns = action.kind === "branch-register" && action.purpose === "return";
      if (next === index + 1 || (returns && next > 0)) addBarriers(thread, code.image.code.at(next - 1)?.after);
      index = next;
    }
  }

  /** Returns the index to go on from. */
  private callImport(thread: ThreadState, index: number): number {
    const { code } = this.process;
    const { processor } = thread;
    const { core } = processor;
    const name = code.importAt(index);
    core.begin(thread.site);
    if (name === undefined)
      return core.fault(
        causeOf("memory", `it branches to 0x${code.addressOf(index, 0).toString(16)}, where there is no code`),
      );
    const primitive = PRIMITIVES.get(name);
    if (!primitive) return core.fault(lacking(name));
    const result = primitive(thread, ...ARGUMENTS.map((register) => processor.read(register)));
    if (result) processor.write("X0", result);
    return thread.ending ? index : (code.indexAt(core.resolve(processor.read(LINK))) ?? -1);
  }
}

/** Each barrier is a step of its own, apart from the instruction that it stands beside. */
function addBarriers({ processor: { core }, site }: ThreadState, tags: readonly string[] | undefined): void {
  if (!tags) return;
  for (const tag of tags) {
    core.begin(site);
    core.fence([tag]);
  }
  core.begin(site);
}
