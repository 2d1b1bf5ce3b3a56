import { type Form, form, type InstructionFamily, inBothWidths } from "../form.js";
import { LINK, ZERO } from "../register.js";
import { general, register } from "../slots/registers.js";
import { COMPARED_IMMEDIATE, shiftedRegister } from "../slots/sources.js";
import { CONDITION, CONDITION_NAMES, DESTINATION, keyword, OPPOSITE_CONDITION, smallNumber } from "../slots/values.js";

const SELECTS = [
  ["none", "CSEL"],
  ["increment", "CSINC", "CINC", "CSET"],
  ["invert", "CSINV", "CINV", "CSETM"],
  ["negate", "CSNEG", "CNEG"],
] as const;

function selects(width: number): Form[] {
  const bank = general(width);
  const target = register("target", bank, "d");
  return SELECTS.flatMap(([change, mnemonic, ofOne, ofZero]) => {
    const fields = { kind: "select", change, width } as const;
    const one = register("whenTrue", bank, "n", "whenFalse");
    return [
      ...(ofZero ? [form(ofZero, { ...fields, whenTrue: ZERO, whenFalse: ZERO }, [target, OPPOSITE_CONDITION])] : []),
      ...(ofOne ? [form(ofOne, fields, [target, one, OPPOSITE_CONDITION])] : []),
      form(mnemonic, fields, [target, register("whenTrue", bank, "n"), register("whenFalse", bank, "m"), CONDITION]),
    ];
  });
}

function conditionalCompares(width: number): Form[] {
  const left = register("left", general(width), "n");
  const flags = smallNumber("flags", "nzcv", 0, () => 15);
  return (["sub", "add"] as const).flatMap((operation) =>
    [COMPARED_IMMEDIATE, shiftedRegister("right", general(width))].map((right) => {
      const fields = { kind: "conditional-compare", operation, width } as const;
      return form(operation === "sub" ? "CCMP" : "CCMN", fields, [left, right, flags, CONDITION]);
    }),
  );
}

/** GCC leaves out the dot. */
function flagBranches(): Form[] {
  return ["B.", "B"].flatMap((prefix) =>
    [...CONDITION_NAMES].map(([name, condition]) =>
      form(prefix + name, { kind: "branch-flags", condition }, [DESTINATION]),
    ),
  );
}

function valueBranches(width: number): Form[] {
  const source = register("source", general(width), "t");
  const bit = smallNumber("bit", "bit", 0, () => width - 1);
  return [true, false].flatMap((ifZero) => [
    form(ifZero ? "CBZ" : "CBNZ", { kind: "branch-zero", ifZero, width }, [source, DESTINATION]),
    form(ifZero ? "TBZ" : "TBNZ", { kind: "branch-bit", ifZero, width }, [source, bit, DESTINATION]),
  ]);
}

function jumps(): Form[] {
  const source = register("source", general(64), "n");
  return [
    form("B", { kind: "branch", link: false }, [DESTINATION]),
    form("BL", { kind: "branch", link: true }, [DESTINATION]),
    form("BR", { kind: "branch-register", purpose: "jump" }, [source]),
    form("BLR", { kind: "branch-register", purpose: "call" }, [source]),
    form("RET", { kind: "branch-register", purpose: "return", source: LINK }, []),
    form("RET", { kind: "branch-register", purpose: "return" }, [source]),
  ];
}

export const CONTROL: readonly InstructionFamily[] = [
  {
    name: "CSEL, CSINC, CSINV, CSNEG, CSET, CSETM, CINC, CINV, CNEG",
    summary: "Picks one of two values by the flags.",
    forms: () => inBothWidths(selects),
  },
  {
    name: "CCMP, CCMN",
    summary: "Compares if the condition holds, and otherwise sets the flags to a number.",
    forms: () => inBothWidths(conditionalCompares),
  },
  {
    name: "MRS, MSR",
    summary: "Reads or writes the flags, NZCV. No other system register is supported.",
    forms: () => [
      form("MRS", { kind: "read-flags" }, [register("target", general(64), "t"), keyword("NZCV")]),
      form("MSR", { kind: "write-flags" }, [keyword("NZCV"), register("source", general(64), "t")]),
    ],
  },
  {
    name: "B.cond",
    summary: "Branches if the flags meet the condition. The dot may be left out.",
    forms: flagBranches,
  },
  {
    name: "CBZ, CBNZ, TBZ, TBNZ",
    summary: "Branches if a register, or one bit of it, is zero or is not.",
    forms: () => inBothWidths(valueBranches),
  },
  {
    name: "B, BL, BR, BLR, RET",
    summary: "Jumps, calls or returns. A call puts the return address in X30.",
    forms: jumps,
  },
  {
    name: "ADR",
    summary: "Puts the address of a label in a register, for BR, BLR or RET.",
    forms: () => [form("ADR", { kind: "label-address" }, [register("target", general(64), "d"), DESTINATION])],
  },
];
