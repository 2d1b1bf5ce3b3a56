import type {
  Alu,
  AluOperation,
  Bitfield,
  ConditionalCompare,
  IntegerInstruction,
  LabelAddress,
  Multiply,
  Operand,
  Select,
  Unary,
} from "../../litmus/isa/instruction.js";
import { apply, concatenate, constant, extract, pickedBy, signExtend, truncate, type Value } from "../value.js";
import { insert, invert, NOTHING, negate, ONE, small, split } from "./bits.js";
import { bitsOfFlags, carry, conditionOf, type Flags, flagsOfBits, flagsOfDifference, flagsOfSum } from "./flags.js";
import type { Processor } from "./processor.js";

/** Where NZCV lies in the value that MRS and MSR move. */
const FLAGS_LOW_BIT = 28;

export function runInteger(processor: Processor, instruction: Exclude<IntegerInstruction, LabelAddress>): void {
  switch (instruction.kind) {
    case "hint":
      break;
    case "write-flags":
      processor.flags = flagsOfBits(extract(processor.read(instruction.source), FLAGS_LOW_BIT, 4));
      break;
    case "conditional-compare":
      processor.flags = compareConditionally(processor, instruction);
      break;
    default:
      processor.write(instruction.target, resultOf(processor, instruction));
  }
}

type Computation = Exclude<Extract<IntegerInstruction, { target: string }>, LabelAddress>;

function resultOf(processor: Processor, instruction: Computation): Value {
  switch (instruction.kind) {
    case "move":
      return readOperand(processor, instruction.source, instruction.width);
    case "move-keep": {
      const { target, width, value, lowBit } = instruction;
      return insert(processor.read(target), width, constant(value), lowBit, 16);
    }
    case "alu":
      return runAlu(processor, instruction);
    case "unary":
      return unary(instruction, processor.read(instruction.source, instruction.width));
    case "multiply":
      return multiply(processor, instruction);
    case "bitfield":
      return moveBitfield(processor, instruction);
    case "extract": {
      const { low, high, width, lowBit } = instruction;
      return extract(concatenate([processor.read(low), processor.read(high)], width), lowBit, width);
    }
    case "select":
      return select(processor, instruction);
    case "read-flags":
      return apply("shl", 32, bitsOfFlags(processor.flags), small(FLAGS_LOW_BIT));
  }
}

export function readOperand(processor: Processor, operand: Operand, width: number): Value {
  if (operand.kind === "immediate") return constant(operand.value);
  const value = processor.read(operand.register, width);
  if (operand.kind === "shifted") {
    return operand.amount === 0 ? value : calculate(operand.shift, width, value, small(operand.amount));
  }
  const extended = operand.signed ? signExtend(value, operand.bits, 64) : truncate(value, operand.bits);
  return apply("shl", width, extended, small(operand.amount));
}

function runAlu(processor: Processor, instruction: Alu): Value {
  const { operation, width, setsFlags } = instruction;
  const left = processor.read(instruction.left, width);
  const right = readOperand(processor, instruction.right, width);
  if (operation === "adc" || operation === "sbc") {
    const addend = operation === "adc" ? right : invert(right, width);
    const carried = carry(processor.flags);
    if (setsFlags) processor.flags = flagsOfSum(width, left, addend, carried);
    return apply("add", width, apply("add", width, left, addend), carried);
  }
  const result = calculate(operation, width, left, right);
  if (!setsFlags) return result;
  // Adding zero gives a logical operation's flags: N and Z from the result, C and V clear.
  const isArithmetic = operation === "add" || operation === "sub";
  processor.flags = isArithmetic ? compare(operation, width, left, right) : flagsOfSum(width, result, NOTHING);
  return result;
}

function compare(operation: "add" | "sub", width: number, left: Value, right: Value): Flags {
  return operation === "add" ? flagsOfSum(width, left, right) : flagsOfDifference(width, left, right);
}

export type Calculation = Exclude<AluOperation, "adc" | "sbc">;

