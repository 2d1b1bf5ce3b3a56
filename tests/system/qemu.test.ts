import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runSketch } from "../executor/aarch64/notation.js";
import { expand } from "./templates.js";

const PROGRAMS = Number(process.env.QEMU_PROGRAMS ?? 600);

/** In a template, R stands for W or X throughout, and each # for a register's number. X4 points to 64 free bytes. */
const TEMPLATES = [
  "<ADD|ADDS|SUB|SUBS|AND|ANDS|BIC|BICS|ORR|ORN|EOR|EON> R#,R#,R#<|,LSL #3|,LSR #17|,ASR #31>",
  "<AND|ORR|EOR|BIC> R#,R#,R#,ROR #<1|13>",
  "<ADD|ADDS|SUB|SUBS> R#,R#,<#0|#1|#4095|#5,LSL #12>",
  "<ADD|ADDS|SUB|SUBS> R#,R#,W#,<UXTB|UXTH|UXTW|SXTB|SXTH|SXTW>< #0| #1| #4>",
  "<AND|ANDS|ORR|EOR> R#,R#,#<0xff|0x80000000|0x3ffc>",
  "<ADC|ADCS|SBC|SBCS|LSL|LSR|ASR|ROR|UDIV|SDIV|MUL|MNEG> R#,R#,R#",
  "<ADCS|SBCS> R#,R#,R#",
  "<MADD|MSUB> R#,R#,R#,R#",
  "<SMADDL|SMSUBL|UMADDL|UMSUBL> X#,W#,W#,X#",
  "<UMULH|SMULH> X#,X#,X#",
  "<MOV|MVN|NEG|NEGS|RBIT|CLZ|CLS|REV|REV16|CMP|CMN|TST> R#,R#",
  "REV32 X#,X#",
  "<MOVZ|MOVN|MOVK> R#,#<0|0x8001><|,LSL #16>",
  "<SBFM|UBFM|BFM> R#,R#,#<0|5|20|31>,#<0|7|20|31>",
  "<SXTB|SXTH|SXTW> X#,W#",
  "EXTR R#,R#,R#,#<0|1|31>",
  "<CSEL|CSINC|CSINV|CSNEG> R#,R#,R#,COND",
  "<CMP|CMN|TST> R#,R#; CSET R#,COND",
  "<CCMP|CCMN> R#,<R#|#0|#31>,#<0|4|9|15>,COND",
  "<CMP|CMN> R#,R#; B.COND .+8; MOV R#,#7",
  "<CBZ R#|CBNZ R#|TBZ R#,#0|TBNZ R#,#31>,.+8; MOV R#,#7",
  "<LDR|STR|LDUR|STUR> <R|B|H|S|D|Q>#,[X4,#<0|16|32>]",
  "<LDUR|STUR> <R|H|S|D|Q>#,[X4,#<1|6|13>]",
  "<LDRB|LDRH|STRB|STRH|LDAPURB|LDAPURH|STLURB|STLURH> W#,[X4,#<2|6>]",
  "<LDRSB|LDRSH|LDAPURSB|LDAPURSH> R#,[X4,#<2|6>]",
  "<LDRSW|LDAPURSW> X#,[X4,#4]",
  "MOV X5,X4; <LDR|STR> <R|S|Q>#,<[X5,#16]!|[X5],#16>; SUB X#,X5,X4",
  "ADD X5,X4,#32; MOV W6,#-2; <LDR|STR> X#,[X5,W6,SXTW #3]",
  "<LDP|STP|LDNP|STNP> <R0,R2|S1,S0|D3,D2|Q0,Q3>,[X4,#<0|16>]",
  "LDPSW X1,X3,[X4,#4]",
  "<LDADD|LDCLR|LDEOR|LDSET|LDSMAX|LDSMIN|LDUMAX|LDUMIN|SWP|CAS><B W#,W#|H W#,W#| R#,R#>,[X4]",
  "LDR R1,[X4]; CAS R1,R#,[X4]",
  "<NOP|LDP R0,R1,[X4]>; CASP R0,R1,R2,R3,[X4]",
  "<LDXP|LDAXP> R1,R2,[X4]; CLREX; STXP W3,R0,R0,[X4]",
  "<LD1|ST1> {<V0.8B|V0.4H,V1.4H|V1.2D,V2.2D,V3.2D|V2.4S>},[X4]",
  "<LD2|ST2> {<V0.4H,V1.4H|V2.2D,V3.2D>},[X4]",
  "<LD3|ST3> {V1.2S,V2.2S,V3.2S},[X4]",
  "MOV X5,X4; <LD4|ST4> {V0.4S,V1.4S,V2.4S,V3.4S},[X5],<#64|X0>; SUB X#,X5,X4",
  "<LD1|ST1> {<V#.B}[13|V#.H}[5|V#.S}[1|V#.D}[1>],[X4]",
  "<LD2|ST2> {V1.H,V2.H}[3],[X4]",
  "<LD1R {V#.8B|LD1R {V#.2D|LD2R {V0.4H,V1.4H>},[X4]",
  "<ADD|SUB> <V#.8B,V#.8B,V#.8B|V#.8H,V#.8H,V#.8H|V#.2D,V#.2D,V#.2D|D#,D#,D#>",
  "<AND|BIC|ORR|ORN|EOR> <V#.8B,V#.8B,V#.8B|V#.16B,V#.16B,V#.16B>",
  "<CMEQ|CMGT|CMGE|CMHI|CMHS|CMTST|USHL|SSHL> <V#.16B,V#.16B,V#.16B|V#.4H,V#.4H,V#.4H|V#.2D,V#.2D,V#.2D|D#,D#,D#>",
  "<CMEQ|CMGT|CMGE|CMLT|CMLE> <V#.8B,V#.8B|V#.4S,V#.4S|D#,D#>,#0",
  "<MUL|MLA|MLS|SMAX|SMIN|UMAX|UMIN|SMAXP|SMINP|UMAXP|UMINP> <V#.8B,V#.8B,V#.8B|V#.4S,V#.4S,V#.4S>",
  "<ADDP|UZP1|UZP2|ZIP1|ZIP2|TRN1|TRN2> <V#.8B,V#.8B,V#.8B|V#.8H,V#.8H,V#.8H|V#.2D,V#.2D,V#.2D>",
  "<NEG|ABS|CLZ|REV64> <V#.16B,V#.16B|V#.2S,V#.2S>",
  "<CNT|MVN|NOT|REV16|REV32> <V#.8B,V#.8B|V#.16B,V#.16B>",
  "<BSL|BIT|BIF> <V#.8B,V#.8B,V#.8B|V#.16B,V#.16B,V#.16B>",
  "<ORR|BIC|MVNI> <V#.4H,#0x81|V#.4S,#7,LSL #16>",
  "<SHL|USHR|SSHR|USRA|SSRA> <V#.8H,V#.8H|V#.2S,V#.2S|D#,D#>,#<1|15>",
  "<USHR|SSHR|SSRA> V#.16B,V#.16B,#8",
  "EXT <V#.8B,V#.8B,V#.8B|V#.16B,V#.16B,V#.16B>,#<0|3|7>",
  "<S|U><XTL V#.8H,V#.8B|XTL2 V#.2D,V#.4S|SHLL V#.2D,V#.2S,#31|SHLL2 V#.4S,V#.8H,#3>",
  "<S|U><ADDL|SUBL|MULL|MLAL>< V#.4S,V#.4H,V#.4H|2 V#.2D,V#.4S,V#.4S>",
  "<S|U><ADDW|SUBW>< V#.2D,V#.2D,V#.2S|2 V#.8H,V#.8H,V#.16B>",
  "<XTN V#.2S,V#.2D|XTN2 V#.16B,V#.8H|SHRN V#.4H,V#.4S,#16|SHRN2 V#.4S,V#.2D,#5>",
  "<SMAXV|SMINV|UMAXV|UMINV> <B#,V#.16B|H#,V#.4H|S#,V#.4S>",
  "<SADDLV H#,V#.8B|UADDLV H#,V#.16B|SADDLV D#,V#.4S|ADDP D#,V#.2D>",
  "<MUL|MLA|MLS> <V#.2S,V#.2S,V#.S[3]|V#.8H,V#.8H,V#.H[0]>",
  "<S|U><ADDLP|ADALP> <V#.4H,V#.8B|V#.1D,V#.2S|V#.4S,V#.8H>",
  "<S|U>DOT <V#.2S,V#.8B,V#.8B|V#.4S,V#.16B,V#.16B>",
  "EOR3 V#.16B,V#.16B,V#.16B,V#.16B",
  "USHR V3.16B,V3.16B,#2; TBL <V#.8B,{V#.16B},V3.8B|V#.16B,{V0.16B-V2.16B},V3.16B>",
  "ADDV <B#,V#.16B|H#,V#.4H|S#,V#.4S>",
  "MOVI <V#.8B,#0x81|V#.8H,#3,LSL #8|V#.2S,#5,MSL #8|V#.2D,#0xff00ff0000ffff00|D#,#0xff>",
  "DUP <V#.16B,W#|V#.2S,W#|V#.2D,X#|V#.4H,V#.H[6]|S#,V#.S[3]>",
  "MOV <V#.B[9],W#|V#.D[1],X#|V#.S[2],V#.S[1]|W#,V#.S[3]|X#,V#.D[1]>",
  "<UMOV W#,V#.B[11]|SMOV R#,V#.H[5]|SMOV X#,V#.S[1]>",
  "FMOV <W#,S#|X#,D#|S#,W#|D#,X#|X#,V#.D[1]|V#.D[1],X#>",
];

