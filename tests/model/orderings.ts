import type { Sketch } from "../executor/aarch64/notation.js";

/** An outcome, and what Arm's model says of it. */
export interface Case extends Sketch {
  name: string;
  verdict: "allowed" | "forbidden";
}

/**
 * Each shape asks whether some code orders its access to x before its access to y, against a core that keeps its own
 * two in order. A read of x goes to W0, a read of y to W1, and a write stores 1.
 */
const SHAPES = {
  RR: { other: "STR W10,[X21]; DMB SY; STR W10,[X20]", outcome: "0:X0=1 /\\ 0:X1=0" },
  RW: { other: "LDR W1,[X21]; DMB SY; STR W10,[X20]", outcome: "0:X0=1 /\\ 1:X1=1" },
  WR: { other: "STR W10,[X21]; DMB SY; LDR W0,[X20]", outcome: "1:X0=0 /\\ 0:X1=0" },
  WW: { other: "LDR W1,[X21]; DMB SY; LDR W0,[X20]", outcome: "1:X0=0 /\\ 1:X1=1" },
};

type Shape = keyof typeof SHAPES;

function shaped(verdict: Case["verdict"]) {
  return (shape: Shape, code: string, also = "true"): Case => {
    const { other, outcome } = SHAPES[shape];
    return { name: `${shape} ${code}`, cores: [code, other], outcome: `${outcome} /\\ ${also}`, verdict };
  };
}

const ordered = shaped("forbidden");
const unordered = shaped("allowed");

function whole(verdict: Case["verdict"]) {
  return (name: string, outcome: string, ...cores: string[]): Case => ({ name, cores, outcome, verdict });
}

const forbidden = whole("forbidden");
const allowed = whole("allowed");

const RX = "LDR W0,[X20]";
const WX = "STR W10,[X20]";
const RY = "LDR W1,[X21]";
const WY = "STR W10,[X21]";
/** These leave zero in W2: computed from W0, or picked by it. */
const COMPUTE = "EOR W2,W0,W0";
const PICK = "CMP W0,#1; CSEL W2,WZR,WZR,EQ";
/** These use W2. */
const RY_AT = "LDR W1,[X21,W2,SXTW]";
const WY_AT = "STR W10,[X21,W2,SXTW]";
const WY_OF = "ADD W3,W2,#1; STR W3,[X21]";
const RZ_AT = "LDR W3,[X22,W2,SXTW]";
const BRANCH = "CBNZ W2,L; L:";
const RELOAD = "STR W2,[X22]; LDR W2,[X22]";

const KEPT_BY: Record<string, Shape[]> = {
  "DMB ": ["RR", "RW", "WR", "WW"],
  "DMB LD": ["RR", "RW"],
  "DMB ST": ["WW"],
  "DSB ": ["RR", "RW", "WR", "WW"],
  "DSB LD": ["RR", "RW"],
  "DSB ST": ["WR", "WW"],
};

function around(shape: Shape, middle: string): string {
  return `${shape[0] === "R" ? RX : WX}; ${middle}; ${shape[1] === "R" ? RY : WY}`;
}

const EVERY_SHAPE = Object.keys(SHAPES) as Shape[];

const barriers = Object.entries(KEPT_BY).flatMap(([kind, kept]) =>
  ["", "OSH", "ISH", "NSH"].flatMap((domain) => {
    const [mnemonic, accesses] = kind.split(" ");
    const barrier = `${mnemonic} ${domain + accesses || "SY"}`;
    return EVERY_SHAPE.map((shape) => (kept.includes(shape) ? ordered : unordered)(shape, around(shape, barrier)));
  }),
);

