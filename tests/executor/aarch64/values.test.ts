import { describe, expect, test } from "vitest";
import { runSketch } from "./notation.js";

const ALL = 0xffff_ffff_ffff_ffffn;
const BYTES = "uint64_t x[4]={0x8786858483828180,0x0f0e0d0c0b0a0908,0x1716151413121110,0x1f1e1d1c1b1a1918};";

/** Each final value of X0, after code that starts with X1 and X2 read from memory. */
function resultsOf(code: string, first = 0n, second = 0n) {
  const initial = `${BYTES} uint64_t y[2]={${first},${second}}; uint64_t 0:X0;`;
  const { states, incomplete } = runSketch({ cores: [`LDP X1,X2,[X21]; ${code}`], initial, shown: ["0:X0"] });
  expect(incomplete).toEqual([]);
  return states.map(({ values }) => values[0]);
}

function computes(rows: [code: string, result: bigint, first?: bigint, second?: bigint][]) {
  for (const [code, result, first, second] of rows) {
    test(code, () => expect(resultsOf(code, first, second)).toEqual([result]));
  }
}

describe("integer instructions", () => {
  computes([
    ["ADD X0,X1,X2", 1n, ALL, 2n],
    ["SUB W0,W1,W2", 0xffff_ffffn, 1n, 2n],
    ["ADD X0,X1,W2,SXTB #2", 96n, 100n, 0xffn],
    ["ADD W0,WZR,W1,ASR #4", 0xf800_0000n, 0x8000_0000n],
    ["BIC X0,X1,X2", 0xf0n, 0xffn, 0x0fn],
    ["EON W0,W1,W2", 0xffff_fff9n, 3n, 5n],
    ["LSL W0,W1,W2", 2n, 1n, 33n],
    ["ROR X0,X1,X2", 1n << 63n, 1n, 1n],
    ["ROR W0,W1,W2", 5n, 5n, 32n],
    ["SDIV W0,W1,W2", 0xffff_fffdn, 0xffff_fff9n, 2n],
    ["UDIV X0,X1,X2", 0n, 7n, 0n],
    ["UMULH X0,X1,X2", ALL - 1n, ALL, ALL],
    ["SMULH X0,X1,X2", ALL, ALL, 2n],
    ["SMSUBL X0,W1,W2,X10", 7n, 0xffff_fffen, 3n],
    ["SMAX W0,W1,W2", 1n, 0xffff_ffffn, 1n],
    ["ABS W0,W1", 2n, 0xffff_fffen],
    ["CLS W0,W1", 29n, 0xffff_fffcn],
    ["CLZ X0,X1", 64n],
    ["RBIT W0,W1", 0xc000_0000n, 3n],
    ["REV16 W0,W1", 0x2211_4433n, 0x1122_3344n],
    ["REV X0,X1", 0x4433_2211_0000_0000n, 0x1122_3344n],
    ["MOV X0,X1; MOVK W0,#5,LSL #16", 0x0005_ffffn, ALL],
    ["SBFIZ W0,W1,#4,#2", 0xffff_ffe0n, 2n],
    ["MOV X0,X1; BFI X0,X2,#8,#8", 0x11_ab33n, 0x11_2233n, 0xcdabn],
    ["EXTR W0,W1,W2,#8", 0xab11_2233n, 0xabn, 0x1122_3344n],
    ["ADDS XZR,X1,X2; ADC X0,X10,X10", 3n, ALL, 1n],
    ["SUBS XZR,X1,X2; SBC X0,X11,X10", 0n, 0n, 1n],
    ["CMP X1,X2; CSNEG W0,W1,W2,EQ", 0xffff_fffen, 1n, 2n],
  ]);
});

