// Propagates constants through a core's code, by running each instruction on the registers that are known before it.
import type { Instruction } from "../../litmus/isa/instruction.js";
import type { Register } from "../../litmus/isa/register.js";
import type { Layout } from "../layout.js";
import type { AccessRequest, Core, Footprint, Outlook } from "../program.js";
import { constant, known, type Value } from "../value.js";
import { addressIn } from "./access.js";
import { Choices } from "./choices.js";
import type { TestCode } from "./code.js";
import { flagsOfBits } from "./flags.js";
import { type Behaviour, Processor } from "./processor.js";
import { step } from "./step.js";

/** The registers that have been written, each with its value if that is the same on every path. */
type Registers = ReadonlyMap<Register, bigint | undefined>;

type Range = { readonly address: number; readonly size: number };

type Survey = Omit<Outlook, "unsequenced">;

const END_OF_STEP = Symbol("end of step");
/** What an address that is not constant resolves to. It is aligned, and lies in no location or code. */
const ELSEWHERE = 2 ** 40;

/** The pass over the code waits for the first question that needs it. */
export function outlookOf(...start: Parameters<typeof survey>): Outlook {
  let found: Survey | undefined;
  const surveyed = (): Survey => {
    found ??= survey(...start);
    return found;
  };
  return {
    writes: (site) => surveyed().writes(site),
    readsAfter: (site) => surveyed().readsAfter(site),
    mayFault: () => surveyed().mayFault(),
    unsequenced: false,
  };
}

function survey(
  code: TestCode,
  entry: number,
  initial: ReadonlyMap<Register, bigint>,
  behaviour: Behaviour,
  layout: Layout,
): Survey {
  const surveyor = new Surveyor(layout);
  const before = new Map<number, Registers>([[entry, new Map()]]);
  const successors = new Map<number, Set<number>>();
  const valueIn = (registers: Registers, name: Register): bigint | undefined =>
    registers.has(name) ? registers.get(name) : (initial.get(name) ?? 0n);
  // The earliest instruction goes first, so that most are run once.
  for (const pending = new Set([entry]); pending.size > 0; ) {
    const index = Math.min(...pending);
    pending.delete(index);
    if (code.statements[index] === undefined) continue;
    const registers = before.get(index) as Registers;
    const onward = successors.get(index) ?? new Set();
    successors.set(index, onward);
    const prepare = (): Processor => {
      const processor = new Processor(surveyor, behaviour, initial);
      processor.flags = flagsOfBits(surveyor.unknown(4));
      for (const [name, bits] of registers)
        processor.write(name, bits === undefined ? surveyor.unknown() : constant(bits));
      return processor;
    };
    for (const { next, processor } of surveyor.run(code, index, prepare)) {
      onward.add(next);
      const after = new Map([...processor.touched()].map(([name, value]) => [name, known(value)]));
      const old = before.get(next);
      const names = [...after.keys(), ...(old?.keys() ?? [])];
      const lost = old ? names.filter((name) => ![undefined, valueIn(after, name)].includes(valueIn(old, name))) : [];
      if (old && lost.length === 0) continue;
      before.set(next, old ? new Map([...old, ...lost.map((name) => [name, undefined] as const)]) : after);
      pending.add(next);
    }
  }

  const footprintOf = (ranges: ReadonlyMap<number, Range[]>, first: (site: number) => Iterable<number>) => {
    const footprints = new Map<number, Footprint>();
    return (site = entry): Footprint => {
      let footprint = surveyor.isLost ? "anywhere" : footprints.get(site);
      if (!footprint) {
        const reached = new Set(first(site));
        for (const index of reached) for (const next of successors.get(index) ?? []) reached.add(next);
        const all = [...reached].flatMap((index) => ranges.get(index) ?? []);
        footprint = all.some(({ address }) => address >= ELSEWHERE) ? "anywhere" : all;
        footprints.set(site, footprint);
      }
      return footprint;
    };
  };
  return {
    writes: footprintOf(surveyor.writes, (site) => [site]),
    readsAfter: footprintOf(surveyor.reads, (site) => successors.get(site) ?? []),
    mayFault: () => surveyor.mayFault,
  };
}

/** A core that knows nothing of memory, and notes what one instruction may touch. */
class Surveyor implements Core {
  /** By instruction. */
  readonly writes = new Map<number, Range[]>();
  readonly reads = new Map<number, Range[]>();
  mayFault = false;
  /** True if some branch may go anywhere. */
  isLost = false;
  private choices = new Choices();
  private site = 0;
  private unknowns = 0;

  constructor(private readonly layout: Layout) {}

  /** Each way in which the instruction can end. */
  run(code: TestCode, index: number, prepare: () => Processor): { next: number; processor: Processor }[] {
    const { instruction } = code.at(index);
    const endings = [];
    this.site = index;
    this.choices = new Choices();
    do {
      const processor = prepare();
      try {
        this.reserveFor(instruction, processor);
        endings.push({ next: step(processor, code, index), processor });
      } catch (thrown) {
        if (thrown !== END_OF_STEP) throw thrown;
        this.isLost ||= instruction.kind === "branch-register";
      }
    } while (this.choices.advance());
    return endings;
  }

  unknown(bits = 128): Value {
    return { expression: { kind: "read", bits, access: this.unknowns++ }, sources: 0n, pickers: 0n, chosen: false };
  }

  load(request: AccessRequest): { access: number; value: Value } {
    this.note(request, this.reads);
    return { access: 0, value: this.unknown(request.size * 8) };
  }

  store(request: AccessRequest): number {
    this.note(request, this.writes);
    return 0;
  }

  raise(): number {
    return 0;
  }

  resolve(value: Value): number {
    return Number(known(value) ?? ELSEWHERE);
  }

  decide(condition: Value): boolean {
    const bits = known(condition);
    return bits === undefined ? this.choose() : bits !== 0n;
  }

  branch(condition: Value): boolean {
    return this.decide(condition);
  }

  choose(): boolean {
    return this.choices.pick(2) === 0;
  }

  chooseWriteBack(): boolean {
    return true;
  }

  chooseDependencies(): boolean {
    return true;
  }

  fault(): never {
    this.mayFault = true;
    throw END_OF_STEP;
  }

  begin(): void {}
  fence(): void {}
  relate(): void {}
  assume(): void {}
  failSpuriously(): void {}
  loopHead(): void {}

  private note({ address, size }: AccessRequest, ranges: Map<number, Range[]>): void {
    ranges.set(this.site, [...(ranges.get(this.site) ?? []), { address, size }]);
    this.mayFault ||= !this.layout.locate(address, size);
  }

  /** A store-exclusive may hold the reservation that it needs. */
  private reserveFor(instruction: Instruction, processor: Processor): void {
    if (instruction.kind !== "store-exclusive") return;
    const address = addressIn(processor, processor.read(instruction.address.base));
    processor.reservation = { address, size: instruction.size, read: 0 };
  }
}
