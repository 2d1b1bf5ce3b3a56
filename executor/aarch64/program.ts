import type { Position } from "../../litmus/diagnostic.js";
import { type Machine, machineFor } from "../../litmus/isa/features.js";
import { printInstruction } from "../../litmus/isa/print.js";
import type { Register } from "../../litmus/isa/register.js";
import { wholeRegister } from "../../litmus/registers.js";
import { taggingOf } from "../../litmus/tags.js";
import type { AArch64Test } from "../../litmus/test.js";
import { variantsIn } from "../../litmus/variants.js";
import type { Intrinsics } from "../../model/model.js";
import type { Layout } from "../layout.js";
import type { RunOptions, Variant } from "../options.js";
import type { Core, CoreProgram, Outlook } from "../program.js";
import { TaggedMemory } from "../tagged-memory.js";
import type { Value } from "../value.js";
import { type Statement, TestCode } from "./code.js";
import { TracingProcessor } from "./intrinsics.js";
import { liveResources, liveValues } from "./liveness.js";
import { outlookOf } from "./outlook.js";
import { type Behaviour, Processor } from "./processor.js";
import { step } from "./step.js";
import type { Resource } from "./usage.js";

export function aarch64Programs(
  test: AArch64Test,
  layout: Layout,
  options: RunOptions,
  intrinsics?: Intrinsics,
): CoreProgram[] {
  const machine = machineOfTest(test, options);
  const code = new TestCode(test, layout, machine);
  const variantsMet = new Set<Variant>();
  const behaviour = {
    intrinsics,
    hasLse2: machine.features.has("lse2"),
    hasLoops: code.loopHeads.size > 0,
    isBigEndian: options.endian === "big",
    tagging: taggingOf(test, options.variants),
    bytesInGranule: layout instanceof TaggedMemory ? (address: number) => layout.bytesInGranule(address) : undefined,
    takes: (variant: Variant): boolean => {
      const isOn = options.variants?.includes(variant) || asksFor(test, variant);
      if (!isOn) variantsMet.add(variant);
      return isOn;
    },
  };
  return test.cores.map((_, core) => {
    const initial = new Map<Register, bigint>();
    for (const [name, bits] of layout.initialRegisters(core)) initial.set(wholeRegister(name), bits);
    return new AArch64Program(code, core, initial, behaviour, layout, variantsMet);
  });
}

/** `Variant=lse2` in the test comes before the options' features, so that `nolse2` can overrule it. */
function machineOfTest(test: AArch64Test, options: RunOptions): Machine {
  const asksForLse2 = variantsIn(test.info).includes("lse2");
  return machineFor(asksForLse2 ? { arch: options.arch, features: ["lse2", ...(options.features ?? [])] } : options);
}

function asksFor({ info }: AArch64Test, variant: Variant): boolean {
  return variantsIn(info).some((word) => variant === (word === "constrainedunpredictable" ? "cu" : word));
}

class AArch64Program implements CoreProgram {
  private liveness: { readonly observed: readonly string[]; readonly live: readonly Resource[][] } | undefined;
  private knownOutlook: Outlook | undefined;

  constructor(
    private readonly code: TestCode,
    private readonly column: number,
    private readonly initial: ReadonlyMap<Register, bigint>,
    private readonly behaviour: Behaviour,
    private readonly layout: Layout,
    readonly variantsMet: ReadonlySet<Variant>,
  ) {}

  get mayLoop(): boolean {
    const { loopHeads, statements } = this.code;
    if (this.behaviour.tagging?.onFault === "handled") return true;
    return loopHeads.size > 0 || statements.some((statement) => statement?.instruction.kind === "branch-register");
  }

  identity(): string {
    const statements = this.code.columnOf(this.column);
    if (statements.some(usesCodeAddress)) return `P${this.column}`;
    const unlabelled = statements.map(({ instruction, distance }) => ({ ...instruction, destination: distance }));
    return JSON.stringify(unlabelled, (_, value) => (typeof value === "bigint" ? `${value}` : value));
  }

  run(recorder: Core, observed: readonly string[]): Value[] {
    const { code, behaviour, initial } = this;
    const processor = behaviour.intrinsics
      ? new TracingProcessor(recorder, behaviour, initial, (site) => code.at(site).instruction)
      : new Processor(recorder, behaviour, initial);
    const { core } = processor;
    let cameBack = false;
    for (let index = code.entries[this.column]; code.statements[index] !== undefined; ) {
      if (cameBack || code.loopHeads.has(index)) {
        core.loopHead(index, liveValues(processor, this.liveAt(index, observed)));
      }
      core.begin(index);
      const next = step(processor, code, index);
      cameBack = next <= index;
      index = next;
    }
    return observed.map((name) => processor.read(wholeRegister(name)));
  }

  outlook(): Outlook {
    const { code, column, initial, behaviour, layout } = this;
    this.knownOutlook ??= outlookOf(code, code.entries[column], initial, behaviour, layout);
    return this.knownOutlook;
  }

  siteLike(other: CoreProgram, site: number): number {
    const { entries } = this.code;
    return site - entries[(other as AArch64Program).column] + entries[this.column];
  }

  describe(site: number): { readonly text: string; readonly position: Position } {
    const { instruction, position } = this.code.at(site);
    return { text: printInstruction(instruction), position };
  }

  private liveAt(index: number, observed: readonly string[]): readonly Resource[] {
    if (this.liveness?.observed !== observed)
      this.liveness = {
        observed,
        live: liveResources(this.code, observed.map(wholeRegister), this.behaviour.tagging),
      };
    return this.liveness.live[index];
  }
}

/** Code that can see its own address runs differently on each core. */
function usesCodeAddress({ instruction }: Statement): boolean {
  const { kind } = instruction;
  return kind === "label-address" || kind === "branch-register" || (kind === "branch" && instruction.link);
}
