import { type Sketch, textOf } from "../executor/aarch64/notation.js";

export interface TaggedSketch extends Sketch {
  variants?: string;
}

/** As `textOf`, and on every core X23, X24 and X25 are red pointers to x, y and z. */
export function taggedText({ variants = "sync", initial = "", ...sketch }: TaggedSketch, name?: string): string {
  const red = sketch.cores.map((_, core) => `${core}:X23=x:red; ${core}:X24=y:red; ${core}:X25=z:red;`).join(" ");
  return textOf({ ...sketch, initial: `${red} ${initial}` }, name).replace("\n", `\nVariant=memtag,${variants}\n`);
}

/** P0 starts with the first of each and ends with the second. P1 does the opposite, in order. */
const STARTS = {
  load: { own: "LDR W0,[X20]; MOV W1,W0", other: "STR W10,[X20]", seen: "0:X1=1" },
  check: { own: "LDR W0,[X23]", other: "STG X23,[X20]", seen: "~fault(P0,x) /\\ 0:TFSR_ELx=0" },
  "checked store": { own: "STR W10,[X23]", other: "STG X23,[X20]", seen: "~fault(P0,x)" },
  fault: { own: "LDR W0,[X20]", other: "STG X23,[X20]", seen: "fault(P0)" },
};
const ENDS = {
  load: { own: "LDR W2,[X21,W3,UXTW]", other: "STR W10,[X21]", seen: "0:X2=0 /\\ ~fault(P0,y)" },
  store: { own: "STR W10,[X21,W3,UXTW]", other: "LDR W0,[X21]", seen: "1:X0=1" },
  check: { own: "LDR W2,[X21,W3,UXTW]", other: "STG X24,[X21]", seen: "~fault(P0,y)" },
};

/** W3 is the offset of the last access, and starts at 0. */
const DEPEND = "EOR W3,W0,W0";
const PICK = "CMP W0,#1; CSEL W3,WZR,WZR,EQ";
const PICK_TAG = "CMP W0,#1; CSEL X5,X22,X22,EQ; STG X5,[X22]";
const FAULT = "LDR W7,[X25]";
const FAILED_STORE = "ADD X5,X22,W3,UXTW; STXR W7,W10,[X5]; MOV W3,#0";

type Row = [start: keyof typeof STARTS, between: string, end: keyof typeof ENDS, variants: string, clause?: string];

/** A row with a clause is forbidden by that clause alone. One with none is allowed. */
const ROWS: Row[] = [
  ["load", "NOP", "check", "sync"],
  ["load", "CBNZ W0,.+4", "check", "sync"],
  ["load", PICK, "check", "sync"],
  ["load", "CBNZ W0,.+4; ISB", "check", "sync", "control-then-isb"],
  ["load", "DMB LD", "check", "sync", "load-barrier"],
  ["load", DEPEND, "check", "sync", "tag-address-dependency"],
  ["load", `LDADD W10,WZR,[X22]; LDR W0,[X22]; ${DEPEND}`, "check", "sync"],
  ["checked store", "DMB ST", "load", "sync"],
  ["checked store", "DSB ST", "load", "sync", "check-then-store"],
  ["check", "NOP", "store", "sync", "check-then-write"],
  ["check", "NOP", "store", "asym", "check-then-write"],
  ["check", "NOP", "store", "async"],
  ["check", DEPEND, "load", "sync"],
  ["check", "ISB", "load", "sync", "check-then-isb"],
  ["check", "ISB", "load", "async"],
  ["check", FAULT, "load", "sync,skip", "check-then-isb"],
  ["fault", "NOP", "load", "sync,skip", "check-then-exception"],
  ["fault", "NOP", "load", "async"],
  ["load", FAULT, "load", "sync,skip"],
  ["load", `CBNZ W0,.+4; ${FAULT}`, "load", "sync,skip", "control-then-isb"],
  ["load", `CBNZ W0,.+4; ${FAULT}`, "load", "async"],
  ["load", `${PICK}; LDR W7,[X25,W3,UXTW]; MOV W3,#0`, "load", "sync,skip", "pick-then-exception"],
  ["load", `${PICK_TAG}; LDR W7,[X22]`, "store", "sync", "pick-through-check"],
  ["load", `${PICK_TAG}; LDR W7,[X22]`, "store", "async"],
  ["load", `${PICK_TAG}; LDR W7,[X22]; ISB`, "load", "sync"],
  ["load", `${PICK_TAG}; ${FAULT}`, "load", "sync,skip"],
  ["load", `${PICK_TAG}; LDR W7,[X22]; CBNZ W7,.+4; ISB`, "load", "sync", "pick-through-check-then-isb"],
  ["load", `${PICK_TAG}; LDR W7,[X22]; CBNZ W7,.+4; ISB`, "load", "async"],
  ["load", `${PICK_TAG}; LDR W7,[X22]; LDR W8,[X22,W7,UXTW]; ISB`, "load", "sync", "pick-through-check-then-isb"],
  ["load", `${PICK_TAG}; LDR W7,[X22]; LDR W8,[X25,W7,UXTW]`, "load", "sync,skip", "pick-through-check-then-isb"],
  ["load", `${PICK_TAG}; STR W10,[X22]; LDR W7,[X22]; CBNZ W7,.+4; ISB`, "load", "sync", "pick-through-check-then-isb"],
  ["load", `${DEPEND}; ${FAILED_STORE}`, "store", "sync"],
  ["load", `${PICK}; ${FAILED_STORE}`, "store", "sync"],
];

export interface TagOrdering extends TaggedSketch {
  clause?: string;
}

export const TAG_ORDERINGS: TagOrdering[] = [
  ...ROWS.map(([start, between, end, variants, clause]) => {
    const [first, last] = [STARTS[start], ENDS[end]];
    const cores = [`${first.own}; ${between}; ${last.own}`, `${last.other}; DMB SY; ${first.other}`];
    return { cores, outcome: `${first.seen} /\\ ${last.seen}`, variants, clause };
  }),
  // The checks of one granule may see its tags out of order, though two LDGs may not.
  { cores: ["LDR W0,[X23]; LDR W1,[X20]", "STG X23,[X20]"], outcome: "~fault(P0)" },
  { cores: ["MOV X9,X23; LDG X9,[X20]; LDR W1,[X20]", "STG X23,[X20]"], outcome: "0:X9=x:red /\\ ~fault(P0)" },
  {
    cores: ["LDR W1,[X23]; MOV X9,X23; LDG X9,[X20]", "STG X23,[X20]"],
    outcome: "0:X9=x:green /\\ ~fault(P0)",
  },
  {
    cores: [
      `LDADD W10,WZR,[X20]; LDR W0,[X20]; ${DEPEND}; ADD X5,X24,W3,UXTW; STXR W7,W10,[X5]`,
      "STG X24,[X21]; DMB SY; STR W11,[X20]",
    ],
    outcome: "0:X0=3 /\\ fault(P0,y)",
    clause: "tag-address-through-atomic",
  },
];
