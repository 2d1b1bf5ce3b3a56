import type { Scanner } from "../scanner.js";
import type { CExpression, CLoad, CType } from "./syntax.js";
import { printType, unqualified } from "./types.js";

/** The type of the value behind a pointer. */
export function targetOf(scanner: Scanner, { type }: CExpression, start: number): CType {
  if (type.kind !== "pointer") scanner.fail(`expected a pointer, found a value of type ${printType(type)}`, start);
  return unqualified(type.target);
}

export function dereference(scanner: Scanner, pointer: CExpression, start: number): CLoad {
  const type = targetOf(scanner, pointer, start);
  return { kind: "load", type, pointer, order: "plain", position: scanner.position(start) };
}
