import type { LoadStructure, StoreStructure, VectorInstruction } from "../../litmus/isa/instruction.js";
import type { Register } from "../../litmus/isa/register.js";
import type { AccessRequest } from "../program.js";
import { apply, concatenate, constant, extract, signExtend, type Value } from "../value.js";
import { accessesFor, advance, loadAll, resolveAddress, storeAll } from "./access.js";
import { insert, split } from "./bits.js";
import { calculate } from "./integer.js";
import { lanesResult } from "./lanes.js";
import type { Processor } from "./processor.js";

const VECTOR_WIDTH = 128;

function readLane(processor: Processor, register: Register, lane: number, width: number): Value {
  return extract(processor.read(register), lane * width, width);
}

/** Dependencies belong to whole registers, so the new lane takes on those of the others, and they its. */
function withLane(processor: Processor, register: Register, lane: number, width: number, value: Value): Value {
  return insert(processor.read(register), VECTOR_WIDTH, value, lane * width, width);
}

function replicate(value: Value, width: number, lanes: number): Value {
  return concatenate(new Array<Value>(lanes).fill(value), width);
}

export function vectorResult(processor: Processor, instruction: VectorInstruction): Value {
  const width = 8 * instruction.size;
  switch (instruction.kind) {
    case "vector-immediate":
      return replicate(constant(instruction.value), width, instruction.lanes);
    case "vector-alu": {
      const { operation, lanes } = instruction;
      const left = processor.read(instruction.left);
      const right = processor.read(instruction.right);
      if (operation !== "add" && operation !== "sub") return calculate(operation, width * lanes, left, right);
      const rightLanes = split(right, width, lanes);
      const results = split(left, width, lanes).map((lane, i) => apply(operation, width, lane, rightLanes[i]));
      return concatenate(results, width);
    }
    case "vector-lanes":
      return lanesResult(processor, instruction);
    case "vector-sum": {
      const lanes = split(processor.read(instruction.source), width, instruction.lanes);
      return lanes.reduce((sum, lane) => apply("add", width, sum, lane));
    }
  }
  const element = readLane(processor, instruction.source, instruction.sourceLane, width);
  switch (instruction.kind) {
    case "vector-duplicate":
      return replicate(element, width, instruction.lanes);
    case "vector-insert":
      return withLane(processor, instruction.target, instruction.lane, width, element);
    case "vector-extract":
      return instruction.signed ? signExtend(element, width, instruction.width) : element;
  }
}

/** What moves between memory and one lane of a register. */
interface Element {
  readonly register: Register;
  readonly lane: number;
  readonly accesses: readonly AccessRequest[];
}

/** In the order of their addresses. */
function elementsOf(processor: Processor, instruction: LoadStructure | StoreStructure): Element[] {
  const { registers, size, layout, ordering } = instruction;
  const pointer = resolveAddress(processor, instruction.address);
  const lanes = layout.kind === "consecutive" || layout.kind === "interleaved" ? layout.lanes : 1;
  const firstLane = layout.kind === "lane" ? layout.lane : 0;
  return Array.from({ length: lanes * registers.length }, (_, i) => {
    const [index, lane] =
      layout.kind === "consecutive"
        ? [Math.floor(i / lanes), i % lanes]
        : [i % registers.length, Math.floor(i / registers.length)];
    const accesses = accessesFor(processor, advance(pointer, i * size), size, size, ordering);
    return { register: registers[index], lane: firstLane + lane, accesses };
  });
}

export function loadStructure(processor: Processor, instruction: LoadStructure): void {
  const { layout } = instruction;
  const width = 8 * instruction.size;
  const elements = elementsOf(processor, instruction);
  const loaded = elements.map(({ accesses }) => loadAll(processor, accesses).value);
  for (const register of instruction.registers) {
    const values = loaded.filter((_, i) => elements[i].register === register);
    if (layout.kind === "lane") processor.write(register, withLane(processor, register, layout.lane, width, values[0]));
    else if (layout.kind === "replicate") processor.write(register, replicate(values[0], width, layout.lanes));
    else processor.write(register, concatenate(values, width));
  }
}

export function storeStructure(processor: Processor, instruction: StoreStructure): void {
  for (const { register, lane, accesses } of elementsOf(processor, instruction)) {
    storeAll(processor, accesses, readLane(processor, register, lane, 8 * instruction.size));
  }
}
