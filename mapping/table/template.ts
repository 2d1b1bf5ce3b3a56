import {
  acquires,
  isMinOrMax,
  isReduction,
  type Operation,
  type OperationName,
  releases,
} from "../../litmus/c/operation.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { RegisterSource } from "../lowering/accesses.js";
import { ALU } from "../lowering/arithmetic.js";

const SCRATCH = ["t0", "t1", "t2", "t3"];
const PLACEHOLDER = /\{([^{}]*)\}/g;

/** `{op}`, `{op.lo}` and `{op.hi}`, by the last word of the operation's name. */
const ARITHMETIC: Readonly<Record<string, readonly [string, string, string]>> = {
  add: ALU["+"],
  sub: ALU["-"],
  and: ALU["&"],
  or: ALU["|"],
  xor: ALU["^"],
};

function arithmeticOf(name: OperationName): readonly [string, string, string] | undefined {
  return ARITHMETIC[name.slice(name.indexOf("_") + 1)];
}

function placeholdersOf(name: OperationName): string[] {
  if (name === "fence") return [];
  return [
    ...["address", "status", "size", "A", "L", ...SCRATCH],
    ...(name === "store" ? [] : ["result"]),
    ...(name === "load" ? [] : ["value"]),
    ...(name === "compare_exchange" ? ["expected"] : []),
    ...(arithmeticOf(name) ? ["op"] : []),
    ...(isMinOrMax(name) ? ["sign", "stays"] : []),
  ];
}

/** Fills in the placeholders of one line. A fault is a LitmusError with no line, and a column within `text`. */
export function expand(text: string, operation: Operation, registerOf: RegisterSource): string {
  return text.replace(PLACEHOLDER, (_, written: string, offset: number) => {
    const refuse = (message: string): never => {
      throw new LitmusError({ kind: "input", message, column: offset + 1 });
    };
    const [name, ...parts] = written.split(".");
    const known = placeholdersOf(operation.name);
    if (!known.includes(name)) refuse(`a row for ${operation.name} has no {${name}}${didYouMean(name, known)}`);
    const fixed = fixedText(name, operation, registerOf);
    if (fixed !== undefined) return parts.length === 0 ? fixed : refuse(`{${name}} has no parts`);
    const part = parts.join(".");
    const wide = operation.width === 128;
    const allowed = wide ? ["lo", "hi"] : name === "op" ? [""] : ["", "w", "x"];
    if (!allowed.includes(part)) {
      const spellings = allowed.map((each) => (each === "" ? `{${name}}` : `{${name}.${each}}`));
      refuse(`at ${operation.width} bits, write ${spellings.join(" or ")}`);
    }
    if (name === "op") return arithmeticOf(operation.name)?.[["", "lo", "hi"].indexOf(part)] ?? "";
    const isX = part === "" ? operation.width === 64 : part !== "w";
    return `${isX ? "X" : "W"}${registerOf(name, operation.width) + Number(part === "hi")}`;
  });
}

function fixedText(name: string, operation: Operation, registerOf: RegisterSource): string | undefined {
  const { order, width, signed } = operation;
  switch (name) {
    case "A":
      return acquires(order) && !isReduction(operation.name) ? "A" : "";
    case "L":
      return releases(order) ? "L" : "";
    case "sign":
      return signed ? "S" : "U";
    case "stays":
      if (operation.name.endsWith("min")) return signed ? "LT" : "LO";
      return signed ? "GE" : "HS";
    case "size":
      return width === 8 ? "B" : width === 16 ? "H" : "";
    case "address":
      return `X${registerOf(name, 64)}`;
    case "status":
      return `W${registerOf(name, 32)}`;
    default:
      return undefined;
  }
}

/** The lines with `{A}` and `{L}` filled in, and nothing else. */
export function withOrder(lines: readonly string[], operation: Operation): string[] {
  return lines.map((line) => line.replace(/\{[AL]\}/g, (letter) => expand(letter, operation, () => 0)));
}

/** The lines with a fixed register for each placeholder: equal for two rows that compile an operation alike. */
export function sample(lines: readonly string[], operation: Operation): string[] {
  const names = ["result", "value", "address", "status", "expected", ...SCRATCH];
  return lines.map((line) => expand(line, operation, (name) => 2 * names.indexOf(name)));
}