const dependencies = [
  ...EVERY_SHAPE.map((shape) => unordered(shape, around(shape, "ISB"))),
  ordered("RR", `${RX}; ${COMPUTE}; ${RY_AT}`),
  ordered("RW", `${RX}; ${COMPUTE}; ${WY_OF}`),
  ordered("RW", `${RX}; ${COMPUTE}; ${BRANCH}; ${WY}`),
  unordered("RR", `${RX}; ${COMPUTE}; ${BRANCH}; ${RY}`),
  ordered("RR", `${RX}; ${COMPUTE}; ${BRANCH}; ISB; ${RY}`),
  ordered("RW", `${RX}; TBZ W0,#3,L; NOP; L:; ${WY}`),
  ordered("RW", `${RX}; ${COMPUTE}; ADR X4,L; ADD X4,X4,W2,UXTW; BR X4; L:; ${WY}`),
  ordered("RW", `${RX}; ${COMPUTE}; ${RZ_AT}; ${WY}`),
  unordered("RR", `${RX}; ${COMPUTE}; ${RZ_AT}; ${RY}`),
  ordered("RR", `${RX}; ${COMPUTE}; ${RZ_AT}; ISB; ${RY}`),
  ordered("RR", `${RX}; ${COMPUTE}; ${RELOAD}; ${RY_AT}`),
  ordered("RR", `${RX}; ${COMPUTE}; STR WZR,[X22,W2,SXTW]; LDR W2,[X22]; ${RY_AT}`),
  unordered("RR", `${RX}; ${COMPUTE}; STR W2,[X22]; STR WZR,[X22]; LDR W2,[X22]; ${RY_AT}`),
  ordered("RW", `${RX}; ${COMPUTE}; STR W2,[X21]; ${WY}`),
  unordered("RR", `${RX}; MOV W2,W0; MOV W2,#0; ${RY_AT}`),
  ordered("RR", `${RX}; ${COMPUTE}; ADD X4,X21,W2,UXTW; LDNP W1,W5,[X4]`),
  unordered("RR", `LDP W0,W4,[X20]; EOR W2,W4,W4; ${RY_AT}`),
  ordered("RR", `${RX}; ${COMPUTE}; ADD X4,X21,W2,UXTW; LDR W5,[X4,#4]!; LDR W1,[X4,#-4]`),
  unordered("RR", `${RX}; LDR W5,[X21],#4; LDR W1,[X21,#-4]`),
  ordered("RR", `LDR S0,[X20]; FMOV W0,S0; ${COMPUTE}; ${RY_AT}`),
];

const picks = [
  unordered("RR", `${RX}; ${PICK}; ${RY_AT}`),
  ordered("RW", `${RX}; ${PICK}; ${WY_AT}`),
  ordered("RW", `${RX}; ${PICK}; ${RZ_AT}; ${WY}`),
  ordered("RW", `${RX}; ${PICK}; ${WY_OF}`),
  ordered("RW", `${RX}; ${PICK}; ${BRANCH}; ${WY}`),
  ordered("RR", `${RX}; ${PICK}; ${BRANCH}; ISB; ${RY}`),
  ordered("RR", `${RX}; ${PICK}; ${RZ_AT}; ISB; ${RY}`),
  unordered("RR", `${RX}; ${PICK}; ${RELOAD}; ${RY_AT}`),
  ordered("RW", `${RX}; ${PICK}; STR W2,[X22]; LDAR W3,[X22]; ${WY}`),
  ordered("RR", `${RX}; ${PICK}; ${RELOAD}; ${BRANCH}; ISB; ${RY}`),
  ordered("RR", `${RX}; ${PICK}; ${RELOAD}; ${RZ_AT}; ISB; ${RY}`),
  ordered("RR", `${RX}; ${COMPUTE}; CMP W0,#1; CSEL W2,W2,WZR,EQ; ${RY_AT}`),
  unordered("RR", `${RX}; ${COMPUTE}; CMP W0,#1; CSEL W2,W2,WZR,NE; ${RY_AT}`),
  unordered("RW", `${RX}; ${COMPUTE}; CMP W10,#1; CSEL W2,WZR,W2,EQ; ${WY_OF}`),
];

const acquiresAndReleases = [
  ordered("RR", `LDAR W0,[X20]; ${RY}`),
  ordered("RR", `LDAPR W0,[X20]; ${RY}`),
  unordered("RR", `${RX}; LDAR W1,[X21]`),
  ordered("WW", `${WX}; STLR W10,[X21]`),
  unordered("WW", `STLR W10,[X20]; ${WY}`),
  ordered("WR", "STLR W10,[X20]; LDAR W1,[X21]"),
  unordered("WR", "STLR W10,[X20]; LDAPR W1,[X21]"),
  ordered("RR", `LDAP1 {V0.D}[0],[X20]; FMOV W0,S0; ${RY}`),
];

