import { type Fields, type Form, form, type InstructionFamily } from "../form.js";
import { general, holding, register, scalar } from "../slots/registers.js";
import { ELEMENT_SIZES, element, LANE_VALUE, SEVERAL_LANES, vector } from "../slots/vectors.js";

const BYTES = SEVERAL_LANES.filter(({ size }) => size === 1);

/** Where the first mnemonic is the preferred. */
function spellings(mnemonics: readonly string[], fields: Fields, slots: Form["slots"]): Form[] {
  return mnemonics.map((mnemonic) => form(mnemonic, fields, slots));
}

function floatingMoves(size: number): Form[] {
  const extract = { kind: "vector-extract", size, signed: false, width: size * 8, sourceLane: 0 } as const;
  const duplicate = { kind: "vector-duplicate", size, lanes: 1, sourceLane: 0 } as const;
  const target = register("target", scalar(size), "d");
  return [
    form("FMOV", extract, [register("target", holding(size), "d"), register("source", scalar(size), "n")]),
    form("FMOV", duplicate, [target, register("source", holding(size), "n")]),
    form("FMOV", duplicate, [target, register("source", scalar(size), "n")]),
  ];
}

function laneMoves(size: number): Form[] {
  const fromLane = element("source", "n");
  const toLane = element("target", "d");
  const fromGeneral = register("source", holding(size), "n");
  const insert = { kind: "vector-insert", size } as const;
  const duplicate = { kind: "vector-duplicate", size } as const;
  const extract = (mnemonics: string[], signed: boolean, width: number): Form[] =>
    spellings(mnemonics, { kind: "vector-extract", size, signed, width }, [
      register("target", general(width), "d"),
      fromLane,
    ]);
  const floating = size === 8 ? ["FMOV"] : [];
  return [
    ...spellings(["MOV", "INS", ...floating], { ...insert, sourceLane: 0 }, [toLane, fromGeneral]),
    ...spellings(["MOV", "INS"], insert, [toLane, fromLane]),
    ...extract(size >= 4 ? ["MOV", "UMOV", ...floating] : ["UMOV", "MOV"], false, holding(size).width),
    ...[32, 64].filter((width) => width > size * 8).flatMap((width) => extract(["SMOV"], true, width)),
    ...spellings(["MOV", "DUP"], { ...duplicate, lanes: 1 }, [register("target", scalar(size), "d"), fromLane]),
    form("DUP", { ...duplicate, sourceLane: 0 }, [vector("target", "d", SEVERAL_LANES), fromGeneral]),
    form("DUP", duplicate, [vector("target", "d", SEVERAL_LANES), fromLane]),
  ];
}

function immediates(): Form[] {
  return [
    form("MOVI", { kind: "vector-immediate" }, [vector("target", "d", SEVERAL_LANES), LANE_VALUE]),
    form("MOVI", { kind: "vector-immediate", size: 8, lanes: 1 }, [register("target", scalar(8), "d"), LANE_VALUE]),
  ];
}

const OPERANDS = [
  ["target", "d"],
  ["left", "n"],
  ["right", "m"],
] as const;

function laneArithmetic(): Form[] {
  const copy = [vector("target", "d", SEVERAL_LANES), vector("left", "n", SEVERAL_LANES, "right")];
  const vectors = (among: typeof BYTES): Form["slots"] => OPERANDS.map(([field, role]) => vector(field, role, among));
  const doubles = OPERANDS.map(([field, role]) => register(field, scalar(8), role));
  return [
    form("MOV", { kind: "vector-alu", operation: "orr" }, copy),
    ...(["and", "bic", "orr", "orn", "eor"] as const).map((operation) =>
      form(operation.toUpperCase(), { kind: "vector-alu", operation }, vectors(BYTES)),
    ),
    ...(["add", "sub"] as const).flatMap((operation) => [
      form(operation.toUpperCase(), { kind: "vector-alu", operation }, vectors(SEVERAL_LANES)),
      form(operation.toUpperCase(), { kind: "vector-alu", operation, size: 8, lanes: 1 }, doubles),
    ]),
  ];
}

function sums(): Form[] {
  const summed = SEVERAL_LANES.filter(({ lanes }) => lanes >= 4);
  return [1, 2, 4].map((size) =>
    form("ADDV", { kind: "vector-sum", size }, [register("target", scalar(size), "d"), vector("source", "n", summed)]),
  );
}

export const VECTORS: readonly InstructionFamily[] = [
  {
    name: "FMOV",
    summary: "Copies 32 or 64 bits between general and vector registers, unchanged.",
    forms: () => [4, 8].flatMap(floatingMoves),
  },
  {
    name: "MOV, INS, UMOV, SMOV, DUP (lanes)",
    summary: "Copies an element into a lane, out of one, or into every lane.",
    forms: () => ELEMENT_SIZES.flatMap(laneMoves),
  },
  { name: "MOVI", summary: "Puts a number in every lane.", forms: immediates },
  {
    name: "MOV, ADD, SUB, AND, BIC, ORR, ORN, EOR (vectors)",
    summary: "Works lane by lane.",
    forms: laneArithmetic,
  },
  { name: "ADDV", summary: "Adds up the lanes of a vector.", forms: sums },
];
