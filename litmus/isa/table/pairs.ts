import { binary, type Fields, type Form, form, type InstructionFamily, type Slot } from "../form.js";
import { BASE_ONLY, fixedOffset, immediateOffset } from "../slots/addresses.js";
import { type Bank, general, holding, register, scalar } from "../slots/registers.js";
import { sizeBits, type TransferDirection } from "./transfers.js";

function pairFields(direction: TransferDirection, size: number, width: number): Fields {
  const shared = { ordering: "plain", size, nonTemporal: false, ordered: false } as const;
  if (direction === "store") return { kind: "store-pair", ...shared };
  return { kind: "load-pair", ...shared, width, signed: width > size * 8 };
}

export function twoRegisters(bank: Bank): Slot[] {
  return [register("first", bank, "t"), register("second", bank, "t2")];
}

type Shape = readonly [size: number, bank: Bank, opc: string];

const SHAPES: readonly Shape[] = [
  [4, general(32), "00"],
  [8, general(64), "10"],
  [4, scalar(4), "00"],
  [8, scalar(8), "01"],
  [16, scalar(16), "10"],
];

const MODES = { offset: "010", pre: "011", post: "001" } as const;

function plain(mnemonic: string, direction: TransferDirection, shapes: readonly Shape[], nonTemporal = false): Form[] {
  const modes = nonTemporal ? (["offset"] as const) : (["offset", "pre", "post"] as const);
  return shapes.flatMap(([size, bank, opc]) => {
    const fields = { ...pairFields(direction, size, bank.width), nonTemporal };
    const registers = twoRegisters(bank);
    return modes.map((mode) => {
      const head = `opc=${opc} 101 V=${binary(bank.vector)} ${nonTemporal ? "000" : MODES[mode]}`;
      const pattern = `${head} L=${binary(direction === "load")} imm7:7 Rt2 Rn Rt`;
      return form(mnemonic, fields, [...registers, immediateOffset(mode, 7, size)], pattern);
    });
  });
}

function orderedPattern(direction: TransferDirection, size: number, opc2: string): string {
  return `${sizeBits(size)} 0110010 L=${binary(direction === "load")} 0 Rt2 opc2=${opc2} 10 Rn Rt`;
}

function ordered(mnemonic: string, direction: TransferDirection, ordering: "acquire-pc" | "release"): Form[] {
  return [4, 8].flatMap((size) => {
    const fields = { ...pairFields(direction, size, size * 8), ordering, ordered: true };
    const registers = twoRegisters(holding(size));
    const stacking = direction === "load" ? fixedOffset("post", 2 * size) : fixedOffset("pre", -2 * size);
    return [
      form(mnemonic, fields, [...registers, BASE_ONLY], orderedPattern(direction, size, "0001"), "rcpc3"),
      form(mnemonic, fields, [...registers, stacking], orderedPattern(direction, size, "0000"), "rcpc3"),
    ];
  });
}

function sequential(mnemonic: string, direction: TransferDirection, ordering: "acquire" | "release"): Form[] {
  const slots = [...twoRegisters(general(64)), BASE_ONLY];
  const fields = { ...pairFields(direction, 8, 64), ordering };
  return [form(mnemonic, fields, slots, orderedPattern(direction, 8, "0101"), "lscp")];
}

export const PAIRS: readonly InstructionFamily[] = [
  {
    name: "LDP, LDPSW",
    summary: "Loads two general or vector registers from neighbouring addresses.",
    forms: () => [...plain("LDP", "load", SHAPES), ...plain("LDPSW", "load", [[4, general(64), "01"]])],
  },
  {
    name: "STP",
    summary: "Stores two general or vector registers at neighbouring addresses.",
    forms: () => plain("STP", "store", SHAPES),
  },
  {
    name: "LDNP, STNP",
    summary: "As LDP and STP, with a hint that the data will not be used again soon.",
    forms: () => [...plain("LDNP", "load", SHAPES, true), ...plain("STNP", "store", SHAPES, true)],
  },
  {
    name: "LDIAPP",
    summary: "Loads two general registers in order, with acquire-PC; one form then steps the base past them.",
    forms: () => ordered("LDIAPP", "load", "acquire-pc"),
  },
  {
    name: "STILP",
    summary: "Stores two general registers in order, with release; one form first steps the base down.",
    forms: () => ordered("STILP", "store", "release"),
  },
  {
    name: "LDAP, STLP",
    summary: "Loads two X registers with acquire, or stores them with release.",
    forms: () => [...sequential("LDAP", "load", "acquire"), ...sequential("STLP", "store", "release")],
  },
];
