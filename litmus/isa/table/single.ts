import { binary, type Form, form, type InstructionFamily } from "../form.js";
import { BASE_ONLY, fixedOffset, immediateOffset, indexedOffset } from "../slots/addresses.js";
import { allTransfers, type Transfer, type TransferDirection, unsignedTransfers } from "./transfers.js";

const UNSCALED = immediateOffset("offset", 9);
const PRE_INDEX = immediateOffset("pre", 9);
const POST_INDEX = immediateOffset("post", 9);

function plainPattern({ sizeBits, vector, opcBits }: Transfer, scaled: boolean, rest: string): string {
  return `${sizeBits} 111 V=${binary(vector)} 0${binary(scaled)} ${opcBits} ${rest} Rn Rt`;
}

function unscaled(stem: string, direction: TransferDirection): Form[] {
  return allTransfers(direction).map((each) =>
    form(
      stem + each.suffix,
      each.fields("plain", true),
      [each.slot, UNSCALED],
      plainPattern(each, false, "0 imm9:9 00"),
    ),
  );
}

function plain(stem: string, direction: TransferDirection): Form[] {
  return allTransfers(direction).flatMap((each) => {
    const fields = each.fields("plain", false);
    const addressings = [
      [immediateOffset("offset", 12, each.size), true, "imm12:12"],
      // As an assembler does, we take an offset that only LDUR or STUR can hold.
      [UNSCALED, false, "0 imm9:9 00"],
      [PRE_INDEX, false, "0 imm9:9 11"],
      [POST_INDEX, false, "0 imm9:9 01"],
      [indexedOffset(each.size), false, "1 Rm option:3 S:1 10"],
    ] as const;
    return addressings.map(([address, scaled, rest]) =>
      form(stem + each.suffix, fields, [each.slot, address], plainPattern(each, scaled, rest)),
    );
  });
}

function orderedUnscaled(stem: string, direction: TransferDirection, ordering: "acquire-pc" | "release"): Form[] {
  return allTransfers(direction).map(({ suffix, fields, slot, sizeBits, opcBits, vector }) => {
    const pattern = `${sizeBits} 011 V=${binary(vector)} 01 ${opcBits} 0 imm9:9 ${vector ? "10" : "00"} Rn Rt`;
    return form(stem + suffix, fields(ordering, true), [slot, UNSCALED], pattern, vector ? "rcpc3" : "rcpc2");
  });
}

function sequential(stem: string, direction: TransferDirection, ordering: "acquire" | "release"): Form[] {
  return unsignedTransfers(direction).map(({ suffix, fields, slot, sizeBits }) => {
    const pattern = `${sizeBits} 0010001 L=${binary(direction === "load")} 0 Rs=11111 o0=1 Rt2=11111 Rn Rt`;
    return form(stem + suffix, fields(ordering, false), [slot, BASE_ONLY], pattern);
  });
}

/** The forms of FEAT_LRCPC3 that pop from a stack or push on to it. */
function stacking(mnemonic: string, direction: TransferDirection, ordering: "acquire-pc" | "release"): Form[] {
  const isLoad = direction === "load";
  return unsignedTransfers(direction)
    .filter(({ size }) => size >= 4)
    .map(({ size, fields, slot, sizeBits }) => {
      const address = isLoad ? fixedOffset("post", size) : fixedOffset("pre", -size);
      const pattern = `${sizeBits} 0110011 L=${binary(isLoad)} 000000000010 Rn Rt`;
      return form(mnemonic, fields(ordering, false), [slot, address], pattern, "rcpc3");
    });
}

function acquirePc(): Form[] {
  return unsignedTransfers("load").map(({ suffix, fields, slot, sizeBits }) => {
    const pattern = `${sizeBits} 111000101 Rs=11111 110000 Rn Rt`;
    return form(`LDAPR${suffix}`, fields("acquire-pc", false), [slot, BASE_ONLY], pattern, "rcpc");
  });
}

export const SINGLE_ACCESSES: readonly InstructionFamily[] = [
  {
    name: "LDUR{B,H,SB,SH,SW}",
    summary: "Loads a general or vector register from a base plus an offset in bytes.",
    forms: () => unscaled("LDUR", "load"),
  },
  {
    name: "STUR{B,H}",
    summary: "Stores a general or vector register at a base plus an offset in bytes.",
    forms: () => unscaled("STUR", "store"),
  },
  {
    name: "LDR{B,H,SB,SH,SW}",
    summary: "Loads a general or vector register, with an offset, an index register or write-back.",
    forms: () => plain("LDR", "load"),
  },
  {
    name: "STR{B,H}",
    summary: "Stores a general or vector register, with an offset, an index register or write-back.",
    forms: () => plain("STR", "store"),
  },
  {
    name: "LDAR{B,H}",
    summary: "Loads a general register, with acquire.",
    forms: () => sequential("LDAR", "load", "acquire"),
  },
  {
    name: "LDAPR{B,H}",
    summary: "Loads a general register, with acquire-PC; one form then steps the base past it.",
    forms: () => [...acquirePc(), ...stacking("LDAPR", "load", "acquire-pc")],
  },
  {
    name: "LDAPUR{B,H,SB,SH,SW}",
    summary: "Loads a general or vector register from a base plus an offset in bytes, with acquire-PC.",
    forms: () => orderedUnscaled("LDAPUR", "load", "acquire-pc"),
  },
  {
    name: "STLR{B,H}",
    summary: "Stores a general register, with release; one form first steps the base down.",
    forms: () => [...sequential("STLR", "store", "release"), ...stacking("STLR", "store", "release")],
  },
  {
    name: "STLUR{B,H}",
    summary: "Stores a general or vector register at a base plus an offset in bytes, with release.",
    forms: () => orderedUnscaled("STLUR", "store", "release"),
  },
];
