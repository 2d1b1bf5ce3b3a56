import { binary, type Form, form, type InstructionFamily, type Slot } from "../form.js";
import type { AtomicOperation, AtomicOrdering } from "../instruction.js";
import { ZERO } from "../register.js";
import { BASE_ONLY } from "../slots/addresses.js";
import { evenPair, general, holding, register } from "../slots/registers.js";
import { twoRegisters } from "./pairs.js";
import { GENERAL_SIZES, sizeBits, sizeSuffix } from "./transfers.js";

interface Ordering {
  readonly ordering: AtomicOrdering;
  readonly letters: string;
  readonly acquire: string;
  readonly release: string;
}

const ORDERINGS: readonly Ordering[] = [
  { ordering: "plain", letters: "", acquire: "0", release: "0" },
  { ordering: "acquire", letters: "A", acquire: "1", release: "0" },
  { ordering: "release", letters: "L", acquire: "0", release: "1" },
  { ordering: "acquire-release", letters: "AL", acquire: "1", release: "1" },
];

/** In the order of their codes, which o3:opc holds. */
const OPERATIONS: readonly AtomicOperation[] = ["add", "clr", "eor", "set", "smax", "smin", "umax", "umin", "swap"];
const ARITHMETIC = OPERATIONS.slice(0, -1);

function operationBits(operation: AtomicOperation): string {
  const code = OPERATIONS.indexOf(operation);
  return `o3=${code >> 3} opc=${binary(code & 7, 3)}`;
}

function stemOf(operation: AtomicOperation, prefix = "LD"): string {
  return operation === "swap" ? "SWP" : prefix + operation.toUpperCase();
}

function atomics(operations: readonly AtomicOperation[], discards: boolean): Form[] {
  const orderings = ORDERINGS.filter(({ acquire }) => !discards || acquire === "0");
  return GENERAL_SIZES.flatMap((size) => {
    const source = register("source", holding(size), "s");
    const slots = discards ? [source, BASE_ONLY] : [source, register("target", holding(size), "t"), BASE_ONLY];
    return operations.flatMap((operation) => {
      const stem = stemOf(operation, discards ? "ST" : "LD");
      const tail = `1 Rs ${operationBits(operation)} 00 Rn ${discards ? "Rt=11111" : "Rt"}`;
      return orderings.map(({ ordering, letters, acquire, release }) => {
        const fields = { kind: "atomic", operation, ordering, size } as const;
        const pattern = `${sizeBits(size)} 111000 A=${acquire} R=${release} ${tail}`;
        const mnemonic = stem + letters + sizeSuffix(size);
        return form(mnemonic, discards ? { ...fields, target: ZERO } : fields, slots, pattern, "lse");
      });
    });
  });
}

function comparisons(isPair: boolean): Form[] {
  return (isPair ? [4, 8] : GENERAL_SIZES).flatMap((size) => {
    const bank = holding(size);
    const registers: Slot[] = isPair
      ? [...evenPair("expected", bank, "s"), ...evenPair("desired", bank, "t")]
      : [register("expected", bank, "s"), register("desired", bank, "t")];
    const head = isPair ? `0 sz=${binary(size === 8)} 0010000` : `${sizeBits(size)} 0010001`;
    return ORDERINGS.map(({ ordering, letters, acquire, release }) => {
      const pattern = `${head} L=${acquire} 1 Rs o0=${release} Rt2=11111 Rn Rt`;
      const mnemonic = (isPair ? "CASP" : "CAS") + letters + sizeSuffix(size);
      const fields = { kind: isPair ? "cas-pair" : "cas", ordering, size } as const;
      return form(mnemonic, fields, [...registers, BASE_ONLY], pattern, "lse");
    });
  });
}

function pairAtomics(): Form[] {
  const slots = [...twoRegisters({ ...general(64), thirtyOne: undefined }), BASE_ONLY];
  return (["clr", "set", "swap"] as const).flatMap((operation) =>
    ORDERINGS.map(({ ordering, letters, acquire, release }) => {
      const pattern = `00011001 A=${acquire} R=${release} 1 Rt2 ${operationBits(operation)} 00 Rn Rt`;
      return form(
        `${stemOf(operation)}P${letters}`,
        { kind: "atomic-pair", operation, ordering },
        slots,
        pattern,
        "lse128",
      );
    }),
  );
}

export const ATOMICS: readonly InstructionFamily[] = [
  {
    name: "ST<op>{L}{B,H}",
    summary: "The preferred spelling of LD<op>{L} into WZR or XZR: the old value is thrown away.",
    forms: () => atomics(ARITHMETIC, true),
  },
  {
    name: "LD<op>{A,L,AL}{B,H}",
    summary:
      "Atomically combines memory with Rs, and puts the old value in Rt. <op> is ADD, CLR (and not), EOR, SET (or), " +
      "SMAX, SMIN (signed), UMAX or UMIN (unsigned), at the width of the access.",
    forms: () => atomics(ARITHMETIC, false),
  },
  {
    name: "SWP{A,L,AL}{B,H}",
    summary: "Atomically stores Rs, and puts the old value in Rt.",
    forms: () => atomics(["swap"], false),
  },
  {
    name: "CAS{A,L,AL}{B,H}",
    summary: "Atomically stores Rt if memory equals Rs, and puts the old value in Rs.",
    forms: () => comparisons(false),
  },
  {
    name: "CASP{A,L,AL}",
    summary: "As CAS, on pairs of registers.",
    forms: () => comparisons(true),
  },
  {
    name: "LDCLRP, LDSETP, SWPP{A,L,AL}",
    summary: "Atomically clears, sets or swaps 128 bits; the two registers give the operand and take the old value.",
    forms: pairAtomics,
  },
];
