import { type FamilyChoice, familyOf, whatRuns } from "../../generate/aarch64/family.js";
import { resized } from "../../generate/aarch64/sizes.js";
import { type AArch64Access, type Order, PROGRAM_ORDER } from "../../generate/aarch64/vocabulary.js";
import type { Cycle, CycleStep, Direction, Link } from "../../generate/cycles/cycle.js";

export type AArch64Cycle = Cycle<AArch64Access, Order>;
export type AArch64Step = CycleStep<AArch64Access, Order>;
export type AArch64Link = Link<Order>;

/** What steered tests are made of: one of each thing that a model can tell apart, if the machine has it. */
export interface Alphabet {
  /** Each of a word, or a pair. The plainest come first. */
  readonly accesses: readonly AArch64Access[];
  /** Each of two words at once. */
  readonly wide: readonly AArch64Access[];
  readonly orders: readonly Order[];
  readonly plain: Readonly<Record<Direction, AArch64Access>>;
  readonly fullBarrier: Order;
}

const ORDERINGS = ["", "A", "L", "AL"];
const ATOMICS = [
  ...["SWP", "CAS", "LDADD", "LXSX"].flatMap((stem) => ORDERINGS.map((suffix) => stem + suffix)),
  ...["STADD", "STADDL", "LXSTSX"],
];
const WIDE = ["LDR", "LDAPR", "LDAR", "STR", "STLR", "SWP", "LXSX"];

export function alphabetFor({ arch, features }: FamilyChoice): Alphabet {
  const machine = { arch, features };
  const { accesses, orders } = familyOf({
    ...machine,
    shapes: [],
    loads: whatRuns(machine, ["LDR", "LDAPR", "LDAR", "LDP", "LDIAPP"]),
    stores: whatRuns(machine, ["STR", "STLR", "STP", "STILP"]),
    atomics: whatRuns(machine, ATOMICS),
    barriers: ["all"],
    dependencies: ["all"],
  });
  const [R, W] = ["LDR", "STR"].map((name) => accesses.find(({ mnemonic }) => mnemonic === name) as AArch64Access);
  const hasCas = accesses.some(({ update }) => update?.operation === "cas");
  return {
    accesses: accesses.toSorted((a, b) => accessComplexity(a) - accessComplexity(b)),
    wide: accesses.filter(({ mnemonic }) => WIDE.includes(mnemonic)).map((kind) => resized(kind, "q0")),
    orders: orders.filter(({ through }) => hasCas || through !== "comparison"),
    plain: { R, W },
    fullBarrier: orders.find(({ word }) => word === "DMB.SY") as Order,
  };
}

export function canBe({ role }: AArch64Access, direction: Direction): boolean {
  return role !== (direction === "R" ? "store" : "load");
}

/** How much a reader must know to follow it. Shrinking lowers this, and what is higher is drawn less often. */
export function accessComplexity({ annotation, pair, update, resized }: AArch64Access): number {
  const ordering = annotation.replace(/Pa?|I/g, "");
  const operation = update === undefined ? 0 : ({ swap: 2, cas: 4, exclusive: 5 }[update.operation as string] ?? 3);
  const strength = ordering.length * 2 + (ordering.includes("A") ? 0.5 : 0);
  return strength + operation + (update?.storesBetween ? 4 : 0) + (pair ? 3 : 0) + (resized ? 2 : 0);
}

export function linkComplexity(link: AArch64Link): number {
  if (link.kind !== "po") return link.external ? 0 : 1;
  const { order, sameLocation } = link;
  return orderComplexity(order) + (sameLocation ? 1 : 0);
}

function orderComplexity(order: Order): number {
  if (order === PROGRAM_ORDER) return 0;
  const { barrier = "", through, picked } = order;
  const dependency = through === undefined ? 0 : through === "comparison" ? 5 : 2.5;
  const isRare = [/^DSB/, /SH/].filter((pattern) => pattern.test(barrier)).length;
  return dependency + (picked ? 2 : 0) + (barrier === "" ? 0 : barrier.endsWith("SY") ? 1.5 : 2) + 2 * isRare;
}
