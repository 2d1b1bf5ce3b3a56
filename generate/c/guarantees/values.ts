import type { Source } from "../../../litmus/diagnostic.js";
import { actionOf, type Call, nameOfCall } from "./call.js";
import { filled } from "./effects.js";
import { TestWriter, typeOf } from "./writer.js";

/** What the object holds, and the operand or the expected value. */
type Pair = readonly [old: bigint, operand: bigint];

/** The later calls of a test meet the registers and flags that the earlier ones left. */
const CALLS_IN_A_TEST = 3;

/** One thread makes the call on every other element of an array, whose other elements must stay as they are. */
export function* valueTests(call: Call): Generator<Source> {
  const name = nameOfCall(call);
  const random = randomNumbers(name, call.operation.width);
  const pairs = pairsFor(call, random);
  for (let first = 0; first < pairs.length; first += CALLS_IN_A_TEST) {
    const own = pairs.slice(first, first + CALLS_IN_A_TEST);
    const test = new TestWriter();
    test.declareFor("x", call, ...own.flatMap(([old]) => [old, filled(call, 0xa5)]));
    const thread = test.thread();
    for (const [i, [, operand]] of own.entries()) {
      const given = i === 1 ? fromMemory(test, call, operand) : operand;
      thread.call(
        call,
        i === 0 ? "x" : `x + ${2 * i}`,
        call.comparison ? { expected: given, value: random() } : { value: given },
      );
    }
    yield test.write("values", name, first / CALLS_IN_A_TEST);
  }
}

/** No compiler can fold such an operand, and a narrow one comes with stray bits above it in its register. */
function fromMemory(test: TestWriter, call: Call, operand: bigint): string {
  const { width } = call.operation;
  if (width >= 32) test.declare("v", typeOf(call), operand);
  else test.declare("v", "int", BigInt.asUintN(32, 0x5a5a5an << BigInt(width)) | operand);
  return "*v";
}

function pairsFor(call: Call, random: () => bigint): Pair[] {
  const width = BigInt(call.operation.width);
  const [sign, middle] = [1n << (width - 1n), 1n << (width / 2n)];
  const ones = 2n * sign - 1n;
  const [a, b] = [random(), random()];
  const common: Pair[] = [
    [0n, ones],
    [a | sign, b & ~sign],
    [ones, 0n],
    [b & ~sign, a | sign],
    [sign - 1n, sign],
    [sign, sign - 1n],
  ];
  const action = actionOf(call);
  if (action === "load" || action === "store") return common;
  const carries: Pair[] = [
    [ones, 1n],
    [middle - 1n, 1n],
    [middle, 1n],
  ];
  const unchanged: Pair[] = [
    [a, 0n],
    [a, a],
    [a, ones],
  ];
  const equal: Pair[] = [
    [0n, 0n],
    [ones, ones],
    [a | sign, a | sign],
  ];
  // These differ in one bit at an end of a half, so a comparison must take in all of both.
  const close = [1n, middle / 2n, middle, sign].flatMap((bit): Pair[] => [
    [a & ~bit, a | bit],
    [b | bit, b & ~bit],
  ]);
  // Of one sign and in each order, since a comparison may extend one side otherwise than the other.
  const ordered = [0n, sign].flatMap((top): Pair[] => [
    [top | 1n, top | 2n],
    [top | 2n, top | 1n],
  ]);
  const compares = action === "compare" || action === "min" || action === "max";
  return [...common, ...carries, ...unchanged, ...(compares ? [...equal, ...close, ...ordered] : [])];
}

/** A linear congruential generator, seeded with a text so that every run has the same tests. */
function randomNumbers(seed: string, width: number): () => bigint {
  const step = (value: bigint): bigint => BigInt.asUintN(64, value * 6364136223846793005n + 1442695040888963407n);
  let state = [...seed].reduce((sum, letter) => step(sum + BigInt(letter.charCodeAt(0))), 0n);
  return () => {
    let bits = 0n;
    for (let have = 0; have < width; have += 32) {
      state = step(state);
      bits = (bits << 32n) | (state >> 32n);
    }
    return BigInt.asUintN(width, bits);
  };
}
