// The integer vector instructions that compilers use when they vectorise a loop.
import { type Fields, type Form, form, type InstructionFamily, type Slot } from "../form.js";
import type { Arrangement, LaneOperation } from "../instruction.js";
import { ZERO } from "../register.js";
import { wholeList } from "../slots/lists.js";
import { register, scalar } from "../slots/registers.js";
import { numberBetween, smallNumber } from "../slots/values.js";
import { ARRANGEMENTS, element, LANE_VALUE, SEVERAL_LANES, vector } from "../slots/vectors.js";

type Arrangements = readonly Arrangement[];

const upTo = (size: number): Arrangements => SEVERAL_LANES.filter((each) => each.size <= size);
const [BYTES, BELOW_DOUBLE] = [upTo(1), upTo(4)];
const HALVES_AND_WORDS = BELOW_DOUBLE.filter(({ size }) => size > 1);
const WHOLE = { size: 1, lanes: 16 };
const WHOLE_AND_WIDE = SEVERAL_LANES.filter(({ size, lanes }) => size > 1 && size * lanes === 16);

const NOUGHT: Slot = {
  syntax: "#0",
  allowed: () => "#0",
  read: (operand) => numberBetween(operand, 0, 0) !== undefined,
  write: () => "#0",
};

const bitsIn = ({ size = 1 }: Readonly<Fields>): number => 8 * size;
const LEFT_SHIFT = smallNumber("amount", "shift", 0, (fields) => bitsIn(fields) - 1);
const RIGHT_SHIFT = smallNumber("amount", "shift", 1, bitsIn);

/** Those that read their target, or leave a part of it as it is. */
const KEEPING = /^(?:ml[as]|[su](?:mlal|adalp|dot)|[su]sra|bsl|bi[tf]|orr|bic)$/;

function lanes(mnemonic: string, operation: LaneOperation, slots: readonly Slot[], more: Fields = {}): Form {
  const fields = { kind: "vector-lanes", operation, keepsTarget: KEEPING.test(operation), upper: false } as const;
  return form(mnemonic.toUpperCase(), { ...fields, ...more }, slots);
}

const ROLES = { target: "d", left: "n", right: "m" } as const;

type Operand = keyof typeof ROLES;

/** Vectors of one arrangement; and, where that may have 64-bit lanes, D registers as well. */
function alike(
  mnemonic: string,
  operation: LaneOperation,
  among: Arrangements,
  operands: readonly Operand[],
  { last = [] as readonly Slot[], fixed = {} as Fields, hasScalar = among === SEVERAL_LANES } = {},
): Form[] {
  const vectors = operands.map((field) => vector(field, ROLES[field], among));
  const doubles = operands.map((field) => register(field, scalar(8), ROLES[field]));
  const unused = {
    ...(operands.includes("left") ? {} : { left: ZERO }),
    ...(operands.includes("right") ? {} : { right: ZERO }),
  };
  return [
    lanes(mnemonic, operation, [...vectors, ...last], { ...unused, ...fixed }),
    ...(hasScalar
      ? [lanes(mnemonic, operation, [...doubles, ...last], { ...unused, ...fixed, size: 8, lanes: 1 })]
      : []),
  ];
}

const TWO: readonly Operand[] = ["target", "left"];
const THREE: readonly Operand[] = [...TWO, "right"];

function each(
  operations: readonly LaneOperation[],
  ...rest: [Arrangements, readonly Operand[], Parameters<typeof alike>[4]?]
): Form[] {
  return operations.flatMap((operation) => alike(operation, operation, ...rest));
}

function comparisons(): Form[] {
  return [
    ...each(["cmeq", "cmgt", "cmge", "cmhi", "cmhs", "cmtst"], SEVERAL_LANES, THREE),
    ...each(["cmeq", "cmgt", "cmge"], SEVERAL_LANES, TWO, { last: [NOUGHT] }),
    ...alike("cmlt", "cmgt", SEVERAL_LANES, ["target", "right"], { last: [NOUGHT] }),
    ...alike("cmle", "cmge", SEVERAL_LANES, ["target", "right"], { last: [NOUGHT] }),
  ];
}

