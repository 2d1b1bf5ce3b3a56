import fc from "fast-check";
import { expect, test } from "vitest";
import { literal, mayEqual, operation } from "../../executor/expression.js";
import { compute } from "../../executor/operator.js";

const read = (access: number) => ({ kind: "read", bits: 8, access }) as const;

function evaluated(expression, reads: bigint[]): bigint {
  if (expression.kind !== "operation") return expression.value ?? reads[expression.access];
  const { operator, width, left, right } = expression;
  return compute(operator, width, evaluated(left, reads), evaluated(right, reads));
}

test("an expression may equal each value that it takes", () => {
  const { expressions } = fc.letrec((tie) => ({
    expressions: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(read(0), read(1), ...[1n, 2n, 4n, 12n, 128n, 255n].map(literal)),
      fc
        .tuple(fc.constantFrom("add", "sub", "and", "or", "xor"), tie("expressions"), tie("expressions"))
        .map(([operator, left, right]) => operation(operator, 8, left, right)),
      fc
        .tuple(fc.constantFrom("shl", "lshr", "sext", "add"), tie("expressions"), fc.bigInt(1n, 7n))
        .map(([operator, left, count]) => operation(operator, 8, left, literal(count))),
      tie("expressions").map((each) => operation("add", 8, each, each)),
    ),
  }));
  const byte = fc.bigInt(0n, 255n);
  const property = fc.property(expressions, byte, byte, (each, ...reads) => mayEqual(each, evaluated(each, reads)));
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("a masked index reaches only its own elements", () => {
  const index = operation("shl", 64, operation("and", 32, read(0), literal(1n)), literal(2n));
  const address = operation("add", 64, index, literal(96n));
  expect([92n, 96n, 97n, 100n, 104n].filter((each) => mayEqual(address, each))).toEqual([96n, 100n]);
});