describe("flags", () => {
  const nzcv = (code: string) => `${code}; MRS X0,NZCV; LSR X0,X0,#28`;
  computes([
    [nzcv("CMP W1,W2"), 0b0011n, 0x8000_0000n, 1n],
    [nzcv("CMP X1,X2"), 0b1000n, 0n, 1n],
    [nzcv("CMN W1,W2"), 0b0111n, 0x8000_0000n, 0x8000_0000n],
    [nzcv("CMP X1,X1; TST W1,W2"), 0b1000n, ALL, ALL],
    [nzcv("CMP X1,#1; CCMP X2,#2,#9,EQ"), 0b0110n, 1n, 2n],
    [nzcv("CMP X1,#1; CCMP X2,#2,#9,NE"), 0b1001n, 1n, 2n],
    [nzcv("MSR NZCV,X1"), 0b1010n, 0xafff_ffffn],
  ]);

  const CONDITIONS = "EQ NE CS CC MI PL VS VC HI LS GE LT GT LE".split(" ");
  test.each([
    [1n, 1n, "EQ CS PL VC LS GE LE"],
    [1n, 2n, "NE CC MI VC LS LT LE"],
    [1n, ALL, "NE CC PL VC LS GE GT"],
    [1n << 63n, 1n, "NE CS PL VS HI LT LE"],
  ])("comparing %d with %d gives %s", (first, second, expected) => {
    const holding = (code: (condition: string) => string) =>
      CONDITIONS.filter((condition) => resultsOf(`CMP X1,X2; ${code(condition)}`, first, second)[0] === 1n).join(" ");
    expect(holding((condition) => `CSET X0,${condition}`)).toBe(expected);
    expect(holding((condition) => `MOV X0,#1; B.${condition} L; MOV X0,#0; L:`)).toBe(expected);
    expect(holding((condition) => `MRS X3,NZCV; MSR NZCV,X3; CSET X0,${condition}`)).toBe(expected);
  });
});

describe("branches", () => {
  computes([
    ["CBZ W1,L; MOV X0,#1; L:", 0n, 1n << 32n],
    ["TBNZ X1,#32,L; MOV X0,#1; L:", 0n, 1n << 32n],
    ["BL F; BL F; B E; F:; ADD X0,X0,#3; RET; E:", 6n],
    ["ADR X30,F; BLR X30; B E; F:; MOV X0,#4; RET; E:", 4n],
    ["MOV X3,#50; L:; ADD X0,X0,#2; SUBS X3,X3,#1; B.NE L", 100n],
  ]);
});

describe("loads and stores", () => {
  computes([
    ["LDRSB W0,[X20,#1]", 0xffff_ff81n],
    ["LDAPURSH X0,[X20,#2]", 0xffff_ffff_ffff_8382n],
    ["LDUR W0,[X20,#6]", 0x0908_8786n],
    ["ADD X3,X20,#16; LDR X0,[X3,W1,SXTW #3]", 0x0f0e_0d0c_0b0a_0908n, 0xffff_ffffn],
    ["STRH W1,[X20,#2]; LDR X0,[X20]", 0x8786_8584_abcd_8180n, 0x1234_abcdn],
    ["LDPSW X3,X0,[X20]", 0xffff_ffff_8786_8584n],
    ["MOV X3,X20; LDIAPP W4,W5,[X3],#8; SUB X0,X3,X20", 8n],
    ["ADD X3,X20,#8; STILP W1,W2,[X3,#-8]!; LDR X0,[X3]", 0x2_0000_0001n, 1n, 2n],
    ["ADD SP,X20,#32; STP X1,X2,[SP,#-16]!; LDR X0,[SP,#8]", 7n, 6n, 7n],
  ]);
});