const atomics = [
  // The load-exclusive waits at its low half, and the acquire reads the high half of the store-exclusive.
  ordered("RR", `${RX}; STR W0,[X22]; LDXR X3,[X22]; STXR W4,X10,[X22]; LDAPUR W5,[X22,#4]; ${RY}`, "0:X4=0"),
  // An atomic pairs its read and its write byte for byte, so there the high half does not wait for the low one.
  unordered("RR", `${RX}; STR W0,[X22]; SWP X10,X3,[X22]; LDAPUR W5,[X22,#4]; ${RY}`),
  ordered("RR", `${RX}; STR W0,[X22]; SWP X10,X3,[X22]; LDAPUR W5,[X22]; ${RY}`),
  ordered("RR", `LDADDA WZR,W0,[X20]; ${RY}`),
  ordered("RR", `LDADD WZR,W0,[X20]; DMB LD; ${RY}`),
  unordered("RR", `LDADDA W11,WZR,[X20]; ${RY}; MOV W0,#1`, "x[0]=3"),
  unordered("RR", `STADD W11,[X20]; DMB LD; ${RY}; MOV W0,#1`, "x[0]=3"),
  ordered("RR", `STADD W11,[X20]; DMB SY; ${RY}; MOV W0,#1`, "x[0]=3"),
  ordered("WR", `${WX}; SWPAL W10,W3,[X22]; ${RY}`),
  unordered("WR", `${WX}; SWPAL W10,WZR,[X22]; ${RY}`),
  unordered("WR", `${WX}; LDAXR W3,[X22]; STLXR W4,W10,[X22]; ${RY}`, "0:X4=0"),
  ordered("WW", "STLR W10,[X20]; SWPA W10,W3,[X21]"),
  ordered("RR", `SWP W11,W0,[X20]; LDAR W3,[X20]; ${RY}`),
  ordered("RR", `SWP W11,W0,[X20]; LDAPR W3,[X20]; ${RY}`),
  unordered("RR", `SWP W11,W0,[X20]; LDR W3,[X20]; EOR W2,W3,W3; ${RY_AT}`),
  ordered("RR", `LDADD W11,W0,[X20]; LDR W3,[X20]; EOR W2,W3,W3; ${RY_AT}`),
  ordered("RR", `LDADD W11,W0,[X20]; LDR W3,[X20]; STR W3,[X22]; LDAPR W4,[X22]; ${RY}`),
  unordered("RR", `${RX}; ${COMPUTE}; SWP W2,W2,[X22]; ${RY_AT}`),
  unordered("RW", `LDXR W0,[X20]; STXR W2,W11,[X20]; ${BRANCH}; ${WY}`, "0:X2=0"),
  unordered("RR", `MOV W0,#1; CAS W0,W11,[X20]; ${COMPUTE}; ${RY_AT}`),
  ordered("RW", `MOV W0,#1; CAS W0,W11,[X20]; ${COMPUTE}; ${WY_OF}`),
  ordered("RR", `MOV W0,#5; CAS W0,W11,[X20]; ${COMPUTE}; ${RY_AT}`),
  unordered("RR", `${RX}; ${COMPUTE}; CAS W2,W11,[X22]; ${RY_AT}`),
  ordered("RW", `${RX}; ${COMPUTE}; CAS W2,W10,[X21]`),
  unordered("WR", `${WX}; MOV W3,#5; CASAL W3,W10,[X22]; ${RY}`),
  ordered("WR", `${WX}; CASAL W3,W10,[X22]; ${RY}`),
  // Only a failing CAS that writes the old value back lets the later load take it without waiting.
  unordered("RR", `CAS WZR,W11,[X20]; ${RX}; DMB LD; ${RY}`, "x[0]=1"),
  forbidden("two increments both count", "x[0]=1", "STADD W10,[X20]", "STADD W10,[X20]"),
  forbidden("an atomic does not read its own write", "0:X0=1", "SWP W10,W0,[X20]"),
  forbidden(
    "a store-exclusive fails after another core's write",
    "0:X0=0 /\\ 0:X2=0 /\\ x[0]=2",
    "LDXR W0,[X20]; STXR W2,W11,[X20]",
    WX,
  ),
  allowed(
    "a store between the exclusives voids their atomicity",
    "0:X0=0 /\\ 0:X2=0 /\\ x[0]=2",
    "LDXR W0,[X20]; STR WZR,[X20]; STXR W2,W11,[X20]",
    WX,
  ),
];

