import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { check, parse, run } from "../../index.js";
import { reportOn } from "../../program/findings.js";
import { loadProgram } from "../../program/load.js";
import { renderReport } from "../../program/report.js";
import { checkProgram } from "../../program/verdict.js";
import { buffering, passing, programOf } from "./assembly.js";

function faultOf(bodies: readonly string[], after?: string) {
  const { counterexample, ...rest } = check(programOf(bodies, after));
  if (!counterexample) throw new Error(rest.text);
  const pairs = counterexample.reordered.map((pair) => pair.map((step) => counterexample.steps[step].line));
  return { ...rest, ...counterexample, pairs };
}

const INCREMENT = "ldr w9, [x22]; add w9, w9, #1; str w9, [x22]";
const IS_TWO = "ldr w9, [x22]; cmp w9, #2; b.eq 9f; bl abort";
const twice = (code: string) => [code, code];

const REORDERED: [string, [string[], string?], number[][]][] = [
  ["two stores", [passing("str", "ldar")], [[1, 2]]],
  ["two loads", [passing("stlr", "ldr")], [[3, 5]]],
  [
    "a store and a load, in both threads",
    buffering("stlr", "nop", "ldapr"),
    [
      [1, 3],
      [6, 8],
    ],
  ],
  [
    "a store and a load, past a barrier for stores",
    buffering("str", "dmb ishst", "ldr"),
    [
      [1, 3],
      [6, 8],
    ],
  ],
];

describe.each(REORDERED)("a fault that reorders %s", (_, [bodies, after], pairs) => {
  test("names the pairs by line, and has a test that only reordering allows", () => {
    const fault = faultOf(bodies, after);
    expect([fault.verdict, fault.under?.sc, fault.pairs]).toEqual(["assertion", "safe", pairs]);
    const litmus = parse(fault.litmusTest());
    expect(["arm", "sc"].map((model) => run(litmus, { model }).verdict)).toEqual(["allowed", "forbidden"]);
  });
});

test("a story has only the accesses that matter, with the write that each read takes", () => {
  const [writer, reader] = passing("str", "ldar");
  const noise = "adr x10, z; ldadd w23, w9, [x10]";
  const { steps, places } = faultOf([`${writer}; ${noise}`, `${noise}; ${reader}`]);
  expect(steps.map(({ thread, line, text }) => `${thread} ${line} ${text}`)).toEqual([
    "1 1 writes x = 1",
    "1 2 writes y = 1",
    "2 7 reads y = 1 (from step 2)",
    "2 9 reads x = 0 (its initial value, missing step 1)",
  ]);
  expect(places).toEqual([{ thread: 2, file: "p.c", line: 11, message: "abort is called" }]);
});

test("it says that a fault needs RCpc only if it does", () => {
  expect(faultOf(...buffering("stlr", "nop", "ldapr")).text).toContain("It needs RCpc");
  expect(faultOf(...buffering("str", "nop", "ldapr")).text).not.toContain("RCpc");
});

test("an interleaving is told in the order of time, and blamed on no ordering", () => {
  const fault = faultOf(twice(INCREMENT), IS_TWO);
  expect(fault.steps.map(({ accesses: [{ kind, value }] }) => `${kind} ${value}`).join()).toBe(
    "read 0,read 0,write 1,write 1,read 1",
  );
  expect([fault.pairs, fault.under?.sc]).toEqual([[], "assertion"]);
  expect(run(parse(fault.litmusTest()), { model: "sc" }).verdict).toBe("allowed");
});

test("a deadlock names each mutex, and the join that waits for it last", () => {
  const lock = (first: string, second: string) =>
    `mov x0, ${first}; bl pthread_mutex_lock; mov x0, ${second}; bl pthread_mutex_lock; stlr wzr, [x21]; stlr wzr, [x22]`;
  expect(faultOf([lock("x21", "x22"), lock("x22", "x21")]).places.map(({ message }) => message)).toEqual([
    "it waits for ever in pthread_mutex_lock, on y",
    "it waits for ever in pthread_mutex_lock, on x",
    "it waits for ever to join thread 1",
  ]);
});

test("a block is named with the lines that allocate and free it", () => {
  const give = "mov x0, #8; bl malloc; str xzr, [x0]; stlr x0, [x21]; bl free";
  const { verdict, places, notes } = faultOf([give, "ldar x9, [x21]; cbz x9, 9f; ldr x9, [x9]"]);
  expect([verdict, places[0].message]).toEqual(["memory", "it reads block#1, which has been freed"]);
  expect(notes).toEqual(["block#1 is the 8 bytes that thread 1 allocates at p.c:2 and thread 1 frees at p.c:5."]);
});

test("a word is told whole, though another path reads a byte of it", () => {
  const reader = "ldar w9, [x22]; cbnz w9, 1f; ldrb w9, [x21, #1]; b 9f; 1: ldr w9, [x21]; cbnz w9, 9f; bl abort";
  const fault = faultOf(["mov w9, #258; str w9, [x21]; str w23, [x22]", reader]);
  expect(fault.steps[0].text).toBe("writes x = 258");
  expect(run(parse(fault.litmusTest())).verdict).toBe("allowed");
});

test("the picture has the lines, the unordered pair, and the edge that closes the cycle", () => {
  const svg = faultOf(passing("str", "ldar")).picture();
  for (const words of ["p.c:2 str", "p.c:3 ldar", ">unordered<", ">fr<"]) expect(svg).toContain(words);
});

test("a fault with no shared access has no picture, and says why", () => {
  expect(faultOf([], "bl abort").picture).toThrow("no access to shared memory");
});

test("files are linked, and what is no text is refused", () => {
  const files = [
    { name: "a.s", text: ".globl main\nmain: b other" },
    { name: "b.s", text: ".globl other\nother: nop\nbl abort" },
  ];
  expect(check(files).counterexample?.places).toMatchObject([{ file: "b.s", line: 3 }]);
  expect(() => check([])).toThrow("check needs a text of assembly");
});

test("a fault is told alike after it has come from a worker", () => {
  const text = programOf(passing("str", "ldar"));
  const objects = [readAssembly({ name: "p.s", text })];
  const program = { files: ["p.s"], hasLse2: false, objects, image: loadProgram(objects) };
  const sent = deserialize(serialize(checkProgram(deserialize(serialize(program.image)), program)));
  expect(renderReport(reportOn(program, sent, program))).toBe(check(text, { name: "p.s" }).text);
});