describe("atomics", () => {
  computes([
    ["STSMINB W1,[X20]; LDRB W0,[X20]", 0x80n, 1n],
    ["STUMINB W1,[X20]; LDRB W0,[X20]", 1n, 1n],
    ["STSMAXH W1,[X20]; LDRH W0,[X20]", 1n, 0xffff_0001n],
    ["STSMINH W1,[X20]; LDR X0,[X20]", 0x8786_8584_8382_8000n, 0x8000n],
    ["LDSMINB W1,W0,[X20]", 0x80n],
    ["STADDB W1,[X20]; LDRH W0,[X20]", 0x8100n, 0x80n],
    ["STCLR W1,[X20]; LDR W0,[X20]", 0x8300_8180n, 0xff_0000n],
    ["SWP X1,X1,[X20]; LDR X0,[X20]", 5n, 5n],
    ["CASB W1,W2,[X20]; LDRB W0,[X20]", 9n, 0x7780n, 9n],
    ["MOV X0,X1; CASB W0,W2,[X20]", 0x80n, 0x7780n, 9n],
    ["CAS X0,X2,[X20]", 0x8786_8584_8382_8180n],
    ["LDP X4,X5,[X20]; CASP X4,X5,X10,X11,[X20]; LDR X0,[X20,#8]", 2n],
    ["LDR X4,[X20]; CASP X4,X5,X10,X11,[X20]; LDR X0,[X20]", 0x8786_8584_8382_8180n],
    ["SWPP X1,X0,[X20]", 0x0f0e_0d0c_0b0a_0908n],
    ["LDSETP X1,X2,[X20]; LDR X0,[X20,#8]", 0x0f0e_0d0c_0b0a_09f8n, 0n, 0xf0n],
    ["LDCLRP X1,X2,[X20]; LDR X0,[X20]", 0x8786_8584_8382_8100n, 0xffn],
    ["L:; LDXP X3,X4,[X20]; STXP W5,X4,X3,[X20]; CBNZ W5,L; LDR X0,[X20]", 0x0f0e_0d0c_0b0a_0908n],
  ]);

  test.each([
    ["LDXR W3,[X20]", [0n, 1n]],
    ["NOP", [1n]],
    ["LDXR W3,[X21]", [1n]],
    ["LDXRB W3,[X20]", [1n]],
    ["LDXR W3,[X20]; CLREX", [1n]],
    ["LDXR W3,[X20]; STXR W4,W1,[X20]", [1n]],
  ])("after %s a store-exclusive's status is one of %s", (before, statuses) => {
    expect(resultsOf(`${before}; STXR W0,W1,[X20]`)).toEqual(statuses);
  });
});

describe("vectors", () => {
  computes([
    ["LDR Q0,[X20]; MOV X0,V0.D[1]", 0x0f0e_0d0c_0b0a_0908n],
    ["LDR Q0,[X20]; LDR S0,[X20]; MOV X0,V0.D[1]", 0n],
    ["LD1 {V31.8B,V0.8B},[X20]; FMOV X0,D0", 0x0f0e_0d0c_0b0a_0908n],
    ["LD2 {V0.4H,V1.4H},[X20]; FMOV X0,D1", 0x0f0e_0b0a_8786_8382n],
    ["LD2R {V0.8B,V1.8B},[X20]; FMOV X0,D1", 0x8181_8181_8181_8181n],
    ["FMOV D0,X1; LD1 {V0.B}[1],[X20]; FMOV X0,D0", 0x11_8033n, 0x11_2233n],
    ["MOVI V0.8B,#1; MOVI V3.8B,#4; ST4 {V0.8B,V1.8B,V2.8B,V3.8B},[X20]; LDR W0,[X20,#28]", 0x0400_0001n],
    ["MOV X3,X20; LD1 {V0.2D},[X3],X1; SUB X0,X3,X20", 24n, 24n],
    ["DUP V0.8B,W1; ADD V0.8B,V0.8B,V0.8B; FMOV W0,S0", 0x0202_0202n, 0x81n],
    ["DUP V0.4S,W1; ADDV S0,V0.4S; FMOV X0,D0", 4n, 0x4000_0001n],
    ["LDR D0,[X20]; SMOV W0,V0.B[2]", 0xffff_ff82n],
  ]);

  test("are set and shown under any of their names", () => {
    const sketch = { cores: ["MOV V1.16B,V0.16B"], initial: "0:V0.4S={1,2,3,4};", shown: ["0:D1"] };
    expect(runSketch(sketch).states.map(({ values }) => values)).toEqual([[0x2_0000_0001n]]);
  });
});
