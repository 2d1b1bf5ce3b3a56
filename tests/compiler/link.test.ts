import { expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { extentAt, type Image } from "../../compiler/image.js";
import { type LinkOptions, link } from "../../compiler/linking/link.js";

const linked = (texts: string[], options?: LinkOptions) =>
  link(
    texts.map((text, i) => readAssembly({ name: `${i}.s`, text })),
    options,
  );

const addressOf = ({ objects, functions, imports }: Image, name: string) =>
  Number([...objects, ...functions, ...imports].find((each) => each.name === name)?.address);

function wordAt({ segments }: Image, address: number): number {
  const segment = extentAt(segments, address);
  const bytes = Array.from({ length: 6 }, (_, i) => segment?.bytes[address - segment.address + i] ?? 0);
  return Buffer.from(bytes).readUIntLE(0, 6);
}

test("a page and its low bits make an address, directly and through the table", () => {
  const image = linked([
    "f: adrp x0, v+8; add x0, x0, :lo12:v+8; adrp x1, :got:v; ldr x1, [x1, :got_lo12:v]",
    ".data; .zero 5000; .globl v; v: .zero 16",
  ]);
  const [page, low, tablePage, slot] = image.code.map(({ action }) => action);
  expect(Number(page.source.value + low.right.value)).toBe(addressOf(image, "v") + 8);
  expect(wordAt(image, Number(tablePage.source.value) + slot.address.offset)).toBe(addressOf(image, "v"));
});

test("a strong definition beats a weak one, and a file's own symbol is its own", () => {
  const image = linked([
    ".data; .weak v; v: .quad 1; own: .quad 2; p: .quad v, own",
    ".data; .globl v; v: .quad 3; own: .quad 4",
  ]);
  expect([0, 8].map((offset) => wordAt(image, wordAt(image, addressOf(image, "p") + offset)))).toEqual([3, 2]);
  expect(image.objects.filter(({ name }) => name === "v")).toHaveLength(1);
});

test("what no file defines is an import, or null if it is weak and not provided", () => {
  const text = "f: bl malloc; .weak maybe; .data; p: .quad maybe";
  const [without, provided] = [linked([text]), linked([text], { isProvided: () => true })];
  expect(without.code[0].action).toMatchObject({ destination: addressOf(without, "malloc") - without.codeAddress });
  expect(wordAt(without, addressOf(without, "p"))).toBe(0);
  expect(wordAt(provided, addressOf(provided, "p"))).toBe(addressOf(provided, "maybe"));
});

test("an instruction that cannot be run keeps its reason and its line, and stops nothing", () => {
  const { code } = linked([
    '.file 1 "a.c"; f: .loc 1 9; fadd v0.2d, v1.2d, v2.2d; b .Lnowhere; brk #1; mrs x2, TPIDR_EL0',
  ]);
  expect(code.slice(0, 4)).toMatchObject([
    { action: { kind: "unknown", reason: expect.stringContaining("floating") }, origin: { file: "a.c", line: 9 } },
    { action: { kind: "unknown", reason: "there is no label .Lnowhere" } },
    { action: { kind: "trap" } },
    { action: { kind: "thread-pointer", target: "X2" } },
  ]);
});

test("merged variables are objects of their own, and padding is in none", () => {
  const merged = ".comm .L_M,16,8; .set a, .L_M; .size a, 1; .set b, .L_M+8; .size b, 8";
  const image = linked([`.local .L_M; ${merged}; .section .rodata; .set .LANCHOR0, . + 0; c: .word 1`]);
  const names = [0, 1, 8, 15, 16].map((offset) => extentAt(image.objects, addressOf(image, "a") + offset)?.name);
  expect(names).toEqual(["a", undefined, "b", "b", undefined]);
  expect(image.objects[0]).toMatchObject({ name: "c", size: 4, isConstant: true });
});

test("constructors run by priority, and destructors the other way", () => {
  const lists = ["init", "fini"].map(
    (list) => `.section .${list}_array; .quad a; .section .${list}_array.00200; .quad b`,
  );
  const image = linked([`a: ret; b: ret; ${lists.join(";")}`]);
  const [a, b] = [addressOf(image, "a"), addressOf(image, "b")];
  expect([image.constructors, image.destructors]).toEqual([
    [b, a],
    [a, b],
  ]);
});

test("a helper is linked when it is called, on the path that is asked for", () => {
  const mnemonics = (path: "lse" | "exclusive") =>
    linked(["f: bl __aarch64_swp4_acq"], { helpers: { library: "libgcc-14", path } }).code.map(
      ({ written }) => written.split(" ")[0],
    );
  expect(mnemonics("lse")).toContain("swpa");
  expect(mnemonics("exclusive")).toContain("ldaxr");
});

test.each([
  [[".globl f; f: ret", ".globl f; f: ret"], "f is defined in both 0.s and 1.s"],
  [[".data\nv: .byte v"], /0\.s:2:4: \d+ does not fit in 8 bits/],
  [[".set a, b; .set b, a; .data; .quad a"], "is defined by itself"],
  [[".byte 1; ret"], "not aligned"],
])("%j is refused", (texts, message) => {
  expect(() => linked(texts)).toThrow(message);
});
