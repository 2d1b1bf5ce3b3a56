import { compute, type Operator } from "../operator.js";

/** A value as the search holds it: itself if it is small, or else `SMALL` plus its index in a table. */
export type Code = number;

export const UNKNOWN: Code = -1;

const SMALL = 2 ** 29;
const SMALL_BIGINT = BigInt(SMALL);

/** A BigInt is an object, so states share these. */
const COMMON = Array.from({ length: 256 }, (_, i) => BigInt(i));

/** Gives each value one code, so that the search compares and hashes integers and seldom touches a BigInt. */
export class Numbers {
  private readonly large: bigint[] = [];
  private codes: Map<bigint, Code> | undefined;

  encode(value: bigint): Code {
    if (value < SMALL_BIGINT) return Number(value);
    this.codes ??= new Map();
    let code = this.codes.get(value);
    if (code === undefined) {
      code = SMALL + this.large.push(value) - 1;
      this.codes.set(value, code);
    }
    return code;
  }

  decode(code: Code): bigint {
    if (code < COMMON.length) return COMMON[code];
    return code < SMALL ? BigInt(code) : this.large[code - SMALL];
  }

  compute(operator: Operator, width: number, left: Code, right: Code): Code {
    const small = computeSmall(operator, width, left, right);
    return small !== UNKNOWN ? small : this.encode(compute(operator, width, this.decode(left), this.decode(right)));
  }
}

/** The common cases of `Numbers.compute`, or `UNKNOWN`. */
function computeSmall(operator: Operator, width: number, left: Code, right: Code): Code {
  if (operator === "eq") return left === right ? 1 : 0;
  if ((left | right) >= SMALL) return UNKNOWN;
  switch (operator) {
    case "add":
      return left + right < 1 << Math.min(width, 29) ? left + right : UNKNOWN;
    case "sub":
      return left >= right ? left - right : UNKNOWN;
    case "ult":
      return left < right ? 1 : 0;
    case "slt":
      return width > 29 ? Number(left < right) : UNKNOWN;
    case "lshr":
      return right < 29 ? left >> right : 0;
    case "and":
      return left & right;
    case "or":
      return left | right;
    case "xor":
      return left ^ right;
    default:
      return UNKNOWN;
  }
}
