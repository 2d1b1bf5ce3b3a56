// IEEE 754 arithmetic on the bits of singles and doubles, as AArch64 does it when a process starts: it rounds to nearest,
// keeps subnormal numbers, and passes NaNs on.

/**
 * `fcmp` gives NZCV. `fmadd` has twice the numbers' width, and adds its first operand to the product of the second's
 * halves. For the last three, the second operand is the result's width, or for `ftoi` an `integerFormat`: `itof` takes
 * a signed number, `fcvt` the other width's, and `ftoi` a double.
 */
export type FloatingOperator =
  "fadd" | "fsub" | "fmul" | "fdiv" | "fsqrt" | "fcmp" | "fmadd" | "itof" | "fcvt" | "ftoi";

const ROUNDINGS = { zero: Math.trunc, up: Math.ceil, down: Math.floor };

export type Rounding = keyof typeof ROUNDINGS;

export function integerFormat(width: number, isSigned: boolean, rounding: Rounding): number {
  return width | (Number(isSigned) << 8) | (Object.keys(ROUNDINGS).indexOf(rounding) << 9);
}

const view = new DataView(new ArrayBuffer(8));

function numberOf(bits: bigint, width: number): number {
  view.setBigUint64(0, bits);
  return width === 64 ? view.getFloat64(0) : view.getFloat32(4);
}

export function bitsOfFloat(number: number, width: number): bigint {
  if (Number.isNaN(number)) return bitsOfFloat(Infinity, width) | quietBit(width);
  view.setBigUint64(0, 0n);
  if (width === 64) view.setFloat64(0, number);
  else view.setFloat32(4, number);
  return view.getBigUint64(0);
}

const fractionBits = (width: number): number => (width === 64 ? 52 : 23);
const leastExponent = (width: number): number => (width === 64 ? -1074 : -149);
const quietBit = (width: number): bigint => 1n << BigInt(fractionBits(width) - 1);

/** The first signalling NaN, made quiet, or else the first quiet one. */
function nanAmong(operands: readonly bigint[], width: number): bigint | undefined {
  const nans = operands.filter((bits) => Number.isNaN(numberOf(bits, width)));
  const chosen = nans.find((bits) => (bits & quietBit(width)) === 0n) ?? nans.at(0);
  return chosen === undefined ? undefined : chosen | quietBit(width);
}

/** A finite number, in units of the least that there is. */
function unitsOf(bits: bigint, width: number): bigint {
  const fraction = BigInt.asUintN(fractionBits(width), bits);
  const exponent = BigInt.asUintN(width - 1, bits) >> BigInt(fractionBits(width));
  const size = exponent === 0n ? fraction : (fraction | (2n * quietBit(width))) << (exponent - 1n);
  return BigInt.asIntN(width, bits) < 0n ? -size : size;
}

/** Rounds `integer` times two to the `exponent`, once. */
function rounded(integer: bigint, exponent: number, width: number): bigint {
  const size = integer < 0n ? -integer : integer;
  const lost = Math.max(0, size.toString(2).length - fractionBits(width) - 1, leastExponent(width) - exponent);
  const kept = size >> BigInt(lost);
  const excess = 2n * (size - (kept << BigInt(lost))) - (1n << BigInt(lost));
  const nearest = Number(excess > 0n || (excess === 0n && kept % 2n === 1n) ? kept + 1n : kept);
  view.setBigUint64(0, powerOfTwo(exponent + lost));
  return bitsOfFloat((integer < 0n ? -nearest : nearest) * view.getFloat64(0), width);
}

/** As a double's bits, since `**` need not be exact. */
function powerOfTwo(exponent: number): bigint {
  return exponent < -1022 ? 1n << BigInt(exponent + 1074) : BigInt(Math.min(2047, exponent + 1023)) << 52n;
}

function fused(addend: bigint, first: bigint, second: bigint, width: number): bigint {
  const [a, x, y] = [addend, first, second].map((bits) => numberOf(bits, width));
  const isInvalid = Number.isNaN(x * y) && !Number.isNaN(x) && !Number.isNaN(y);
  const nan = nanAmong([addend, first, second], width);
  if (nan !== undefined) return isInvalid && nan === addend ? bitsOfFloat(Number.NaN, width) : nan;
  if (!Number.isFinite(x) || !Number.isFinite(y) || x === 0 || y === 0) return bitsOfFloat(a + x * y, width);
  if (!Number.isFinite(a)) return addend;
  const least = leastExponent(width);
  const sum = (unitsOf(addend, width) << BigInt(-least)) + unitsOf(first, width) * unitsOf(second, width);
  return rounded(sum, 2 * least, width);
}

function converted(bits: bigint, to: number): bigint {
  const from = 96 - to;
  const number = numberOf(bits, from);
  if (!Number.isNaN(number)) return bitsOfFloat(number, to);
  const payload = BigInt.asUintN(fractionBits(from), bits) << BigInt(fractionBits(to) - fractionBits(from));
  return ((bits >> BigInt(from - 1)) << BigInt(to - 1)) | bitsOfFloat(number, to) | payload;
}

function saturated(number: number, format: number): bigint {
  const [width, isSigned] = [format & 0xff, ((format >> 8) & 1) === 1];
  const whole = Object.values(ROUNDINGS)[format >> 9](number) || 0;
  const beyond = 1n << BigInt(isSigned ? width - 1 : width);
  const least = isSigned ? -beyond : 0n;
  return BigInt.asUintN(width, whole >= beyond ? beyond - 1n : whole < least ? least : BigInt(whole));
}

/** A double holds enough more than a single for one of these on singles to round as if once. */
export function computeFloating(operator: FloatingOperator, width: number, left: bigint, right: bigint): bigint {
  if (operator === "itof") return rounded(BigInt.asIntN(width, left), 0, Number(right));
  if (operator === "fcvt") return converted(left, Number(right));
  if (operator === "ftoi") return saturated(numberOf(left, 64), Number(right));
  if (operator === "fmadd") return fused(left, BigInt.asUintN(width / 2, right), right >> BigInt(width / 2), width / 2);
  const [a, b] = [numberOf(left, width), numberOf(right, width)];
  if (operator === "fcmp") return a === b ? 0b0110n : a < b ? 0b1000n : a > b ? 0b0010n : 0b0011n;
  const result = { fadd: a + b, fsub: a - b, fmul: a * b, fdiv: a / b, fsqrt: Math.sqrt(a) }[operator];
  return nanAmong([left, right], width) ?? bitsOfFloat(result, width);
}
