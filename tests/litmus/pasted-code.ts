export const thread = (initial: string, code: string, holds: string) =>
  `AArch64 t\n{ ${initial} }\nP0:\n${code.replaceAll(" / ", "\n")}\nforall (${holds})\n`;

/** Each as its name and a test whose condition must be guaranteed. */
export const PASTED = [
  ["local labels", "", "mov w1,3 / 1: add w0,w0,2 / subs w1,w1,1 / b.ne 1b / b 1f / mov w0,0 / 1: nop", "0:X0=6"],
  ["statements on one line", "", "mov w0,1; add w0,w0,w0 // twice; really", "0:X0=2"],
  ["an early return", "", "mov w0,1 / cbnz w0,.+12 / mov w0,7 / ret / add w0,w0,1 / ret", "0:X0=2"],
  [
    "a frame",
    "",
    "stp x29,x30,[sp,-32]! / mov x29,sp / mov w1,4 / str w1,[x29,28] / ldr w0,[sp,28] / ldp x29,x30,[sp],32 / ret",
    "0:X0=4",
  ],
  ["a large frame", "", "sub sp,sp,#1,lsl #12 / mov x2,sp / mov w1,4 / str w1,[x2] / ldr w0,[x2]", "0:X0=4"],
  ["a call", "", "str x30,[sp,-16]! / bl f / ldr x30,[sp],16 / ret / f: add w0,w0,1 / ret", "0:X0=1"],
  ["a signed return", "", "paciasp / mov w0,1 / retaa / mov w0,2", "0:X0=1"],
  [
    "a page",
    "int t[3]={1,2,3}",
    "adrp x1,t+8 / ldr w0,[x1,#:lo12:t+8] / add x2,x1,:lo12:t+4 / ldr w2,[x2]",
    "0:X0=3 /\\ 0:X2=2",
  ],
  ["the GOT", "x=5", "adrp x1,:got:x / ldr x1,[x1,:got_lo12:x] / ldr w0,[x1]", "0:X0=5"],
  ["Mach-O", "x=5", "adrp x1,_x@PAGE ; =0x1 / ldr w0,[x1,_x@PAGEOFF]", "0:X0=5"],
  [
    "literals",
    "x=5",
    "ldr w0,x / ldr x1,=x / adr x2,x / ldr w28,=0x12345678",
    "0:X0=5 /\\ 0:X1=x /\\ 0:X2=x /\\ 0:X28=0x12345678",
  ],
  [
    "a helper",
    "x=5; 0:X1=x",
    "mov w0,2 / b .+8 / nop / bl __aarch64_ldadd4_acq / b __aarch64_swp4_rel / mov w0,0",
    "0:X0=7 /\\ x=5",
  ],
  [
    "an address that outlives the widest helper, when few registers are free",
    "uint64_t x[2]; y=5; 0:X4=x",
    `${Array.from({ length: 11 }, (_, i) => `mov x${18 + i},0`).join(" / ")} / mov x2,1 / mov x3,1 / bl __aarch64_cas16_acq / ldr w0,y`,
    "0:X0=5",
  ],
  ["directives", "", ".cfi_startproc / .LFB0: / #APP / .p2align 2 / mov w0,1 / .size f, .-f", "0:X0=1"],
  [
    "objdump",
    "",
    "0000000000000008 <f>: /  8:\t52800061 \tmov\tw1, #0x3 /  c:\t11000800 \tadd\tw0, w0, #0x2 / 10:\t71000421 \tsubs\tw1, w1, #0x1 / 14:\t54ffffc1 \tb.ne\tc <f+0x4>  // b.any",
    "0:X0=6",
  ],
  ["bare addresses", "", "18: b 0x20 / 1c: mov w0,1 / 20: nop", "0:X0=0"],
  [
    "relocations",
    "x=5",
    "0: adrp x1, 0 <f> / 0: R_AARCH64_ADR_PREL_PG_HI21 x / 4: ldr w0, [x1] / 4: R_AARCH64_LDST32_ABS_LO12_NC x",
    "0:X0=5",
  ],
].map(([name, initial, code, holds]) => [name, thread(initial, code, holds)]);