function arithmetic(): Form[] {
  const lane = element("right", "m");
  const byElement = [
    ...TWO.map((field) => vector(field, ROLES[field], HALVES_AND_WORDS)),
    {
      ...lane,
      write: (fields: Readonly<Fields>) => (fields.sourceLane === undefined ? undefined : lane.write(fields)),
    },
  ];
  return [
    ...(["mul", "mla", "mls"] as const).map((operation) => lanes(operation, operation, byElement)),
    ...each(["mul", "mla", "mls", "smax", "smin", "umax", "umin"], BELOW_DOUBLE, THREE),
    ...each(["neg", "abs"], SEVERAL_LANES, TWO),
    ...each(["clz"], BELOW_DOUBLE, TWO),
    ...each(["cnt"], BYTES, TWO),
  ];
}

const SOURCE = vector("source", "a", [WHOLE]);

const THIRD_SOURCE: Slot = {
  ...SOURCE,
  read(operand, fields) {
    const own: Fields = {};
    const isRead = SOURCE.read(operand, own);
    fields.registers = [String(own.source)];
    return isRead;
  },
  write: ({ registers = [] }) => SOURCE.write({ ...WHOLE, source: registers[0] }),
};

function bitwise(): Form[] {
  return [
    ...["mvn", "not"].flatMap((mnemonic) => alike(mnemonic, "not", BYTES, TWO)),
    ...each(["eor3"], [WHOLE], THREE, { last: [THIRD_SOURCE] }),
    ...each(["bsl", "bit", "bif"], BYTES, THREE),
    ...each(["mvni", "orr", "bic"], HALVES_AND_WORDS, ["target"], { last: [LANE_VALUE] }),
  ];
}

function shifts(): Form[] {
  return [
    ...each(["shl"], SEVERAL_LANES, TWO, { last: [LEFT_SHIFT] }),
    ...each(["ushr", "sshr", "usra", "ssra"], SEVERAL_LANES, TWO, { last: [RIGHT_SHIFT] }),
    ...each(["ushl", "sshl"], SEVERAL_LANES, THREE),
  ];
}

function table(count: number): Slot {
  const list = wholeList(count, "consecutive", [WHOLE]);
  return {
    syntax: list.syntax.replaceAll(".T", ".16B"),
    allowed: list.allowed,
    read(operand, fields) {
      const own: Fields = {};
      const isRead = list.read(operand, own);
      fields.registers = own.registers;
      return isRead;
    },
    write: ({ registers }) => list.write({ registers, size: 1, layout: { kind: "consecutive", lanes: 16 } }),
  };
}

function permutations(): Form[] {
  const firstByte = smallNumber("amount", "index", 0, ({ lanes = 1 }) => lanes - 1);
  return [
    ...each(["uzp1", "uzp2", "zip1", "zip2", "trn1", "trn2"], SEVERAL_LANES, THREE, { hasScalar: false }),
    ...each(["ext"], BYTES, THREE, { last: [firstByte] }),
    ...[1, 2, 3, 4].map((count) =>
      lanes("tbl", "tbl", [vector("target", "d", BYTES), table(count), vector("left", "m", BYTES)], { right: ZERO }),
    ),
    ...each(["rev16"], BYTES, TWO),
    ...each(["rev32"], upTo(2), TWO),
    ...each(["rev64"], BELOW_DOUBLE, TWO),
  ];
}

/** A vector that has this arrangement, whatever the instruction's own is. */
function arranged(field: Operand, arrangement: Arrangement): Slot {
  const slot = vector(field, ROLES[field], [arrangement]);
  return {
    ...slot,
    syntax: `V${ROLES[field]}.${arrangement.lanes}${"BHSD"[Math.log2(arrangement.size)]}`,
    allowed: () => slot.allowed({}),
    read(operand, fields) {
      const own: Fields = {};
      if (!slot.read(operand, own)) return false;
      Object.assign(fields, { [field]: own[field] });
      return true;
    },
    write: (fields) => slot.write({ ...fields, ...arrangement }),
  };
}

