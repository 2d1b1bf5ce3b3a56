import type { Place, Proposition } from "../litmus/test.js";
import { type Expression, literal, lowBits, operation } from "./expression.js";
import type { Layout } from "./layout.js";

const FALSE = literal(0n);
const TRUE = literal(1n);

/** The proposition as 0 or 1, given the final value of each place. */
export function truthOf(
  proposition: Proposition,
  layout: Layout,
  finalValue: (place: Place) => Expression,
): Expression {
  const bitsOf = (place: Place): Expression => lowBits(finalValue(place), layout.widthOf(place));
  const equal = (a: Expression, b: Expression): Expression => operation("eq", Math.max(a.bits, b.bits), a, b);
  const not = (truth: Expression): Expression => operation("xor", 1, truth, TRUE);
  const translate = (part: Proposition): Expression => {
    switch (part.kind) {
      case "constant":
        return part.holds ? TRUE : FALSE;
      case "equals":
        return equal(bitsOf(part.place), literal(layout.encode(part.place, part.value)));
      case "same": {
        const width = Math.max(layout.widthOf(part.left), layout.widthOf(part.right));
        const [left, right] = [part.left, part.right].map((place) => widened(bitsOf(place), place, width + 1, layout));
        return equal(left, right);
      }
      case "not":
        return not(translate(part.operand));
      case "implies":
        return operation("or", 1, not(translate(part.premise)), translate(part.conclusion));
      default:
        return part.operands.reduce<Expression>(
          (all, operand) => operation(part.kind, 1, all, translate(operand)),
          part.kind === "and" ? TRUE : FALSE,
        );
    }
  };
  return translate(proposition);
}

/** Places of different types are equal when they print alike. */
function widened(bits: Expression, place: Place, to: number, layout: Layout): Expression {
  const width = layout.widthOf(place);
  const allOnes = layout.decode(place, (1n << BigInt(width)) - 1n);
  return allOnes === -1n ? operation("sext", to, bits, literal(BigInt(width))) : bits;
}

/** Parts that must all hold. The smaller they are, the sooner one of them prunes the search. */
export function conjunctsOf(proposition: Proposition): Proposition[] {
  if (proposition.kind === "and") return proposition.operands.flatMap(conjunctsOf);
  if (proposition.kind !== "not") return [proposition];
  const { operand } = proposition;
  if (operand.kind === "not") return conjunctsOf(operand.operand);
  if (operand.kind === "or") return operand.operands.flatMap((each) => conjunctsOf({ kind: "not", operand: each }));
  return [proposition];
}