export function calculate(operation: Calculation, width: number, left: Value, right: Value): Value {
  switch (operation) {
    case "bic":
      return apply("and", width, left, invert(right, width));
    case "orr":
      return apply("or", width, left, right);
    case "orn":
      return apply("or", width, left, invert(right, width));
    case "eor":
      return apply("xor", width, left, right);
    case "eon":
      return invert(apply("xor", width, left, right), width);
    case "lsl":
      return apply("shl", width, left, shiftAmount(right, width));
    case "lsr":
      return apply("lshr", width, left, shiftAmount(right, width));
    case "asr":
      return apply("ashr", width, left, shiftAmount(right, width));
    case "ror":
      return apply(
        "or",
        width,
        calculate("lsr", width, left, right),
        calculate("lsl", width, left, negate(right, width)),
      );
    case "umulh":
      return extract(apply("mul", 128, left, right), 64, 64);
    case "smulh":
      return calculate("umulh", width, signExtend(left, 64, 128), signExtend(right, 64, 128));
    default:
      return apply(operation, width, left, right);
  }
}

function shiftAmount(value: Value, width: number): Value {
  return truncate(value, Math.log2(width));
}

const REVERSED_BYTES = { rev16: 2, rev32: 4, rev64: 8 };

function unary({ operation, width }: Unary, value: Value): Value {
  switch (operation) {
    case "abs":
      return apply("smax", width, value, negate(value, width));
    case "rbit":
    case "clz":
      return apply(operation, width, value, NOTHING);
    case "cls": {
      const changes = apply("xor", width, value, apply("ashr", width, value, ONE));
      return apply("clz", width - 1, changes, NOTHING);
    }
    default: {
      const bytes = split(value, 8, width / 8);
      const reversed = bytes.map((_, i) => bytes[i ^ (REVERSED_BYTES[operation] - 1)]);
      return concatenate(reversed, 8);
    }
  }
}

function multiply(processor: Processor, { subtract, long, width, left, right, addend }: Multiply): Value {
  const [first, second] = [left, right].map((register) => {
    const factor = processor.read(register, long === "no" ? width : 32);
    return long === "signed" ? signExtend(factor, 32, width) : factor;
  });
  return apply(subtract ? "sub" : "add", width, processor.read(addend), apply("mul", width, first, second));
}

function moveBitfield(processor: Processor, instruction: Bitfield): Value {
  const { fill, width, sourceBit, targetBit, length } = instruction;
  const field = extract(processor.read(instruction.source), sourceBit, length);
  if (fill === "keep") return insert(processor.read(instruction.target), width, field, targetBit, length);
  return apply("shl", width, fill === "sign" ? signExtend(field, length, width) : field, small(targetBit));
}

/** The result depends on the input that is picked and not on the other, so it forks only if those two differ. */
function select(processor: Processor, instruction: Select): Value {
  const { width } = instruction;
  const { bit, inverted } = conditionOf(processor.flags, instruction.condition);
  const whenTrue = processor.read(instruction.whenTrue, width);
  const whenFalse = changed(instruction, processor.read(instruction.whenFalse, width));
  const [ifSet, ifClear] = inverted ? [whenFalse, whenTrue] : [whenTrue, whenFalse];
  if (
    ifSet.sources !== ifClear.sources ||
    ifSet.pickers !== ifClear.pickers ||
    ifSet.chosen !== ifClear.chosen ||
    ifSet.doubt !== ifClear.doubt
  ) {
    return pickedBy(processor.core.decide(bit) ? ifSet : ifClear, bit);
  }
  const difference = apply("and", width, apply("xor", width, ifSet, ifClear), negate(bit, width));
  const { expression } = apply("xor", width, ifClear, difference);
  return pickedBy({ ...ifClear, expression }, bit);
}

function changed({ change, width }: Select, value: Value): Value {
  switch (change) {
    case "none":
      return value;
    case "increment":
      return apply("add", width, value, ONE);
    case "invert":
      return invert(value, width);
    case "negate":
      return negate(value, width);
  }
}

/** As in CSEL, the old flags only pick between the comparison and the constant. */
function compareConditionally(processor: Processor, instruction: ConditionalCompare): Flags {
  const { operation, width } = instruction;
  const { bit, inverted } = conditionOf(processor.flags, instruction.condition);
  if (processor.core.decide(bit) === inverted) return flagsOfBits(pickedBy(small(instruction.flags), bit));
  const left = pickedBy(processor.read(instruction.left, width), bit);
  return compare(operation, width, left, readOperand(processor, instruction.right, width));
}
