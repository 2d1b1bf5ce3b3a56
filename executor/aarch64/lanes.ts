import type { VectorLanes } from "../../litmus/isa/instruction.js";
import type { Operator } from "../operator.js";
import { apply, concatenate, constant, extract, signExtend, type Value } from "../value.js";
import { invert, NOTHING, negate, ONE, small, split } from "./bits.js";
import type { Processor } from "./processor.js";

const WIDENING = /^([su])(shll|addl|subl|mull|mlal|addw|subw)$/;
const GATHERING = /^[su](?:addlp|adalp|dot)$/;
const COMBINING = /^(add|[su]max|[su]min)([pv])$/;

export function lanesResult(processor: Processor, instruction: VectorLanes): Value {
  const { operation, lanes, keepsTarget } = instruction;
  const width = 8 * instruction.size;
  const [left, right] = [processor.read(instruction.left), processor.read(instruction.right)];
  const old = keepsTarget ? processor.read(instruction.target) : NOTHING;
  const [lefts, olds] = [left, old].map((value) => split(value, width, lanes));
  const rights = split(right, width, Math.max(lanes, (instruction.sourceLane ?? 0) + 1));

  if (WIDENING.test(operation)) return concatenate(widened(instruction, left, right, olds), width);
  if (GATHERING.test(operation)) return concatenate(gathered(instruction, left, right, olds), width);
  const others = (instruction.registers ?? []).map((register) => processor.read(register));
  if (operation === "eor3") return [right, ...others].reduce((a, b) => apply("xor", 128, a, b), left);
  if (operation === "tbl") {
    // A shift past the end of the table gives zero, as an index past it must.
    const [table, bits] = [concatenate(others, 128), 128 * others.length];
    const bytes = lefts.map((index) => apply("lshr", bits, table, apply("shl", bits, index, small(3))));
    return concatenate(bytes, 8);
  }
  if (operation === "shrn") {
    const narrow = concatenate(
      lefts.map((lane) => extract(lane, instruction.amount ?? 0, width / 2)),
      width / 2,
    );
    return instruction.upper ? concatenate([old, narrow], 64) : narrow;
  }
  if (operation === "saddlv" || operation === "uaddlv") {
    const terms = lefts.map((lane) => (operation === "saddlv" ? signExtend(lane, width, 2 * width) : lane));
    return terms.reduce((sum, term) => apply("add", 2 * width, sum, term));
  }
  const both = [...lefts, ...rights];
  const [, operator, reach] = COMBINING.exec(operation) ?? [];
  const combine = (a: Value, b: Value): Value => apply(operator as Operator, width, a, b);
  if (reach === "v") return lefts.reduce(combine);
  const results = lefts.map((lane, i) => {
    if (reach === "p") return combine(both[2 * i], both[2 * i + 1]);
    const source = permuted(instruction, i);
    return source === undefined
      ? computed(instruction, lane, rights[instruction.sourceLane ?? i], olds[i])
      : both[source];
  });
  return concatenate(results, width);
}

/** Which lane goes to this one, counting those of `left` and then those of `right`. */
function permuted({ operation, size, lanes, amount = 0 }: VectorLanes, lane: number): number | undefined {
  const second = Number(operation.endsWith("2"));
  const side = (lane % 2) * lanes;
  if (operation.startsWith("uzp")) return 2 * lane + second;
  if (operation.startsWith("zip")) return side + (second * lanes) / 2 + (lane >> 1);
  if (operation.startsWith("trn")) return side + (lane & ~1) + second;
  if (operation.startsWith("rev")) return lane ^ (Number(operation.slice(3)) / 8 / size - 1);
  return operation === "ext" ? lane + amount : undefined;
}

function widened(instruction: VectorLanes, left: Value, right: Value, olds: readonly Value[]): Value[] {
  const { operation, size, lanes, upper, amount = 0 } = instruction;
  const [, sign, name] = WIDENING.exec(operation) as RegExpExecArray;
  const [width, half] = [8 * size, 4 * size];
  return olds.map((old, i) => {
    const extended = (value: Value): Value => {
      const lane = extract(value, (upper ? lanes + i : i) * half, half);
      return sign === "s" ? signExtend(lane, half, width) : lane;
    };
    const first = name.endsWith("w") ? extract(left, i * width, width) : extended(left);
    if (name === "shll") return apply("shl", width, first, small(amount));
    if (name === "mlal") return apply("add", width, old, apply("mul", width, first, extended(right)));
    return apply(name.slice(0, 3) as Operator, width, first, extended(right));
  });
}

/** Each lane takes the sum of the narrow lanes that lie in it, or of their products. */
function gathered({ operation, size }: VectorLanes, left: Value, right: Value, olds: readonly Value[]): Value[] {
  const [width, isDot] = [8 * size, operation.endsWith("dot")];
  const count = isDot ? 4 : 2;
  const narrow = width / count;
  const partsOf = (value: Value, lane: number): Value[] =>
    split(extract(value, lane * width, width), narrow, count).map((part) =>
      operation.startsWith("s") ? signExtend(part, narrow, width) : part,
    );
  return olds.map((old, lane) => {
    const factors = partsOf(right, lane);
    const terms = partsOf(left, lane).map((part, i) => (isDot ? apply("mul", width, part, factors[i]) : part));
    return terms.reduce((sum, term) => apply("add", width, sum, term), old);
  });
}

function computed({ operation, size, amount = 0, value = 0n }: VectorLanes, a: Value, b: Value, old: Value): Value {
  const width = 8 * size;
  const of = (operator: Operator, left: Value, right: Value): Value => apply(operator, width, left, right);
  const mask = (operator: Operator, left: Value, right: Value): Value => negate(of(operator, left, right), width);
  const choose = (bits: Value, ones: Value, zeros: Value): Value =>
    of("or", of("and", bits, ones), of("and", invert(bits, width), zeros));
  switch (operation) {
    case "cmeq":
      return mask("eq", a, b);
    case "cmgt":
    case "cmhi":
      return mask(operation === "cmgt" ? "slt" : "ult", b, a);
    case "cmge":
    case "cmhs":
      return invert(mask(operation === "cmge" ? "slt" : "ult", a, b), width);
    case "cmtst":
      return mask("ult", NOTHING, of("and", a, b));
    case "mla":
    case "mls":
      return of(operation === "mla" ? "add" : "sub", old, of("mul", a, b));
    case "neg":
      return negate(a, width);
    case "abs":
      return of("smax", a, negate(a, width));
    case "cnt":
      return split(a, 1, width).reduce((sum, bit) => of("add", sum, bit));
    case "clz":
      return of("clz", a, ONE);
    case "not":
      return invert(a, width);
    case "bsl":
      return choose(old, a, b);
    case "bit":
      return choose(b, a, old);
    case "bif":
      return choose(b, old, a);
    case "mvni":
      return invert(constant(value), width);
    case "orr":
      return of("or", old, constant(value));
    case "bic":
      return of("and", old, invert(constant(value), width));
    case "shl":
      return of("shl", a, small(amount));
    case "ushr":
    case "usra":
      return of("add", old, of("lshr", a, small(amount)));
    case "sshr":
    case "ssra":
      return of("add", old, of("ashr", a, small(amount)));
    case "ushl":
    case "sshl": {
      // The low byte of each lane is a signed count, and a negative one shifts right.
      const count = signExtend(b, 8, width);
      const right = of(operation === "ushl" ? "lshr" : "ashr", a, negate(count, width));
      return choose(mask("slt", count, NOTHING), right, of("shl", a, count));
    }
    default:
      return of(operation as Operator, a, b);
  }
}
