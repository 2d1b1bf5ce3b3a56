import { binary, type Form, form, type InstructionFamily } from "../form.js";
import { ZERO } from "../register.js";
import { immediateOffset } from "../slots/addresses.js";
import { general, generalOrStack, register } from "../slots/registers.js";

const GRANULE = 16;
const MODES = [
  ["offset", "10"],
  ["pre", "11"],
  ["post", "01"],
] as const;

function stores(granules: 1 | 2, zeroes: boolean): Form[] {
  const mnemonic = `ST${zeroes ? "Z" : ""}${granules === 2 ? "2" : ""}G`;
  return MODES.map(([mode, op2]) =>
    form(
      mnemonic,
      { kind: "store-tag", granules, zeroes },
      [register("source", generalOrStack(64), "t"), immediateOffset(mode, 9, GRANULE)],
      `11011001 opc=${binary(granules === 2)}${binary(zeroes)} 1 imm9:9 op2=${op2} Rn Rt`,
      "memtag",
    ),
  );
}

function load(): Form {
  const slots = [register("target", general(64), "t"), immediateOffset("offset", 9, GRANULE)];
  return form("LDG", { kind: "load-tag" }, slots, "11011001 opc=01 1 imm9:9 op2=00 Rn Rt", "memtag");
}

function random(): Form[] {
  const pointers = [register("target", generalOrStack(64), "d"), register("left", generalOrStack(64), "n")];
  const pattern = (mask: string): string => `10011010110 ${mask} 000100 Rn Rd`;
  return [
    form("IRG", { kind: "random-tag", right: ZERO }, pointers, pattern("Rm=11111"), "memtag"),
    form("IRG", { kind: "random-tag" }, [...pointers, register("right", general(64), "m")], pattern("Rm"), "memtag"),
  ];
}

export const MEMORY_TAGS: readonly InstructionFamily[] = [
  {
    name: "LDG",
    summary: "Loads the tag of a 16-byte granule into the pointer in Xt.",
    forms: () => [load()],
  },
  {
    name: "ST{Z}{2}G",
    summary: "Gives one or two granules the tag of the pointer in Xt; with Z, also zeroes their data.",
    forms: () => [...stores(1, false), ...stores(2, false), ...stores(1, true), ...stores(2, true)],
  },
  {
    name: "IRG",
    summary: "Copies a pointer, and gives it any tag that the mask in Xm does not exclude.",
    forms: random,
  },
];
