import { describe, expect, test } from "vitest";
import { asSymbolAndOffset, evaluate, parseExpression } from "../../compiler/assembly/expression.js";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { bytesOf, type Definition, itemsOf, type ObjectFile } from "../../compiler/object.js";

const read = (...lines: string[]) => readAssembly({ name: "a.s", text: lines.join("\n") });
const readApple = (...lines: string[]) => read(...lines, ".subsections_via_symbols");
const definitionOf = (object: ObjectFile, name: string) => object.symbols.get(name) as Definition;

/** Each reference is shown as `<modifier symbol offset>`. */
function codeOf(object: ObjectFile, name = "f"): string[] {
  return itemsOf(definitionOf(object, name)).map((item) => {
    if (item.kind !== "instruction") return "name" in item ? `${item.name}:` : "text" in item ? `// ${item.text}` : "?";
    if (item.reference === undefined) return item.text;
    const { modifier, value, rest } = item.reference;
    const { symbol, offset } = asSymbolAndOffset(value) ?? {};
    return `${item.text}<${[modifier, symbol, offset].filter(Boolean).join(" ")}>${rest}`;
  });
}

describe("code", () => {
  test("directives and comments go, and each function keeps its own lines", () => {
    const object = read(
      '\ufeff\t.file\t"a // b"\r',
      "f:  // @f",
      "\t.cfi_startproc",
      ".L2:\tldr\tw8, [x0, #4]   // 4-byte Reload",
      "\t.p2align 4,,3",
      "\t// a note; nop",
      "\tmov /* two\nlines */ w0, #1; .inst 0xd5033bbf",
      "\t.size\tf, .-f",
      "\t.word 3",
      "g: ret",
    );
    expect(codeOf(object).slice(0, 5)).toEqual([
      ".L2:",
      "ldr w8, [x0, #4]",
      "// a note; nop",
      "mov w0, #1",
      ".inst 0xd5033bbf",
    ]);
    expect(definitionOf(object, "f").size).toBe(12);
    expect(itemsOf(definitionOf(object, "g"))).toMatchObject([{ offset: 16, position: { line: 11, column: 4 } }]);
  });

  test("ELF's and Apple's references come out alike, even to a symbol that is named like a register", () => {
    const elf = read(
      "f: adrp x8, x1+8; ldr w0, [x8, #:lo12:x1+8]; adrp x9, :got:e; ldr x9, [x9, :got_lo12:e]",
      ".LBB0_1: tbz w0, #3, .LBB0_1; b.ne .LBB0_1; bl _Z1gv",
    );
    const apple = readApple(
      "_f: adrp x8, _x1@PAGE+8 ; a comment\nldr w0, [x8, _x1@PAGEOFF+8]\nadrp x9, _e@GOTPAGE",
      "ldr x9, [x9, _e@GOTPAGEOFF]\nLBB0_1: tbz w0, #3, LBB0_1 %% b.ne LBB0_1\nbl __Z1gv",
    );
    expect(codeOf(apple)).toEqual(codeOf(elf));
    expect(codeOf(elf).slice(0, 2)).toEqual(["adrp x8, <x1 8>", "ldr w0, [x8, <lo12 x1 8>]"]);
    expect(codeOf(elf).at(-1)).toBe("bl <_Z1gv>");
  });

  test("a numbered label is the nearest before or after", () => {
    const [first, back, ahead, second, again] = codeOf(read("f: 1: cbnz w0, 1b; bne 1f; 1: b 1b"));
    expect([back, ahead, again]).toEqual([
      `cbnz w0, <${first.slice(0, -1)}>`,
      `bne <${second.slice(0, -1)}>`,
      `b <${second.slice(0, -1)}>`,
    ]);
    expect(first).not.toBe(second);
  });

  test.each([
    ["movi.2d v0, #0000000000000000", "movi v0.2d, #0000000000000000"],
    ["mov.d v0[1], x8", "mov v0.d[1], x8"],
    ["dup.4s v0, v1[2]", "dup v0.4s, v1.s[2]"],
    ["ld1.s { v0 }[1], [x0]", "ld1 { v0.s }[1], [x0]"],
    ["ushll2.2d v0, v1, #0", "ushll2 v0.2d, v1.4s, #0"],
    ["uaddw.2d v0, v1, v2", "uaddw v0.2d, v1.2d, v2.2s"],
    ["xtn.4h v0, v1", "xtn v0.4h, v1.4s"],
  ])("Apple's %s is Arm's %s", (apple, arm) => {
    expect(codeOf(readApple(`_f: ${apple}`))).toEqual([arm]);
  });

  test("an instruction knows its line of C", () => {
    const object = read(
      '.file 1 "/a,b" "c d.c" md5 0x1',
      '.file 2 "e.h"',
      "f: .loc 1 7 3; nop; .loc 2 9; nop; .loc 1 0; nop",
    );
    expect(itemsOf(definitionOf(object, "f")).map((item) => "origin" in item && item.origin)).toEqual([
      { file: "c d.c", line: 7 },
      { file: "e.h", line: 9 },
      undefined,
    ]);
  });

  test("what is pushed to another section or subsection is not in the function's way", () => {
    const object = read('f: nop; .pushsection .fixups,"a"; .word 1; .popsection; .subsection 1; brk 0; .previous; ret');
    expect(codeOf(object)).toEqual(["nop", "ret"]);
  });
});

