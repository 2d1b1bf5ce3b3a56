import type { AccessKind, ByteRange, OrderKind } from "../cycles/cycle.js";

type Operation = "swap" | "add" | "eor" | "set" | "clr" | "cas" | "exclusive";

export interface AArch64Access extends AccessKind {
  /** How the user picks it. For a pair of exclusives, LXSX with the suffix of an atomic. */
  readonly mnemonic: string;
  /** In diy7's edge names: `Q` for a load or store, `AL` for the two halves of an update. */
  readonly annotation: string;
  readonly bytes: ByteRange;
  /** Present if it has another size or offset than the instruction has by default: see sizes.ts. */
  readonly resized?: { readonly natural: AArch64Access; readonly size: string };
  /** It takes two registers, for the two words of its location. */
  readonly pair?: boolean;
  /** It takes an index register. */
  readonly indexed?: boolean;
  readonly update?: { readonly operation: Operation; readonly edge: string; readonly storesBetween?: boolean };
}

const WORD: ByteRange = { offset: 0, size: 4 };
const TWO_WORDS: ByteRange = { offset: 0, size: 8 };
/** A pair of exclusives with a plain store to the same place between them. */
const INTERRUPTED = "LxStSx";

export interface Order extends OrderKind {
  /** How the user picks it. */
  readonly word: string;
  /** The start of its edge's name. */
  readonly edge: string;
  readonly barrier?: string;
  readonly through?: "address" | "value" | "comparison" | "branch";
  /** The dependency passes through the condition of a CSEL. */
  readonly picked?: boolean;
}

function transfer(role: "load" | "store", mnemonic: string, annotation: string): AArch64Access {
  const name = annotation === "P" ? "" : annotation.toLowerCase();
  const pair = annotation.startsWith("Pa");
  return { role, mnemonic, annotation, name, pair, bytes: pair ? TWO_WORDS : WORD, indexed: annotation === "P" };
}

/** diy7 has no name for LDAPUR or STLUR: `Qu` and `Lu` are ours. */
export const LOADS: readonly AArch64Access[] = Object.entries({
  LDR: "P",
  LDAPR: "Q",
  LDAPUR: "Qu",
  LDAR: "A",
  LDP: "Pa",
  LDNP: "PaN",
  LDIAPP: "PaIQ",
}).map(([mnemonic, annotation]) => transfer("load", mnemonic, annotation));

export const STORES: readonly AArch64Access[] = Object.entries({
  STR: "P",
  STLR: "L",
  STLUR: "Lu",
  STP: "Pa",
  STNP: "PaN",
  STILP: "PaIL",
}).map(([mnemonic, annotation]) => transfer("store", mnemonic, annotation));

function updates(mnemonic: string, edge: string, operation: Operation): AArch64Access[] {
  const discards = mnemonic.startsWith("ST");
  return (discards ? ["PP", "PL"] : ["PP", "AP", "PL", "AL"]).map((annotation) => {
    const [read, write] = [...annotation.toLowerCase()].map((letter) => letter.replace("p", ""));
    const stem = edge === "LxSx" ? "rmw" : edge.toLowerCase();
    return {
      role: "update",
      mnemonic: mnemonic + annotation.replaceAll("P", ""),
      annotation,
      name: stem + (annotation === "PP" ? "" : annotation.toLowerCase()),
      halves: [read, write],
      discards,
      bytes: WORD,
      update: { operation, edge, storesBetween: edge === INTERRUPTED },
    };
  });
}

export const ATOMICS: readonly AArch64Access[] = [
  ...updates("SWP", "Amo.Swp", "swap"),
  ...updates("CAS", "Amo.Cas", "cas"),
  ...(["Add", "Eor", "Set", "Clr"] as const).flatMap((word) =>
    ["Ld", "St"].flatMap((prefix) =>
      updates((prefix + word).toUpperCase(), `Amo.${prefix}${word}`, word.toLowerCase() as Operation),
    ),
  ),
  ...updates("LXSX", "LxSx", "exclusive"),
  ...updates("LXSTSX", INTERRUPTED, "exclusive"),
];

export const PROGRAM_ORDER: Order = { name: "po", word: "po", edge: "Po" };

const BARRIER_OPTIONS = [
  "SY",
  "LD",
  "ST",
  ...["ISH", "OSH", "NSH"].flatMap((domain) => [domain, `${domain}LD`, `${domain}ST`]),
];

export const BARRIERS: readonly Order[] = [
  ...["DMB", "DSB"].flatMap((type) => BARRIER_OPTIONS.map((option) => `${type}.${option}`)),
  "ISB",
].map((edge) => ({ name: edge.toLowerCase(), word: edge, edge, barrier: edge.replace(".", " ") }));

export const DEPENDENCIES: readonly Order[] = ["", "Csel"].flatMap((suffix) =>
  (
    [
      ["Addr", "address", undefined],
      ["Data", "value", undefined],
      ["Ctrl", "branch", undefined],
      ["CtrlIsb", "branch", "ISB"],
      ["Cmp", "comparison", undefined],
    ] as const
  ).map(([stem, through, barrier]) => {
    const name = (stem + suffix).toLowerCase();
    return { name, word: name, edge: `Dp${stem}${suffix}`, dependency: true, through, barrier, picked: suffix !== "" };
  }),
);

/** A dependency starts at a result, one through a value ends at a write, and one through a comparison at a CAS. */
export function joins(from: AArch64Access, order: Order, to: AArch64Access): boolean {
  if (order.through === undefined) return true;
  if (order.through === "comparison" && to.update?.operation !== "cas") return false;
  return from.role !== "store" && !from.discards && (order.through !== "value" || to.role !== "load");
}
