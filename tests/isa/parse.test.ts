import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LitmusError } from "../../litmus/diagnostic.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { isWritable, printInstruction } from "../../litmus/isa/print.js";
import { mnemonics } from "../../litmus/isa/table.js";

function faultIn(text: string) {
  try {
    parseInstruction(text);
  } catch (error) {
    if (error instanceof LitmusError) return error.diagnostic;
    throw error;
  }
  throw new Error(`${text} was accepted`);
}

describe("fields", () => {
  test.each([
    [
      "LDAPURSH X2,[SP,#-6]",
      { ordering: "acquire-pc", size: 2, width: 64, signed: true, address: { base: "SP", offset: -6 } },
    ],
    ["STLR X0,[X1,#-8]!", { kind: "store", ordering: "release", size: 8, address: { mode: "pre", offset: -8 } }],
    ["LDR Q31,[X1],#16", { target: "V31", size: 16, address: { mode: "post", offset: 16 } }],
    ["STR W0,[X1,W2,SXTW #2]", { address: { offset: { register: "X2", bits: 32, signed: true, amount: 2 } } }],
    ["LDIAPP W0,W1,[X2],#8", { kind: "load-pair", ordering: "acquire-pc", ordered: true, size: 4 }],
    ["STUMAXLH W3,[X4]", { operation: "umax", ordering: "release", source: "X3", target: "XZR", size: 2 }],
    ["CASPA X30,XZR,X2,X3,[X4]", { ordering: "acquire", expected: ["X30", "XZR"], desired: ["X2", "X3"] }],
    ["ST2 {V31.4H,V0.4H},[X0],#16", { registers: ["V31", "V0"], size: 2, layout: { kind: "interleaved", lanes: 4 } }],
    ["DMB ISHLD", { type: "dmb", domain: "inner", accesses: "loads" }],
    ["MOV W0,#-1", { source: { value: 0xffff_ffffn } }],
    ["MOVN X0,#1,LSL #16", { source: { value: 0xffff_ffff_fffe_ffffn } }],
    ["CMN W1,#3,LSL #12", { operation: "add", setsFlags: true, target: "XZR", right: { value: 0x3000n } }],
    ["LSL W0,W1,#3", { fill: "zero", sourceBit: 0, targetBit: 3, length: 29 }],
    ["SBFM X0,X1,#60,#7", { fill: "sign", sourceBit: 0, targetBit: 4, length: 8 }],
    ["BFM W0,W1,#4,#11", { fill: "keep", sourceBit: 4, targetBit: 0, length: 8 }],
    ["CSET W0,LO", { change: "increment", whenTrue: "XZR", whenFalse: "XZR", condition: "CS" }],
    ["REV W0,W1", { operation: "rev32" }],
    ["MOVI V0.4S,#1,MSL #8", { size: 4, lanes: 4, value: 0x1ffn }],
    ["B.GT .-8", { condition: "GT", destination: -8 }],
    ["LDR W%r,[%x0]", { target: "%r", size: 4, address: { base: "%x0" } }],
  ])("%s", (text, fields) => expect(parseInstruction(text)).toMatchObject(fields));
});