function changesOfWidth(): Form[] {
  return WHOLE_AND_WIDE.flatMap((wide) =>
    [false, true].flatMap((upper) => {
      const narrow = { size: wide.size / 2, lanes: upper ? 2 * wide.lanes : wide.lanes };
      const make = (mnemonic: string, operation: LaneOperation, slots: Slot[], more?: Fields): Form =>
        lanes(mnemonic + (upper ? "2" : ""), operation, slots, { ...wide, upper, ...more });
      const widening = [arranged("target", wide), arranged("left", narrow)];
      const narrowing = [arranged("target", narrow), arranged("left", wide)];
      const [right, half] = [arranged("right", narrow), 4 * wide.size];
      const narrowed = { right: ZERO, keepsTarget: upper };
      return [
        ...(["s", "u"] as const).flatMap((sign) => [
          make(`${sign}xtl`, `${sign}shll`, widening, { right: ZERO, amount: 0 }),
          make(`${sign}shll`, `${sign}shll`, [...widening, smallNumber("amount", "shift", 0, () => half - 1)], {
            right: ZERO,
          }),
          ...(["addl", "subl", "mull", "mlal"] as const).map((name) =>
            make(sign + name, `${sign}${name}`, [...widening, right]),
          ),
          ...(["addw", "subw"] as const).map((name) =>
            make(sign + name, `${sign}${name}`, [arranged("target", wide), arranged("left", wide), right]),
          ),
        ]),
        make("xtn", "shrn", narrowing, { ...narrowed, amount: 0 }),
        make("shrn", "shrn", [...narrowing, smallNumber("amount", "shift", 1, () => half)], narrowed),
      ];
    }),
  );
}

function reductions(): Form[] {
  const sources = BELOW_DOUBLE.filter(({ lanes }) => lanes >= 4);
  const across = (operation: LaneOperation, growth: number): Form[] =>
    [1, 2, 4].map((size) =>
      lanes(operation, operation, [register("target", scalar(growth * size), "d"), vector("left", "n", sources)], {
        size,
        right: ZERO,
      }),
    );
  const gathering = (operation: LaneOperation, wide: Arrangement, count: number, sources: readonly Operand[]): Form => {
    const narrow = { size: wide.size / count, lanes: wide.lanes * count };
    const slots = [arranged("target", wide), ...sources.map((field) => arranged(field, narrow))];
    return lanes(operation, operation, slots, sources.length > 1 ? wide : { ...wide, right: ZERO });
  };
  const pair = { size: 8, lanes: 2 };
  return [
    ...each(["addp"], SEVERAL_LANES, THREE, { hasScalar: false }),
    form("ADDP", { kind: "vector-sum", ...pair }, [register("target", scalar(8), "d"), vector("source", "n", [pair])]),
    ...each(["smaxp", "sminp", "umaxp", "uminp"], BELOW_DOUBLE, THREE),
    ...(["smaxv", "sminv", "umaxv", "uminv"] as const).flatMap((operation) => across(operation, 1)),
    ...(["saddlp", "uaddlp", "sadalp", "uadalp"] as const).flatMap((operation) =>
      ARRANGEMENTS.filter(({ size }) => size > 1).map((wide) => gathering(operation, wide, 2, ["left"])),
    ),
    ...(["sdot", "udot"] as const).flatMap((operation) =>
      [2, 4].map((count) => gathering(operation, { size: 4, lanes: count }, 4, ["left", "right"])),
    ),
    ...(["saddlv", "uaddlv"] as const).flatMap((operation) => across(operation, 2)),
  ];
}

export const LANES: readonly InstructionFamily[] = [
  {
    name: "CMEQ, CMGT, CMGE, CMLT, CMLE, CMHI, CMHS, CMTST",
    summary: "Compares lane by lane, and gives all ones or all zeros in each.",
    forms: comparisons,
  },
  {
    name: "MUL, MLA, MLS, SMAX, SMIN, UMAX, UMIN, NEG, ABS, CLZ, CNT (vectors)",
    summary: "Works lane by lane.",
    forms: arithmetic,
  },
  {
    name: "MVN, NOT, BSL, BIT, BIF, EOR3, MVNI, and ORR and BIC with a number (vectors)",
    summary: "Inverts, sets or clears bits, or chooses each from one of two vectors.",
    forms: bitwise,
  },
  { name: "SHL, USHR, SSHR, USRA, SSRA, USHL, SSHL", summary: "Shifts each lane.", forms: shifts },
  {
    name: "UZP1, UZP2, ZIP1, ZIP2, TRN1, TRN2, EXT, TBL, REV16, REV32, REV64 (vectors)",
    summary: "Rearranges lanes.",
    forms: permutations,
  },
  {
    name: "SXTL, SSHLL, SADDL, SSUBL, SMULL, SMLAL, SADDW, SSUBW, their U forms, XTN, SHRN (vectors)",
    summary: "Doubles or halves the width of each lane. With a 2, the narrow lanes are the upper half of their vector.",
    forms: changesOfWidth,
  },
  {
    name: "ADDP, SMAXP, SMINP, SMAXV, SMINV, SADDLV, SADDLP, SADALP, SDOT, and their U forms",
    summary: "Combines neighbouring lanes, or all the lanes of a vector.",
    forms: reductions,
  },
];
