import { type FloatingInstruction, sourceRegisters } from "../compiler/linking/floating.js";
import { NOTHING, small } from "../executor/aarch64/bits.js";
import { conditionOf, flagsOfBits } from "../executor/aarch64/flags.js";
import type { Processor } from "../executor/aarch64/processor.js";
import { FLAGS, type usageOf } from "../executor/aarch64/usage.js";
import { type FloatingOperator, integerFormat } from "../executor/floating.js";
import { apply, concatenate, constant, pickedBy, signExtend, truncate, type Value } from "../executor/value.js";
import type { RegisterView } from "../litmus/isa/register.js";

export function floatingUsage(instruction: FloatingInstruction): ReturnType<typeof usageOf> {
  const { target, condition } = instruction;
  return {
    reads: [...sourceRegisters(instruction), ...(condition ? [FLAGS] : [])],
    writes: [target?.register ?? FLAGS],
  };
}

export function runFloating(processor: Processor, instruction: FloatingInstruction): void {
  const { target, sources } = instruction;
  const values = sources.map((each) =>
    typeof each === "bigint" ? constant(each) : processor.read(each.register, each.width),
  );
  if (target) processor.write(target.register, truncate(resultOf(processor, instruction, values), target.width));
  else processor.flags = flagsOfBits(truncate(apply("fcmp", widthOf(instruction), values[0], values[1]), 4));
}

function widthOf({ sources: [first] }: FloatingInstruction): number {
  return typeof first === "bigint" ? 0 : first.width;
}

function resultOf(processor: Processor, instruction: FloatingInstruction, values: readonly Value[]): Value {
  const { mnemonic, condition } = instruction;
  const [first, second = NOTHING, third = NOTHING] = values;
  const [from, to] = [widthOf(instruction), (instruction.target as RegisterView).width];
  const sign = 1n << BigInt(to - 1);
  const negated = (value: Value, really = true): Value => (really ? apply("xor", to, value, constant(sign)) : value);
  if (condition) {
    const { bit, inverted } = conditionOf(processor.flags, condition);
    return pickedBy(processor.core.decide(bit) === inverted ? second : first, bit);
  }
  if (mnemonic === "fmov") return first;
  if (mnemonic === "fneg") return negated(first);
  if (mnemonic === "fabs") return apply("and", to, first, constant(sign - 1n));
  if (mnemonic === "fcvt") return apply("fcvt", 64, first, small(to));
  if (mnemonic.endsWith("cvtf"))
    return apply("itof", 128, mnemonic === "scvtf" ? signExtend(first, from, 128) : first, small(to));
  if (mnemonic.startsWith("fcvt")) {
    const rounding = mnemonic[4] === "z" ? "zero" : mnemonic[4] === "p" ? "up" : "down";
    const double = from === 64 ? first : apply("fcvt", 64, first, small(64));
    return apply("ftoi", 64, double, small(integerFormat(to, mnemonic[5] === "s", rounding)));
  }
  if (values.length < 3) return apply(mnemonic as FloatingOperator, to, first, second);
  const factors = concatenate([negated(first, mnemonic === "fmsub" || mnemonic === "fnmadd"), second], to);
  return apply("fmadd", 2 * to, negated(third, mnemonic.startsWith("fn")), factors);
}