const CONDITIONS = "<EQ|NE|CS|CC|MI|PL|VS|VC|HI|LS|GE|LT|GT|LE>";

function instructionsFrom(template: string, choose: (count: number) => number): string {
  const letter = "WX"[choose(2)];
  return expand(template.replace("COND", CONDITIONS), choose)
    .replace(/\bR(?=[#\d])/g, letter)
    .replace(/(?<=\b[WXBHSDQV])#/g, () => `${choose(4)}`);
}

/** The registers come from memory, so that the engine computes with unknown values and not only with constants. */
const WORDS = 21;
const move = (pair: string, single: string) =>
  `${pair} X0,X1,[X20,#64]; ${pair} X2,X3,[X20,#80]; ${pair} Q0,Q1,[X20,#96]; ${pair} Q2,Q3,[X20,#128]; ` +
  `${single} X5,[X20,#160]`;
const framed = (body: string) =>
  `${move("LDP", "LDR")}; MSR NZCV,X5; MOV X4,X20; ${body}; MRS X5,NZCV; ${move("STP", "STR")}`;

const EDGES = [0n, 1n, 0x7fff_ffffn, 0x8000_0000n, 0xffff_ffffn, 1n << 63n, (1n << 63n) - 1n, (1n << 64n) - 1n];
const word = fc.oneof(fc.constantFrom(...EDGES), fc.bigInt(0n, (1n << 64n) - 1n));
const program = fc.record({
  memory: fc.array(word, { minLength: WORDS, maxLength: WORDS }),
  code: fc.gen().map((draw) => {
    const choose = (count: number) => draw(fc.nat, count - 1);
    const body = [0, 1].map(() => instructionsFrom(TEMPLATES[choose(TEMPLATES.length)], choose));
    return framed(body.join("; "));
  }),
});

const STRIDE = 8 * (WORDS + 1);

/** Runs each program on its own block of memory, and returns all the blocks. */
function runOnQemu(programs: { code: string; memory: bigint[] }[], isBig: boolean): Buffer {
  const assembly = [
    ".globl _start; _start: ADRP X19,blocks; ADD X19,X19,:lo12:blocks; MOV X20,X19",
    ...programs.map(({ code }) => `${code}; ADD X20,X20,#${STRIDE}`),
    "MOV X0,#1; MOV X1,X19; SUB X2,X20,X19; MOV X8,#64; SVC #0; MOV X0,#0; MOV X8,#93; SVC #0",
    ".data; .balign 16; blocks:",
    ...programs.map(({ memory }) => `.quad ${memory.join(",")},0`),
  ];
  const folder = mkdtempSync(join(tmpdir(), "litmus-qemu-"));
  try {
    writeFileSync(join(folder, "all.s"), `${assembly.join("\n")}\n`);
    const flags = ["-march=armv8.4-a+sha3", isBig ? "-mbig-endian" : "-mlittle-endian", "-nostdlib", "-static"];
    execFileSync("aarch64-linux-gnu-gcc", [...flags, "all.s"], { cwd: folder });
    return execFileSync(isBig ? "qemu-aarch64_be" : "qemu-aarch64", ["-cpu", "max", "a.out"], {
      cwd: folder,
      maxBuffer: 1 << 28,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.each(["little", "big"])(
  "random instructions leave registers, flags and %s-endian memory as QEMU does",
  (endian) => {
    const programs = fc.sample(fc.noBias(program), { numRuns: PROGRAMS, seed: 1 });
    const output = runOnQemu(programs, endian === "big");
    for (const [i, { code, memory }] of programs.entries()) {
      const expected = memory.map((_, at) =>
        output[endian === "big" ? "readBigUInt64BE" : "readBigUInt64LE"](i * STRIDE + 8 * at),
      );
      const initial = `uint64_t x[${WORDS}]={${memory.join(",")}};`;
      const { states } = runSketch({ cores: [code], initial, shown: ["x"] }, { endian });
      expect
        .soft(
          states.map(({ values }) => values),
          code,
        )
        .toEqual([[expected]]);
    }
  },
);
