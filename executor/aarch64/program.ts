import type { Position } from "../../litmus/diagnostic.js";
import { type Machine, machineFor } from "../../litmus/isa/features.js";
import { printInstruction } from "../../litmus/isa/print.js";
import type { Register } from "../../litmus/isa/register.js";
import { wholeRegister } from "../../litmus/registers.js";
import type { AArch64Test } from "../../litmus/test.js";
import type { Layout } from "../layout.js";
import type { RunOptions } from "../options.js";
import type { Core, CoreProgram } from "../program.js";
import type { Value } from "../value.js";
import { assemble, type Code, type Statement } from "./code.js";
import { liveResources, liveValues } from "./liveness.js";
import { Processor } from "./processor.js";
import { type LoadedCode, step } from "./step.js";
import type { Resource } from "./usage.js";

export function aarch64Programs(test: AArch64Test, layout: Layout, options: RunOptions): CoreProgram[] {
  const machine = machineOfTest(test, options);
  return test.cores.map((lines, core) => {
    const code = assemble(lines, test.source, machine);
    const initial = new Map<Register, bigint>();
    for (const [name, bits] of layout.initialRegisters(core)) initial.set(wholeRegister(name), bits);
    return new AArch64Program(code, (index) => layout.codeAddress(core, index), initial, machine);
  });
}

/** `Variant=lse2` in the test comes before the options' features, so that `nolse2` can overrule it. */
function machineOfTest({ info }: AArch64Test, options: RunOptions): Machine {
  const asksForLse2 = info.some(([key, value]) => key === "Variant" && /\blse2\b/i.test(value));
  return machineFor(asksForLse2 ? { arch: options.arch, features: ["lse2", ...(options.features ?? [])] } : options);
}

class AArch64Program implements CoreProgram, LoadedCode {
  /** The destinations of backward branches. Every loop passes one, unless it is closed by an indirect branch. */
  private readonly loopHeads: number[] = [];
  private liveness: { readonly observed: readonly string[]; readonly live: readonly Resource[][] } | undefined;

  constructor(
    readonly code: Code,
    readonly addressOf: (index: number) => number,
    private readonly initial: ReadonlyMap<Register, bigint>,
    private readonly machine: Machine,
  ) {
    for (let index = 0; index < code.length; index++) {
      const { instruction, destination = Infinity } = code[index];
      if (destination <= index && instruction.kind !== "label-address") this.loopHeads.push(destination);
    }
  }

  identity(): string {
    const statements = this.code.map(({ instruction, destination }) => ({ ...instruction, destination }));
    const start = this.code.some(usesCodeAddress) ? this.addressOf(0) : undefined;
    return JSON.stringify([start, statements], (_, value) => (typeof value === "bigint" ? `${value}` : value));
  }

  run(core: Core, observed: readonly string[]): Value[] {
    const processor = new Processor(core, this.machine.features.has("lse2"), this.initial);
    let cameBack = false;
    for (let index = 0; index < this.code.length; ) {
      if (cameBack || this.loopHeads.includes(index)) {
        core.loopHead(index, liveValues(processor, this.liveAt(index, observed)));
      }
      core.begin(index);
      const next = step(processor, this, index);
      cameBack = next <= index;
      index = next;
    }
    return observed.map((name) => processor.read(wholeRegister(name)));
  }

  describe(site: number): { readonly text: string; readonly position: Position } {
    const { instruction, position } = this.code[site];
    return { text: printInstruction(instruction), position };
  }

  private liveAt(index: number, observed: readonly string[]): readonly Resource[] {
    if (this.liveness?.observed !== observed)
      this.liveness = { observed, live: liveResources(this.code, observed.map(wholeRegister)) };
    return this.liveness.live[index];
  }
}

/** Code that can see its own address runs differently on each core. */
function usesCodeAddress({ instruction }: Statement): boolean {
  const { kind } = instruction;
  return kind === "label-address" || kind === "branch-register" || (kind === "branch" && instruction.link);
}
