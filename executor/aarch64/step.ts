import type {
  BranchOnBit,
  BranchOnFlags,
  BranchOnZero,
  BranchToRegister,
  DataBarrier,
} from "../../litmus/isa/instruction.js";
import { LINK } from "../../litmus/isa/register.js";
import type { Tagging } from "../../litmus/tags.js";
import { FAULT_LOG } from "../faults.js";
import { apply, constant, dependingOn, extract, type Value } from "../value.js";
import { compareAndSwap, loadExclusive, readModifyWrite, storeExclusive } from "./atomic.js";
import { NOTHING } from "./bits.js";
import { EXCEPTION, TagChecks } from "./checks.js";
import type { Statement, TestCode } from "./code.js";
import { conditionOf, type FlagCondition } from "./flags.js";
import { runInteger } from "./integer.js";
import type { Processor } from "./processor.js";
import { runTagInstruction } from "./tags.js";
import { load, loadPair, store, storePair } from "./transfer.js";
import { loadStructure, storeStructure, vectorResult } from "./vector.js";

/** What running an instruction needs to know of the code around it. */
export interface Steppable extends Pick<TestCode, "addressOf" | "indexAt"> {
  at(index: number): Pick<Statement, "instruction" | "distance">;
}

/** The index that a core goes to when a fault stops it. No instruction has it. */
export const STOPPED = -1;

/** Runs the instruction at `index`, and returns the index of the one to run next. */
export function step(processor: Processor, code: Steppable, index: number): number {
  const { tagging } = processor.behaviour;
  return tagging ? stepWithChecks(processor, code, index, tagging) : execute(processor, code, index);
}

/** An instruction that takes an exception changes no register. */
function stepWithChecks(processor: Processor, code: Steppable, index: number, tagging: Tagging): number {
  const { instruction } = code.at(index);
  processor.checks = TagChecks.of(processor, tagging, instruction, () => code.addressOf(index, 0));
  if (!processor.checks) return execute(processor, code, index);
  const restore = processor.save();
  try {
    return execute(processor, code, index);
  } catch (thrown) {
    if (thrown !== EXCEPTION) throw thrown;
    const faults = processor.read(FAULT_LOG);
    restore();
    processor.write(FAULT_LOG, faults);
    if (instruction.kind === "store-exclusive") processor.reservation = undefined;
    if (tagging.onFault !== "handled") return tagging.onFault === "skip" ? index + 1 : STOPPED;
    // Trying again is a turn of a loop that depends on memory, though it gives no dependency.
    processor.core.branch({ ...NOTHING, chosen: true });
    return index;
  }
}

function execute(processor: Processor, code: Steppable, index: number): number {
  const next = index + 1;
  const { instruction, distance = 1 } = code.at(index);
  switch (instruction.kind) {
    case "branch":
      if (instruction.link) processor.write(LINK, addressOf(code, index, 1));
      return index + distance;
    case "branch-flags":
    case "branch-zero":
    case "branch-bit": {
      const { bit, inverted } = branchCondition(processor, instruction);
      if (distance !== 1) return processor.core.branch(bit) === inverted ? next : index + distance;
      addControlDependency(processor, bit);
      break;
    }
    case "branch-register":
      return branchToRegister(processor, code, instruction, index);
    case "label-address":
      processor.write(instruction.target, addressOf(code, index, distance));
      break;
    case "load":
      load(processor, instruction);
      break;
    case "store":
      store(processor, instruction);
      break;
    case "load-pair":
      loadPair(processor, instruction);
      break;
    case "store-pair":
      storePair(processor, instruction);
      break;
    case "load-structure":
      loadStructure(processor, instruction);
      break;
    case "store-structure":
      storeStructure(processor, instruction);
      break;
    case "load-exclusive":
      loadExclusive(processor, instruction);
      break;
    case "store-exclusive":
      storeExclusive(processor, instruction);
      break;
    case "clear-exclusive":
      processor.reservation = undefined;
      break;
    case "atomic":
    case "atomic-pair":
      readModifyWrite(processor, instruction);
      break;
    case "cas":
    case "cas-pair":
      compareAndSwap(processor, instruction);
      break;
    case "load-tag":
    case "store-tag":
    case "random-tag":
      runTagInstruction(processor, instruction);
      break;
    case "barrier":
      processor.core.fence([barrierTag(instruction)]);
      break;
    case "isb":
      processor.core.fence(["ISB"]);
      break;
    case "vector-immediate":
    case "vector-duplicate":
    case "vector-insert":
    case "vector-extract":
    case "vector-alu":
    case "vector-sum":
    case "vector-lanes":
      processor.write(instruction.target, vectorResult(processor, instruction));
      break;
    default:
      runInteger(processor, instruction);
  }
  return next;
}

function addressOf(code: Steppable, index: number, distance: number): Value {
  return constant(BigInt.asUintN(64, BigInt(code.addressOf(index, distance))));
}

function branchCondition(processor: Processor, instruction: BranchOnFlags | BranchOnZero | BranchOnBit): FlagCondition {
  if (instruction.kind === "branch-flags") return conditionOf(processor.flags, instruction.condition);
  const { width, ifZero } = instruction;
  const value = processor.read(instruction.source, width);
  if (instruction.kind === "branch-bit") return { bit: extract(value, instruction.bit, 1), inverted: ifZero };
  return { bit: apply("eq", width, value, NOTHING), inverted: !ifZero };
}

/** Branching on a constant that carries the dependencies adds them without forking the path. */
function addControlDependency(processor: Processor, value: Value): void {
  processor.core.branch(dependingOn(NOTHING, value));
}

function branchToRegister(processor: Processor, code: Steppable, branch: BranchToRegister, index: number): number {
  const { core } = processor;
  const address = processor.read(branch.source);
  addControlDependency(processor, address);
  const destination =
    code.indexAt(core.resolve(address)) ?? core.fault(`${branch.source} does not hold the address of an instruction`);
  if (branch.purpose === "call") processor.write(LINK, addressOf(code, index, 1));
  return destination;
}

const DOMAIN_TAGS = { system: "", outer: "OSH", inner: "ISH", none: "NSH" };
const ACCESS_TAGS = { all: "", loads: "LD", stores: "ST" };

export function barrierTag({ type, domain, accesses }: DataBarrier): string {
  const option = DOMAIN_TAGS[domain] + ACCESS_TAGS[accesses];
  return `${type === "dmb" ? "DMB" : "DSB"}.${option || "SY"}`;
}
