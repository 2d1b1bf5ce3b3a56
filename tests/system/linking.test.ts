import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openCompiler } from "../../compiler/compiler.js";
import { type Action, extentAt, type Image } from "../../compiler/image.js";
import { link } from "../../compiler/linking/link.js";
import { compileFile, findCompiler } from "../../compiler/program.js";
import { printInstruction } from "../../litmus/isa/print.js";
import { printRegister } from "../../litmus/isa/register.js";
import { ROOT, scratchFolder } from "../command.js";

const CLANG = "clang-19 --target=aarch64-linux-gnu";
const APPLE = "clang-19 --target=arm64-apple-macos14";
const GCC = "aarch64-linux-gnu-gcc";
const FILES = ["data.c", "loops.c", "objects.cpp"].map((name) => join(ROOT, "tests/system/linking", name));

const sourceAt = (name: string) => ({ name, text: readFileSync(name, "utf8") });

function runOnQemu(files: Record<string, string>, ...args: string[]): Buffer {
  const cwd = scratchFolder(files);
  execFileSync(GCC, ["-march=armv8.4-a+sha3", "-static", ...Object.keys(files), ...args], { cwd, stdio: "pipe" });
  return execFileSync("qemu-aarch64", ["-cpu", "max", "a.out"], { cwd });
}

/** Lays the image out at its own addresses, after a page or so that starts it and holds the numbers that it moves. */
function flatAssembly(image: Image, start: number): string {
  const numbers: string[] = [];
  const spell = (action: Action, address: number): string => {
    if (action.kind === "thread-pointer") return `mrs ${action.target}, tpidr_el0`;
    if (action.kind === "trap" || action.kind === "unknown") return "brk 0";
    if (action.kind === "load" && action.address.base === "XZR") {
      return `ldr ${printRegister(action.target, action.width)}, .+${Number(action.address.offset) - address}`;
    }
    if (action.kind !== "move" || action.source.kind !== "immediate") return printInstruction(action);
    return `ldr ${action.target}, number${numbers.push(`number${numbers.length}: .quad ${action.source.value}`) - 1}`;
  };
  const code = image.code.map(({ action }, i) => {
    const address = image.codeAddress + 4 * i;
    const pool = action.kind === "unknown" && extentAt(image.segments, address);
    return pool
      ? `.byte ${[0, 1, 2, 3].map((at) => pool.bytes[address - pool.address + at] ?? 0)}`
      : spell(action, address);
  });
  const bytesOf = ({ bytes, size }: Image["segments"][number]) => `.byte ${bytes}; .zero ${size - bytes.length}`;
  const data = image.segments.filter(({ address }) => address >= image.codeAddress + 4 * code.length);
  const calls = [...image.constructors, image.functions.find(({ name }) => name === "compute")?.address];
  return [
    '.section .flat,"awx"',
    ".globl _start; _start: adr x0, thread; msr tpidr_el0, x0",
    ...calls.map((address) => `bl _start + ${Number(address) - start}`),
    "str x0, [sp, #-16]!; mov x0, #1; mov x1, sp; mov x2, #8; mov x8, #64; svc #0; mov x0, #0; mov x8, #93; svc #0",
    `.balign ${image.threadLocal.alignment}; thread: .zero ${image.threadLocal.address}; ${bytesOf(image.threadLocal)}`,
    ".balign 8",
    ...numbers,
    `.org ${image.codeAddress - start}`,
    ...code,
    ...data.map((segment) => `.org ${segment.address - start}; ${bytesOf(segment)}`),
    "",
  ].join("\n");
}

let known: bigint | undefined;

function expected(): bigint {
  const main = `#include <stdio.h>
    unsigned long compute(void);
    int main(void) { printf("%lu", compute()); }`;
  known ??= BigInt(runOnQemu({ "main.c": main }, "-DHOSTED", "-fno-rtti", ...FILES).toString());
  return known;
}

test.each([
  ...[CLANG, GCC, APPLE].flatMap((compiler) => ["-O0", "-O2", "-O3"].map((level) => `${compiler} ${level}`)),
  `${CLANG} -O3 -fno-pic -march=armv8.4-a -mbranch-protection=standard`,
  `${CLANG} -Oz -fPIC -g`,
  `${CLANG} -O1 -fno-pic -mcmodel=large -ftls-model=local-exec`,
  `${APPLE} -O3 -mcpu=apple-a10 -mllvm -aarch64-neon-syntax=apple`,
  `${GCC} -Os -fpic -g`,
  `${GCC} -O2 -fPIC -ftls-model=initial-exec -ffunction-sections -fdata-sections`,
  `${GCC} -O1 -fno-pic -mcmodel=large`,
  `${GCC} -O2 -mcmodel=tiny`,
])("what %s makes, once linked here, computes on QEMU what the toolchain's own link does", (command) => {
  const compiler = openCompiler(command);
  const objects = FILES.map((name) => compileFile(compiler, sourceAt(name), ["-w", "-fno-rtti"]));
  const image = link(objects, {
    helpers: { library: "libgcc-14", path: command.includes("-O0") ? "exclusive" : "lse" },
  });
  const unknown = image.code.filter(({ action, written }) => action.kind === "unknown" && written !== "");
  expect(unknown.map(({ written }) => written)).toEqual([]);
  const start = image.codeAddress - 0x1_0000;
  const output = runOnQemu(
    { "flat.s": flatAssembly(image, start) },
    "-nostdlib",
    `-Wl,--build-id=none,--section-start=.flat=${start.toString(16)}`,
  );
  expect(output.readBigUInt64LE()).toBe(expected());
  expect(image.objects.find(({ name }) => name === "shared")).toMatchObject({ size: 12, isConstant: false });
});

test.each([`${CLANG} -O2 -march=armv8.4-a`, `${GCC} -O3`])(
  "%s leaves no unknown instruction in the shared programs",
  (command) => {
    const compiler = openCompiler(command);
    for (const name of readdirSync("../shared/programs").filter((each) => /\.c(?:pp)?$/.test(each))) {
      const image = link([compileFile(compiler, sourceAt(`../shared/programs/${name}`))]);
      expect([name, image.code.filter(({ action }) => action.kind === "unknown")]).toEqual([name, []]);
      const main = image.functions.find((each) => each.name === "main");
      expect(image.code[(Number(main?.address) - image.codeAddress) / 4].origin?.file).toContain(name);
    }
  },
);

test("a compiler is found, and its complaint has the place in the file", () => {
  const folder = scratchFolder({ "bad.c": "int x;\nint y = UNSET;\n", "own.S": "#define R x3\nf: mov R, #N\n" });
  const compiler = findCompiler();
  const [bad, own] = ["bad.c", "own.S"].map((name) => sourceAt(join(folder, name)));
  expect(() => compileFile(compiler, bad)).toThrow(/bad\.c:2:9: .*UNSET/);
  expect(compileFile(compiler, bad, ["-DUNSET=1"]).symbols.has("y")).toBe(true);
  expect(link([compileFile(compiler, own, ["-DN=4"])]).code[0].written).toBe("mov x3, #4");
});
