import { binary, type Fields, type Slot } from "../form.js";
import type { LoadOrdering, StoreOrdering } from "../instruction.js";
import { type Bank, general, holding, register, scalar } from "../slots/registers.js";

export type TransferDirection = "load" | "store";

/** What one register moves to or from memory, and the bits that say so in every single-register encoding. */
export interface Transfer {
  readonly size: number;
  readonly signed: boolean;
  readonly vector: boolean;
  /** B, H, SB, SH, SW or nothing. */
  readonly suffix: string;
  readonly slot: Slot;
  readonly sizeBits: string;
  readonly opcBits: string;
  fields(ordering: LoadOrdering | StoreOrdering, unscaled: boolean): Fields;
}

export const GENERAL_SIZES = [4, 8, 1, 2];

export function sizeSuffix(size: number): string {
  return { 1: "B", 2: "H" }[size] ?? "";
}

export function sizeBits(size: number): string {
  return `size=${binary(Math.log2(size) % 4, 2)}`;
}

function transfer(direction: TransferDirection, size: number, bank: Bank, signed = false): Transfer {
  const { vector, width } = bank;
  const isLoad = direction === "load";
  const opc = signed ? 2 + Number(width === 32) : Number(isLoad) + (size === 16 ? 2 : 0);
  return {
    size,
    signed,
    vector,
    suffix: signed ? `S${sizeSuffix(size) || "W"}` : vector ? "" : sizeSuffix(size),
    slot: register(isLoad ? "target" : "source", bank, "t"),
    sizeBits: sizeBits(size),
    opcBits: `opc=${binary(opc, 2)}`,
    fields: (ordering, unscaled) =>
      isLoad ? { kind: "load", ordering, width, size, signed, unscaled } : { kind: "store", ordering, size, unscaled },
  };
}

/** General registers, without sign extension. */
export function unsignedTransfers(direction: TransferDirection): Transfer[] {
  return GENERAL_SIZES.map((size) => transfer(direction, size, holding(size)));
}

export function allTransfers(direction: TransferDirection): Transfer[] {
  const vectors = [1, 2, 4, 8, 16].map((size) => transfer(direction, size, scalar(size)));
  if (direction === "store") return [...unsignedTransfers(direction), ...vectors];
  const signed = [1, 2, 4].flatMap((size) =>
    [32, 64].filter((width) => width > size * 8).map((width) => transfer(direction, size, general(width), true)),
  );
  return [...unsignedTransfers(direction), ...signed, ...vectors];
}