describe("printing", () => {
  const unchanged =
    `LDUR W0,[X1]; LDR W0,[X1,#-4]; LDRB W0,[X1,X2,LSL #1]; LDAPUR W0,[X1]; LDAPR W0,[X1]; LDAP X0,X1,[X2]
    LD3 {V1.H,V2.H,V3.H}[7],[X0],X9; LDAP1 {V0.D}[1],[X0]; PRFM PSTL1STRM,[X0,#8]; BTI C; ISB; CLREX; DSB OSHST
    MOV X0,SP; MOV WSP,W1; MOV X0,#0x123456789; MOVK X0,#7,LSL #48; ADD X0,X1,#-8; SUB SP,SP,#1,LSL #12; NGCS W0,W1
    ADD X0,X1,W2,SXTB #2; NEG W0,W1,ASR #3; MVN X0,X1; TST W0,#128; EON X0,X1,X2,ROR #63; ADCS X0,X1,XZR; UDIV W0,W1,W2
    SMNEGL X0,W1,W2; MSUB W0,W1,W2,W3; UMULH X0,X1,X2; ABS W0,W1; UMIN X0,X1,#3; ASR X0,X1,#63; ROR W0,W1,#5
    LSR W0,W1,W2; SXTW X0,W1; UXTH W0,W1; UBFX X0,X1,#3,#4; BFI W0,W1,#8,#8; EXTR X0,X1,X2,#9; REV32 X0,X1; CLS W0,W1
    CSEL X0,X1,X2,AL; CNEG W0,W1,MI; CSETM X0,NE; CCMP X0,#31,#15,EQ; MRS X0,NZCV; MSR NZCV,X0; TBNZ X0,#63,out
    CBZ W0,.L3; B .+8; BL f; RET; RET X1; ADR X0,f; FMOV W0,S1; FMOV D0,X1; MOV V0.S[3],W1; MOV V0.B[1],V1.B[15]
    MOV X0,V1.D[1]; SMOV X0,V1.H[2]; DUP V0.8H,W1; DUP V0.2D,V1.D[1]; MOV V0.16B,V1.16B; MOVI V0.8H,#3,LSL #8
    MOVI D0,#65535; ADD D0,D1,D2; EOR V0.8B,V1.8B,V2.8B; ADDV S0,V1.4S; MOV W%a,W%b`.split(/\s*[;\n]\s*/);
  test.each(unchanged)("%s prints as it is read", (text) =>
    expect(printInstruction(parseInstruction(text))).toBe(text),
  );

  test.each([
    ["  ldr\tw0 , [ x1 , 0x10 ]  ", "LDR W0,[X1,#16]"],
    ["stp fp, lr, [sp, -16]!", "STP X29,X30,[SP,#-16]!"],
    ["STLR W0,[X1,#0]", "STLR W0,[X1]"],
    ["LDRH W0,[X1,X2,SXTW]", "LDRH W0,[X1,W2,SXTW]"],
    ["STR W0,[X1,X2,LSL#2]", "STR W0,[X1,X2,LSL #2]"],
    ["LDUMAXLH W0,WZR,[X1]", "STUMAXLH W0,[X1]"],
    ["LDADDA W0,WZR,[X1]", "LDADDA W0,WZR,[X1]"],
    ["ST1{v30.2d - v1.2d},[x0]", "ST1 {V30.2D,V31.2D,V0.2D,V1.2D},[X0]"],
    ["MOV B3,V0.8B[8]", "MOV B3,V0.B[8]"],
    ["SUBS WZR,W1,W2", "CMP W1,W2"],
    ["ADD X0,SP,X1", "ADD X0,SP,X1,UXTX"],
    ["MOVZ W0,1,LSL 16", "MOV W0,#0x10000"],
    ["UBFM W0,W1,#29,#28", "LSL W0,W1,#3"],
    ["bhs Out", "B.CS Out"],
    ["HINT 1", "YIELD"],
    [".inst 0x19400020", "LDAPURB W0,[X1]"],
  ])("%s prints as %s", (text, printed) => expect(printInstruction(parseInstruction(text))).toBe(printed));

  test.each([
    ["LDR W0,[X1]", "acquire", "LDAR W0,[X1]"],
    ["LDR W0,[X1,#8]", "acquire-pc", "LDAPUR W0,[X1,#8]"],
    ["LDAPUR W0,[X1]", "acquire", "LDAR W0,[X1]"],
    ["STADD W0,[X1]", "acquire-release", "LDADDAL W0,WZR,[X1]"],
    ["LDR W0,[X1,X2]", "acquire", undefined],
    ["LDRSB W0,[X1]", "acquire", undefined],
  ])("%s, made %s, is %s", (text, ordering, printed) => {
    const edited = { ...parseInstruction(text), ordering };
    expect(isWritable(edited) ? printInstruction(edited) : undefined).toBe(printed);
  });
});