const SECOND_THEN_FIRST = "STR W10,[X20,#4]; DMB SY; STR W10,[X20]";
const FIRST_THEN_SECOND = "LDR W0,[X20]; DMB SY; LDR W1,[X20,#4]";
const FIRST_ONLY = "1:X0=1 /\\ 1:X1=0";

const pairs = [
  allowed("LDP orders nothing", FIRST_ONLY, SECOND_THEN_FIRST, "LDP W0,W1,[X20]"),
  forbidden("LDIAPP reads its first register first", FIRST_ONLY, SECOND_THEN_FIRST, "LDIAPP W0,W1,[X20]"),
  allowed("STP orders nothing", "1:X0=0 /\\ 1:X1=1", "STP W10,W10,[X20]", "LDR W1,[X20,#4]; DMB SY; LDR W0,[X20]"),
  allowed("STILP writes its second register last", FIRST_ONLY, "STILP W10,W10,[X20]", FIRST_THEN_SECOND),
  forbidden("but first as a push", FIRST_ONLY, "ADD X4,X20,#8; STILP W10,W10,[X4,#-8]!", FIRST_THEN_SECOND),
  forbidden("a doubleword does not tear", FIRST_ONLY, "MOV X4,#0x100000001; STR X4,[X20]", FIRST_THEN_SECOND),
  forbidden("nor does one that is read", "1:X0=1 /\\ 1:X1=0", SECOND_THEN_FIRST, "LDR X0,[X20]; LSR X1,X0,#32"),
  allowed("a Q register tears", FIRST_ONLY, "MOVI V0.4S,#1; STR Q0,[X20]", "LDAR W0,[X20]; LDR W1,[X20,#8]"),
  allowed("so do a structure's elements", FIRST_ONLY, "MOVI V0.4S,#1; ST1 {V0.2S},[X20]", FIRST_THEN_SECOND),
  forbidden(
    "a read comes before all that a later read of its bytes missed",
    "0:X0=1 /\\ 0:X1=0",
    `LDR W0,[X21]; ${COMPUTE}; LDR W3,[X20,W2,SXTW]; LDR X4,[X20]; LSR X1,X4,#32`,
    `STR W10,[X20,#4]; DMB SY; ${WY}`,
  ),
];

const communication = [
  forbidden("a read does not see a later write", "0:X0=1", `${RX}; ${WX}`),
  forbidden("a read sees an earlier write", "0:X0=0", `${WX}; ${RX}`),
  forbidden("the later write stays", "x[0]=1", `${WX}; STR W11,[X20]`),
  forbidden("two reads of one place stay in order", "0:X0=1 /\\ 0:X1=0", `${RX}; LDR W1,[X20]`, WX),
  forbidden("2+2W", "x[0]=1 /\\ y[0]=1", `${WX}; STLR W11,[X21]`, `${WY}; STLR W11,[X20]`),
  unordered("WR", `${WX}; LDR W3,[X20]; EOR W2,W3,W3; ${RY_AT}`),
  forbidden(
    "all other cores see a write at once",
    "2:X0=1 /\\ 2:X1=0 /\\ 3:X1=1 /\\ 3:X0=0",
    WX,
    WY,
    `${RX}; ${COMPUTE}; ${RY_AT}`,
    `LDAPR W1,[X21]; ${RX}`,
  ),
];

export const ARM_CASES: Case[] = [
  ...communication,
  ...dependencies,
  ...picks,
  ...acquiresAndReleases,
  ...atomics,
  ...pairs,
  ...barriers,
];

/** Cases in which herd7 departs from the architecture, and gives the other answer. */
export const CASES_AGAINST_HERD7: Case[] = [
  ordered("RW", `${RX}; LDXR W3,[X21]; STXR W4,W0,[X21]`),
  unordered("RR", `${RX}; STR W0,[X22],#4; LDR W2,[X22]; ${RY_AT}`),
  unordered("RR", `LDR S0,[X20]; FMOV W0,S0; LD1 {V0.4S},[X22]; FMOV W2,S0; ${RY_AT}`),
  unordered("RR", `LD2 {V0.2S,V1.2S},[X20]; FMOV W0,S0; FMOV W3,S1; EOR W2,W3,W3; ${RY_AT}`),
  forbidden("CASP does not tear", FIRST_ONLY, "MOV W11,#1; CASP W0,W1,W10,W11,[X20]", FIRST_THEN_SECOND),
];
