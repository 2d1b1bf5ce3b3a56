import { expect, test } from "vitest";
import { forEachExecution } from "../../executor/executions.js";
import { Memory } from "../../executor/memory.js";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import type { Place } from "../../litmus/test.js";
import { refusal, single } from "../litmus/samples.js";

const layoutOf = (initial: string, code?: string) => new Memory(parse(single(initial, code)));
const memory = (name: string, index?: number) => ({ kind: "memory", name, index }) as const;
const register = (name: string): Place => ({ kind: "register", core: 0, name });

test.each([3, 20_000])("%i locations are aligned, apart, and below 2^31", (count) => {
  const names = Array.from({ length: count }, (_, i) => `v${i}`);
  const layout = layoutOf(names.map((name) => `uint8_t ${name}[3];`).join(""));
  const misplaced = names.filter((name) => {
    const address = layout.addressOf(memory(name));
    return (
      address % 16 !== 0 ||
      address >= 2 ** 31 ||
      layout.locate(address, 3)?.name !== name ||
      layout.locate(address + 3, 1)
    );
  });
  expect(misplaced).toEqual([]);
});

test("a location with no type is an int that also takes an X register", () => {
  const layout = layoutOf("x=-2; int y");
  const [x, y] = [layout.addressOf(memory("x")), layout.addressOf(memory("y"))];
  const accesses = [
    layout.locate(x, 4),
    layout.locate(x, 8),
    layout.locate(x + 4, 4),
    layout.locate(x - 1, 1),
    layout.locate(y, 8),
  ];
  expect(accesses.map((location) => location?.name)).toEqual(["x", "x", undefined, undefined, undefined]);
  expect(layout.initialBytes(x, 8)).toBe(2n ** 64n - 2n);
});

test("initial bytes are little-endian across elements", () => {
  const layout = layoutOf("uint16_t t[3]={0x0201,0x0403,-1}");
  expect(layout.initialBytes(layout.addressOf(memory("t")) + 1, 4)).toBe(0xff040302n);
});

test("registers start whole", () => {
  const layout = layoutOf("0:X0=-1; 0:W1=-1; 0:X2=0x100000001; 0:V3.2S={1,-1}; 0:D4=5");
  expect(Object.fromEntries(layout.initialRegisters(0))).toEqual({
    X0: 2n ** 64n - 1n,
    X1: 0xffffffffn,
    X2: 0x100000001n,
    "V3.2S": 0xffffffff00000001n,
    D4: 5n,
  });
});

test.each<[string, Place, number, unknown]>([
  ["", register("X0"), 32, -1n],
  ["uint64_t 0:X0", register("X0"), 64, 2n ** 64n - 1n],
  ["int8_t x", memory("x"), 8, -1n],
  ["unsigned short int x", memory("x"), 16, 65535n],
  ["atomic_ullong x", memory("x"), 64, 2n ** 64n - 1n],
  ["_Atomic __int128 x", memory("x"), 128, -1n],
  ["x=y", memory("x"), 64, -1n],
  ["uint8_t t[2]", memory("t"), 16, [255n, 255n]],
  ["uint8_t t[2]", memory("t", 1), 8, 255n],
  ["", register("V0.2S"), 64, [-1n, -1n]],
  ["uint32_t 0:V0.2S", register("V0.2S"), 64, [0xffffffffn, 0xffffffffn]],
  ["", register("Q0"), 128, 2n ** 128n - 1n],
])("with {%s}, %j has %i bits", (initial, place, width, allOnes) => {
  const layout = layoutOf(initial);
  expect(layout.widthOf(place)).toBe(width);
  expect(layout.decode(place, 2n ** BigInt(width) - 1n)).toEqual(allOnes);
});

test("addresses and labels are shown by name", () => {
  const layout = layoutOf("int t[2]", "NOP;\nL: NOP;");
  const t = layout.addressOf(memory("t"));
  const values = [t, t + 4, t - 8, layout.codeAddress(0, 1), layout.codeAddress(0, 2), 7];
  const shown = values.map((value) => layout.decode(register("X0"), BigInt(value)));
  expect(shown).toEqual(["t", "t+4", "t-8", "P0:L", "P0:+8", 7n]);
});

test("both halves of an X register belong to a location with no type", () => {
  const stored = parse(single("0:X0=0x200000001; 0:X1=x", "STR X0,[X1];\nLDR W2,[X1];"));
  const written: unknown[] = [];
  forEachExecution(stored, {}, {}, ({ events }) => {
    written.push(
      ...events
        .filter(({ kind, origin }) => origin && kind === "write")
        .map(({ access }) => [access?.location, access?.value]),
    );
    return false;
  });
  expect(written).toEqual([
    ["x", 1n],
    ["x", 2n],
  ]);
});

test("vector registers can be set at the start and named at the end", () => {
  const ending = "locations [0:D2; 0:Q0] forall 0:V2.4S={11,22,33,-1}";
  const { states, verdict } = run(
    parse(single("0:V0.2D={0x200000001,3}; 0:V1.4S={10,20,30,-1}", "ADD V2.4S,V0.4S,V1.4S;", ending)),
  );
  expect(verdict).toBe("guaranteed");
  expect(states[0].values).toEqual([0x3_0000_0002_0000_0001n, 0x16_0000_000bn, [11n, 22n, 33n, -1n]]);
});

test.each([
  ["0:X1=x", "LDR W0,[X1,#4];", "x+4, outside every location"],
  ["int x; 0:X1=x", "LDR X0,[X1];", "past the end of x"],
  ["0:X1=P0:L", "L: STR W0,[X1];", "instruction fetch"],
])("with {%s}, %s is refused", (initial, code, cause) => {
  expect(refusal(() => run(parse(single(initial, code)))).message).toContain(cause);
});
