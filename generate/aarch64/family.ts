import { plainError } from "../../litmus/diagnostic.js";
import { whyUnavailable } from "../../litmus/isa/availability.js";
import { type Machine, machineFor } from "../../litmus/isa/features.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { Family } from "../cycles/family.js";
import { SHAPE_NAMES, type Shape, shapeNamed } from "../cycles/shape.js";
import { NATURAL_SIZE, resized, SIZES } from "./sizes.js";
import { ThreadWriter } from "./thread.js";
import {
  type AArch64Access,
  ATOMICS,
  BARRIERS,
  DEPENDENCIES,
  joins,
  LOADS,
  type Order,
  PROGRAM_ORDER,
  STORES,
} from "./vocabulary.js";

/** A family as the user words it: shapes or a size, and lists of names, in which `all` and `none` may stand. */
export interface FamilyChoice {
  readonly shapes?: readonly string[];
  /** The most accesses in a cycle. An atomic counts as two, its read and its write. */
  readonly size?: number;
  readonly threads?: number;
  readonly perThread?: number;
  readonly sameLocation?: boolean;
  readonly loads?: readonly string[];
  readonly stores?: readonly string[];
  readonly atomics?: readonly string[];
  readonly barriers?: readonly string[];
  readonly dependencies?: readonly string[];
  /** In diy7's names, such as `w4` and `q0`. Each access but a pair comes in each of them; by default only `w0`. */
  readonly sizes?: readonly string[];
  readonly arch?: string;
  readonly features?: readonly string[];
}

export type AArch64Family = Family<AArch64Access, Order>;

export function familyOf(choice: FamilyChoice): AArch64Family {
  const machine = machineFor(choice);
  const sizes = pick(choice.sizes ?? [NATURAL_SIZE], "size", new Map([...SIZES.keys()].map((size) => [size, size])));
  const accesses = (names: readonly string[], what: string, known: readonly AArch64Access[]): AArch64Access[] => {
    const byName = new Map(known.map((kind) => [kind.mnemonic, kind]));
    const kinds = pick(names, what, byName, (kind) => whyNotOn(machine, kind));
    return [...new Set(kinds.flatMap((kind) => sizes.map((size) => resized(kind, size))))];
  };
  const orders = (names: readonly string[], what: string, known: readonly Order[]): Order[] =>
    pick(names, what, new Map(known.map((order) => [order.word, order])));
  const alphabet = {
    accesses: [
      ...accesses(choice.loads ?? ["LDR"], "load", LOADS),
      ...accesses(choice.stores ?? ["STR"], "store", STORES),
      ...accesses(choice.atomics ?? [], "atomic", ATOMICS),
    ],
    orders: [
      PROGRAM_ORDER,
      ...orders(choice.barriers ?? [], "barrier", BARRIERS),
      ...orders(choice.dependencies ?? [], "dependency", DEPENDENCIES),
    ],
    joins,
  };
  const { shapes, size, threads: maxThreads, perThread: maxPerThread, sameLocation } = choice;
  if (shapes !== undefined) {
    const known = new Map(SHAPE_NAMES.map((name) => [name, shapeNamed(name) as Shape]));
    return { ...alphabet, shapes: pick(shapes, "shape", known) };
  }
  if (size === undefined) throw plainError("a family needs --shape or --size");
  return { ...alphabet, maxAccesses: size, updateCountsTwice: true, maxThreads, maxPerThread, sameLocation };
}

/** In the order given, each once. `all` is all that can be had. */
function pick<T>(
  names: readonly string[],
  what: string,
  known: ReadonlyMap<string, T>,
  whyNot: (item: T) => string | undefined = () => undefined,
): T[] {
  const picked = names.flatMap((name) => {
    const word = name.trim().toLowerCase().replace(/\s+/, ".");
    if (word === "none") return [];
    if (word === "all") return [...known.values()].filter((item) => whyNot(item) === undefined);
    const item = [...known].find(([key]) => key.toLowerCase() === word)?.[1];
    if (item === undefined) {
      const hint = didYouMean(name, known.keys()) || `; choose from ${[...known.keys()].join(", ")}`;
      throw plainError(`no ${what} is named "${name}"${hint}`);
    }
    const obstacle = whyNot(item);
    if (obstacle !== undefined) throw plainError(obstacle);
    return [item];
  });
  return [...new Set(picked)];
}

/** The words of the error, if the machine lacks the access's instruction. */
export function whyNotOn(machine: Machine, kind: AArch64Access): string | undefined {
  const writer = new ThreadWriter(0);
  writer.add({ kind, location: "x" });
  return whyUnavailable(parseInstruction(writer.code[writer.code.length - 1]), machine);
}

/** Those of the mnemonics that the chosen machine has. */
export function whatRuns(choice: FamilyChoice, mnemonics: readonly string[]): string[] {
  const machine = machineFor(choice);
  const runs = (kind: AArch64Access): boolean => whyNotOn(machine, kind) === undefined;
  return mnemonics.filter((name) =>
    [...LOADS, ...STORES, ...ATOMICS].some((kind) => kind.mnemonic === name && runs(kind)),
  );
}
