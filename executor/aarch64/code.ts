import { errorAt, type Position, type Source } from "../../litmus/diagnostic.js";
import { whyUnavailable } from "../../litmus/isa/availability.js";
import type { Machine } from "../../litmus/isa/features.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import { labelIndices } from "../../litmus/places.js";
import type { AArch64Test, CodeLine } from "../../litmus/test.js";
import type { Layout } from "../layout.js";
import { loopHeadsOf } from "./loop-heads.js";

export interface Statement {
  readonly instruction: Instruction;
  readonly position: Position;
  /** For an instruction that has a destination, how many instructions further on it lies. */
  readonly distance: number | undefined;
}

/** All the code of a test under one numbering, since a core may call a function in another core's column. */
export class TestCode {
  /** Each core's statements, then a gap: a core that gets to a gap has finished. */
  readonly statements: (Statement | undefined)[] = [];
  /** Where each core starts. */
  readonly entries: number[] = [];
  readonly loopHeads: ReadonlySet<number>;
  private readonly layout: Layout;

  constructor(test: AArch64Test, layout: Layout, machine: Machine) {
    this.layout = layout;
    for (const lines of test.cores) {
      this.entries.push(this.statements.length);
      for (const statement of assemble(lines, test.source, machine)) this.statements.push(statement);
      this.statements.push(undefined);
    }
    this.loopHeads = loopHeadsOf(this.statements, true);
  }

  /** The statement at an index that is not a gap's. */
  at(index: number): Statement {
    return this.statements[index] as Statement;
  }

  columnOf(core: number): Statement[] {
    return this.statements.slice(this.entries[core], this.entries[core + 1]).filter((entry) => entry !== undefined);
  }

  /** The address of what lies `distance` instructions on from `index`. */
  addressOf(index: number, distance: number): number {
    const core = this.entries.findLastIndex((entry) => entry <= index);
    return this.layout.codeAddress(core, index - this.entries[core] + distance);
  }

  /** The statement or gap at an address, if there is one. */
  indexAt(address: number): number | undefined {
    for (const [core, entry] of this.entries.entries()) {
      const offset = (address - this.layout.codeAddress(core, 0)) / INSTRUCTION_BYTES;
      const gap = (this.entries[core + 1] ?? this.statements.length) - 1;
      if (isWithin(offset, gap - entry)) return entry + offset;
    }
    return undefined;
  }
}

function isWithin(index: number, length: number): boolean {
  return Number.isInteger(index) && index >= 0 && index <= length;
}

/** Resolves one core's labels, and refuses an instruction that the machine lacks. */
function assemble(lines: readonly CodeLine[], source: Source, machine: Machine): Statement[] {
  const instructions = lines.filter((line) => line.kind === "instruction");
  let labels: ReadonlyMap<string, number> | undefined;
  return instructions.map(({ instruction, position }, index) => {
    const unavailable = whyUnavailable(instruction, machine);
    if (unavailable !== undefined) throw errorAt(source, position, unavailable);
    if (!("destination" in instruction)) return { instruction, position, distance: undefined };

    const { destination } = instruction;
    labels ??= labelIndices(lines);
    const target = typeof destination === "number" ? index + destination / INSTRUCTION_BYTES : labels.get(destination);
    if (target === undefined) throw errorAt(source, position, `this core has no label ${destination}`);
    if (instruction.kind !== "label-address" && !isWithin(target, instructions.length)) {
      throw errorAt(source, position, "this branch leaves the core's code");
    }
    return { instruction, position, distance: target - index };
  });
}