describe("data", () => {
  test.each([
    [".byte 1, -1; .hword 0x302; .word 010", [1, 255, 2, 3, 8, 0, 0, 0]],
    ['.ascii "a;\\n\\001\\x7f\\"", ","; .string "é"', [97, 59, 10, 1, 127, 34, 44, 0xc3, 0xa9, 0]],
    [".zero 2; .space 2, 7; .fill 2, 2, 0x100", [0, 0, 7, 7, 0, 1, 0, 1]],
    [".byte 5; .p2align 3; e: .byte 6", [5]],
    [".quad e", undefined],
  ])("%s", (directives, bytes) => {
    expect(bytesOf(definitionOf(read(`.data; d: ${directives}`), "d"))).toEqual(bytes);
  });

  test("objects that start as zero have their sizes, alignments and bindings", () => {
    const elf = read(".local a; .comm a,1,1; .comm b,4,8; .globl c; .bss; .size c, 2; c: .zero 16");
    const apple = readApple(".zerofill __DATA,__bss,_a,1,0\n.comm _b,4,3\n.globl _c\n.zerofill __DATA,__common,_c,2,0");
    for (const { symbols, bindings } of [elf, apple]) {
      expect(Array.from(symbols.values(), ({ offset, size }) => `${size} at ${offset}`)).toEqual([
        "1 at 0",
        "4 at 8",
        "2 at 12",
      ]);
      expect(Object.fromEntries(bindings)).toEqual({ b: "weak", c: "global" });
    }
  });

  test.each([
    ['.text.startup,"ax",@progbits', "code"],
    ['.rodata.str1.1,"aMS",@progbits,1', "constant"],
    ['.data.rel.ro._ZTV1A,"awG",@progbits,_ZTV1A,comdat', "constant"],
    ['.tbss,"awT",@nobits', "thread"],
    ['.init_array.00101,"aw"', "constructors"],
    ['mine,"aw"', "data"],
    ['".note.GNU-stack","",@progbits', "note"],
    ["__TEXT,__literal16,16byte_literals", "constant"],
    ["__DATA,__thread_data,thread_local_regular", "thread"],
    ["__DWARF,__debug_info,regular,debug", "note"],
  ])(".section %s is %s", (operands, kind) => {
    expect(read(`.section ${operands}`).sections.at(-1)?.kind).toBe(kind);
  });

  test.each([
    ["(b-a)>>2", 4n],
    ["(a - b) / 4", -4n],
    ["1+2|4", 7n],
    ["~0 & -2 * 2", -4n],
  ])("%s is %s", (text, value) => {
    const expression = parseExpression(text, (word) => word);
    expect(evaluate(expression, (name) => (name === "a" ? 16n : 32n))).toBe(value);
  });
});

test.each([
  ["nop\n  .macro twice", "a.s:2:3: the directive .macro is not one that litmus reads"],
  ["a:\nnop; a:", "a.s:2:6: a is defined twice"],
  [".word 1 +", "cannot read the value 1 +"],
  [".word 1/0", "division by zero"],
  [".zero later", "the value of later is needed here"],
  [".zero 0x7fffffffffff", "a section has from 0 to"],
  [".data; .balign 3", "a power of two"],
  [".data; .p2align 5000", "a power of two"],
  [".ascii abc", "expected a string"],
  [".popsection", "no .pushsection"],
  [".set a, b; .set b, a; .zero a", "is not yet known"],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
