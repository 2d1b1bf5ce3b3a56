import { binary, type Fields, type Form, form, type InstructionFamily } from "../form.js";
import { BASE_ONLY } from "../slots/addresses.js";
import { general, holding, register } from "../slots/registers.js";
import { GENERAL_SIZES, sizeBits, sizeSuffix, type TransferDirection } from "./transfers.js";

function exclusive(direction: TransferDirection, isOrdered: boolean, isPair: boolean, size: number): Form {
  const isLoad = direction === "load";
  const stem = isLoad ? (isOrdered ? "LDA" : "LD") : isOrdered ? "STL" : "ST";
  const fields: Fields = isLoad
    ? { kind: "load-exclusive", ordering: isOrdered ? "acquire" : "plain", size }
    : { kind: "store-exclusive", ordering: isOrdered ? "release" : "plain", size };
  const slots = [
    ...(isLoad ? [] : [register("status", general(32), "s")]),
    register(isLoad ? "target" : "source", holding(size), "t"),
    ...(isPair ? [register("second", holding(size), "t2")] : []),
    BASE_ONLY,
  ];
  const head = `${sizeBits(size)} 0010000 L=${binary(isLoad)} ${binary(isPair)}`;
  const pattern = `${head} ${isLoad ? "Rs=11111" : "Rs"} o0=${binary(isOrdered)} ${isPair ? "Rt2" : "Rt2=11111"} Rn Rt`;
  if (isPair) return form(`${stem}XP`, fields, slots, pattern);
  return form(`${stem}XR${sizeSuffix(size)}`, { ...fields, second: undefined }, slots, pattern);
}

function exclusives(direction: TransferDirection): Form[] {
  return [false, true].flatMap((isOrdered) => [
    ...GENERAL_SIZES.map((size) => exclusive(direction, isOrdered, false, size)),
    ...[4, 8].map((size) => exclusive(direction, isOrdered, true, size)),
  ]);
}

export const EXCLUSIVES: readonly InstructionFamily[] = [
  {
    name: "LD{A}XR{B,H}, LD{A}XP",
    summary: "Loads one or two general registers, and marks the address for a store-exclusive.",
    forms: () => exclusives("load"),
  },
  {
    name: "ST{L}XR{B,H}, ST{L}XP",
    summary: "Stores atomically with the last load-exclusive and puts 0 in Ws, or stores nothing and puts 1 there.",
    forms: () => exclusives("store"),
  },
];
