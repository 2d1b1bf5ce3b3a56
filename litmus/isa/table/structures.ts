import { binary, type Fields, type Form, form, type InstructionFamily, type Slot } from "../form.js";
import { BASE_ONLY, BY_REGISTER, PAST_STRUCTURE } from "../slots/addresses.js";
import { laneList, wholeList } from "../slots/lists.js";
import { ARRANGEMENTS, SEVERAL_LANES } from "../slots/vectors.js";
import type { TransferDirection } from "./transfers.js";

const COUNTS = [1, 2, 3, 4];

const ADDRESSINGS = [
  [BASE_ONLY, "0", "00000"],
  [PAST_STRUCTURE, "1", "Rm=11111"],
  [BY_REGISTER, "1", "Rm"],
] as const;

/** `single` and `R` are the bits on either side of L; `tail` runs from bit 15 to bit 10. */
interface Encoding {
  readonly single: boolean;
  readonly R: string;
  readonly tail: string;
}

function addressed(
  direction: TransferDirection,
  suffix: string,
  extra: Fields,
  list: Slot,
  encoding: Encoding,
): Form[] {
  const isLoad = direction === "load";
  const fields: Fields = { kind: `${direction}-structure`, ordering: "plain", ...extra };
  return ADDRESSINGS.map(([address, post, index]) => {
    const head = `0 Q:1 00110${binary(encoding.single)}${post} L=${binary(isLoad)} ${encoding.R}`;
    return form((isLoad ? "LD" : "ST") + suffix, fields, [list, address], `${head} ${index} ${encoding.tail} Rn Rt`);
  });
}

function multiple(direction: TransferDirection): Form[] {
  const withOpcode = (opcode: string): Encoding => ({ single: false, R: "0", tail: `opcode=${opcode} size:2` });
  const consecutive = ["0111", "1010", "0110", "0010"].flatMap((opcode, i) =>
    addressed(direction, "1", {}, wholeList(i + 1, "consecutive", ARRANGEMENTS), withOpcode(opcode)),
  );
  const interleaved = ["1000", "0100", "0000"].flatMap((opcode, i) =>
    addressed(direction, `${i + 2}`, {}, wholeList(i + 2, "interleaved", SEVERAL_LANES), withOpcode(opcode)),
  );
  return [...consecutive, ...interleaved];
}

/** One less than the count of registers is split between the opcode's last bit and R. */
function oneStructure(count: number, scale: string, rest: string): Encoding {
  return { single: true, R: `R=${(count - 1) & 1}`, tail: `opcode=${scale}${(count - 1) >> 1} ${rest}` };
}

const LANE_SHAPES = [
  [1, "00", "S:1 size:2"],
  [2, "01", "S:1 size:1 0"],
  [4, "10", "S:1 size=00"],
  [8, "10", "S=0 size=01"],
] as const;

function oneLane(direction: TransferDirection): Form[] {
  return COUNTS.flatMap((count) =>
    LANE_SHAPES.flatMap(([size, scale, rest]) =>
      addressed(direction, `${count}`, { size }, laneList(count, size), oneStructure(count, scale, rest)),
    ),
  );
}

function replicating(): Form[] {
  return COUNTS.flatMap((count) => {
    const list = wholeList(count, "replicate", ARRANGEMENTS);
    return addressed("load", `${count}R`, {}, list, oneStructure(count, "11", "S=0 size:2"));
  });
}

function orderedLane(mnemonic: string, direction: TransferDirection, ordering: "acquire-pc" | "release"): Form {
  const pattern = `0 Q:1 0011010 L=${binary(direction === "load")} R=0 00001 opcode=100 S=0 size=01 Rn Rt`;
  const fields: Fields = { kind: `${direction}-structure`, ordering, size: 8 };
  return form(mnemonic, fields, [laneList(1, 8), BASE_ONLY], pattern, "rcpc3");
}

export const STRUCTURES: readonly InstructionFamily[] = [
  {
    name: "LD1 to LD4 (whole registers)",
    summary: "LD1 fills one to four registers in turn; LD2 to LD4 deal successive elements out among theirs.",
    forms: () => multiple("load"),
  },
  {
    name: "ST1 to ST4 (whole registers)",
    summary: "ST1 stores one to four registers in turn; ST2 to ST4 interleave the elements of theirs.",
    forms: () => multiple("store"),
  },
  {
    name: "LD1 to LD4 (one lane)",
    summary: "Loads one element into the same lane of each register, and keeps the other lanes.",
    forms: () => oneLane("load"),
  },
  {
    name: "ST1 to ST4 (one lane)",
    summary: "Stores the same lane of each register.",
    forms: () => oneLane("store"),
  },
  {
    name: "LD1R to LD4R",
    summary: "Loads one element for each register, and copies it to all its lanes.",
    forms: replicating,
  },
  {
    name: "LDAP1, STL1",
    summary: "Loads one 64-bit lane with acquire-PC, or stores one with release.",
    forms: () => [orderedLane("LDAP1", "load", "acquire-pc"), orderedLane("STL1", "store", "release")],
  },
];