describe("faults", () => {
  test.each([
    ["LDAPRU W0,[X1]", 1, "did you mean LDAPUR?"],
    ["STSETA W0,[X1]", 1, "write STSET or STSETL, or LDSETA"],
    ["LDAPUR X3,[X4,#300]", 11, "from -256 to 255"],
    ["LDR W0,[W5]", 9, "X0 to X30 or SP"],
    ["LDR W0", 7, "lacks operand 2"],
    ["LDR W0,[X1", 11, "expected ], found nothing"],
    ["LDR W0 [X1]", 9, "a comma before the address"],
    ["NOP X0", 5, "one too many"],
    ["CASP W2,W4,W6,W7,[X0]", 9, "W3, the next register"],
    ["SWPP XZR,X1,[X2]", 6, "X0 to X30"],
    ["LD2 {V0.S,V1.S}[4],[X0]", 5, "from [0] to [3]"],
    ["LD1 {V0.8B},[X0],#16", 13, "bytes moved (8)"],
    ["LD1 {V0.8B},[X0],XZR", 13, "X0 to X30"],
    ["MOV W0,#0x100000000", 8, "fits in 32 bits"],
    ["ADD W0,W1,#4097", 11, "-4095 to 4095"],
    ["ADD W0,W1,X2", 11, "W0 to W30"],
    ["UBFX W0,W1,#30,#3", 16, "from 1 to 2"],
    ["CSET W0,AL", 9, "EQ, NE"],
    ["DMB ISHX", 5, "ISHLD"],
    ["B .+6", 3, "multiple of 4"],
    [".inst 0x119400020", 7, "one 32-bit word"],
    ["LDR X0,[X0],#8", 1, "UNPREDICTABLE: write-back to X0, which is also loaded"],
    ["STILP X0,X1,[X1,#-16]!", 1, "UNPREDICTABLE: write-back to X1, which is also stored"],
    ["LDP Q1,Q1,[X1]", 1, "UNPREDICTABLE: both halves"],
    [".inst 0xd9401820", 1, "UNPREDICTABLE: both halves"],
    ["STLXP W1,X0,X1,[X2]", 1, "UNPREDICTABLE: the status register is also the one that is stored"],
    ["STXR W2,X0,[X2]", 1, "UNPREDICTABLE: the status register is also the base"],
  ])("%s", (text, column, words) => {
    expect(faultIn(text)).toEqual({ kind: "input", column, message: expect.stringContaining(words) });
  });

  test.each([
    ["TLBI VAAE1IS,X0", "address translation"],
    ["dc cvau,x0", "cache maintenance"],
    ["IC IVAU,X0", "instruction fetch"],
    ["LDR W0,somewhere", "instruction fetch"],
    ["SVC #0", "exceptions"],
    ["STGP X0,X2,[X1]", "memory tagging"],
    ["PACIASP", "pointer authentication"],
    ["LD1W {Z0.S},P0/Z,[X0]", "SVE"],
    ["MOV Z0.S,#1", "SVE"],
    ["SMSTART", "SME"],
    ["LDR C0,[C1]", "Morello"],
    ["MRS X0,TPIDR_EL0", "system registers"],
    [".inst 0", "cannot decode 0x00000000"],
  ])("%s is left out", (text, topic) => {
    expect(faultIn(text)).toMatchObject({ kind: "unsupported", message: expect.stringContaining(topic) });
  });

  test("any operands are refused in place, or print as something that reads the same", () => {
    const operand = fc.constantFrom(
      ...`W0 W1 X1 X2 XZR WZR SP S0 D1 Q2 V0.4S V1.16B V0.D[1] #0 #4 #-8 #31 EQ LSL#2 SXTW label`.split(" "),
      ...`[X1] [SP,#8] [X2,#-16]! [X1,X2] {V0.4S} {V0.D}[1] [ } ! # __proto__`.split(" "),
    );
    let accepted = 0;
    fc.assert(
      fc.property(fc.constantFrom(...mnemonics()), fc.array(operand, { maxLength: 3 }), (mnemonic, operands) => {
        const text = `${mnemonic} ${operands.join(",")}`;
        let instruction: ReturnType<typeof parseInstruction>;
        try {
          instruction = parseInstruction(text);
        } catch {
          expect(faultIn(text).column).toBeLessThanOrEqual(text.length + 1);
          return;
        }
        accepted++;
        expect(parseInstruction(printInstruction(instruction))).toEqual(instruction);
      }),
      { seed: 1, numRuns: 5000 },
    );
    expect(accepted).toBeGreaterThan(20);
  });
});
