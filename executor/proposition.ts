import { placeKey } from "../litmus/places.js";
import type { Place, Proposition } from "../litmus/test.js";
import type { Layout } from "./layout.js";

type Judge = (bits: readonly bigint[]) => boolean;

/** No place is narrower than a byte, so numbers below this need no cutting to its width. */
const BYTE = 256n;

/** Says whether the proposition is true, given the final bits of each of `places`. */
export function judgeOf(proposition: Proposition, layout: Layout, places: readonly Place[]): Judge {
  const columns = new Map<string, number>();
  for (let i = 0; i < places.length; i++) columns.set(placeKey(places[i]), i);
  const columnOf = (place: Place): number => columns.get(placeKey(place)) as number;
  /** Places of different types are equal when they print alike. */
  const numberIn = (place: Place): ((bits: readonly bigint[]) => bigint) => {
    const [column, width] = [columnOf(place), layout.widthOf(place)];
    const isSigned = layout.decode(place, (1n << BigInt(width)) - 1n) === -1n;
    return (bits) => (isSigned ? BigInt.asIntN(width, bits[column]) : BigInt.asUintN(width, bits[column]));
  };
  const translate = (part: Proposition): Judge => {
    switch (part.kind) {
      case "constant":
        return () => part.holds;
      case "equals": {
        const column = columnOf(part.place);
        if (part.place.kind === "fault") return (bits) => bits[column] !== 0n;
        const wanted = layout.encode(part.place, part.value);
        return (bits) =>
          bits[column] === wanted ||
          (bits[column] >= BYTE && BigInt.asUintN(layout.widthOf(part.place), bits[column]) === wanted);
      }
      case "same": {
        const [left, right] = [numberIn(part.left), numberIn(part.right)];
        return (bits) => left(bits) === right(bits);
      }
      case "not": {
        const operand = translate(part.operand);
        return (bits) => !operand(bits);
      }
      case "implies": {
        const [premise, conclusion] = [translate(part.premise), translate(part.conclusion)];
        return (bits) => !premise(bits) || conclusion(bits);
      }
      default: {
        const operands = part.operands.map(translate);
        const decisive = part.kind === "or";
        return (bits) => {
          for (let i = 0; i < operands.length; i++) if (operands[i](bits) === decisive) return decisive;
          return !decisive;
        };
      }
    }
  };
  return translate(proposition);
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
