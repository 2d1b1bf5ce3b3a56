import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { formatTest } from "../../litmus/format.js";
import { parse } from "../../litmus/parse.js";
import { printTest } from "../../litmus/print.js";
import { splitTests } from "../../litmus/split.js";
import { applyEdits } from "../../research/edit.js";
import { repair } from "../../research/repair.js";
import { weaken } from "../../research/weaken.js";
import { PASTED, thread } from "./pasted-code.js";
import { EXAMPLES, RICH, refusal } from "./samples.js";

describe("pasted code", () => {
  test.each(PASTED)("%s", (_, text) => {
    for (const features of [[], ["nolse"]]) {
      const result = run(parse(text, { features }), { features });
      expect([result.verdict, result.states.length]).toEqual(["guaranteed", 1]);
    }
  });

  test.each([
    ["b 1b / 1: nop", "no label 1: above", 4],
    ["4: nop / b 4", "write 4b", 5],
    ["adrp x1,x / ldr w0,[x1,:lo12:y]", "X1 holds the page of x", 5],
    ["ldr w0,[x1,:lo12:x]", "no ADRP", 4],
    ["adrp x0,.LANCHOR0", "-fno-section-anchors", 4],
    ["4: 90000000 adrp x0, 420000 <y>", "gives a page", 4],
    ["0: 94000000 bl 0 <printf>", "no label printf", 4],
    ["0: 14000004 b 10 <f+0x10>", "no code at the address 10", 4],
    ["adr x0,lop / loop: nop", "did you mean loop", 4],
    [".word 5", "initial state", 4],
    ["ldr w0,=0x100000000", "a number that w0 can hold", 4],
    ["nop / P2: / nop", "the heading P1", 5],
    ["nop | nop ;", "row of headings", 4],
  ])("%s is refused", (code, cause, line) => {
    const diagnostic = refusal(() => parse(thread("x; y", code, "true")));
    expect([diagnostic.message.toLowerCase(), diagnostic.line]).toEqual([
      expect.stringContaining(cause.toLowerCase()),
      line,
    ]);
  });

  test("each core has a stack of its own, and one that the test sets is kept", () => {
    const code = (value: number) => `mov w0,${value}\nstr w0,[sp,-16]!\nldr w1,[sp]\n`;
    const text = `AArch64 t\n{ int s[8]; 2:SP=s[4] }\nP0:\n${code(1)}P1:\n${code(2)}P2:\n${code(3)}forall (0:X1=1 /\\ 1:X1=2 /\\ s[0]=3)`;
    expect(run(parse(text)).verdict).toBe("guaranteed");
  });

  test.each([
    ["MOV W0,#1 // one | MOV W0,#2 // two; really ; // a | b ;", [1, 1]],
    ["// MOV W0,#1 | MOV W0,#2 ;", [0, 0]],
    ["// idle | MOV W0,#2 ;", [0, 1]],
    ["// writer | reader ;", [0, 0]],
    ["MOV W0,#1 // a | b\n | ;", [1, 0]],
  ])("the row %j", (row, lengths) => {
    expect(parse(`AArch64 t\n{}\nP0 // left | P1 ;\n${row}\n`).cores.map((code) => code.length)).toEqual(lengths);
  });

  const MP = `AArch64 mp\n{ 0:X1=y; 1:X1=y; }\nP0:\n  adrp x2,x\n  mov w0,1\n  str w0,[x2,:lo12:x]\n  STORE\n  ret\nP1:\n  LOAD\n  ldr w2,x\nexists (1:X0=1 /\\ 1:X2=0)\n`;

  test("weaken and repair edit a thread where it stands", () => {
    const strong = MP.replace("STORE", "stlr w0, [x1]").replace("LOAD", "1: ldar w0, [x1] // flag");
    expect(applyEdits(strong, weaken(parse(strong)).weakenings[0].edits)).toBe(strong.replace("ldar", "ldapur"));
    const weak = strong.replace("stlr", "str");
    const { edits } = repair(parse(weak), { costs: { "store-release": 100 } }).repairs[0];
    expect(applyEdits(weak, edits)).toBe(weak.replace(":x]\n", ":x]\n  dmb ishst\n"));
  });

  test("a change inside a helper gives the formatted test", () => {
    const text = MP.replace("STORE", "bl __aarch64_swp4_acq_rel").replace("LOAD", "ldapr w0,[x1]");
    expect(applyEdits(text, weaken(parse(text)).weakenings[0].edits)).toMatch(/SWPL W0,W0,\[X1\] +\|/);
  });
});

describe("format", () => {
  test("aligns the columns, and keeps rows and comments", () => {
    const text = `AArch64 t\n{ 0:X1=x }\nP0 (* a *)|P1;\n// above\nL: MOV W0,#0x1|; // beside (*\n|L: b L // spin;\n\nexists x=1`;
    expect(formatTest(text)).toBe(`AArch64 t
{ 0:X1=x }
 P0 (* a *)    | P1                   ;
(* above *)
L: MOV W0,#0x1 |                      ; (* beside ( * *)
               |L_1: B L_1 (* spin *) ;

exists x=1
`);
  });

  test.each([...PASTED, ["rich", RICH], ...EXAMPLES])(
    "%s keeps its meaning, and is formatted once for all",
    (_, text) => {
      const formatted = formatTest(text);
      const unlabelled = (each: string) =>
        printTest(parse(each))
          .replace(/(_\d)+\b/g, "")
          .replace(/ +/g, " ");
      expect(unlabelled(formatted)).toBe(unlabelled(text));
      expect(formatTest(formatted)).toBe(formatted);
    },
  );
});

describe("slips", () => {
  const MP =
    "AArch64 t\n{ 0:X1=x; 0:X3=y; 1:X1=x; 1:X3=y }\nP0 | P1 ;\nMOV W0,#1 | LDAPR W0,[X3] ;\nSTR W0,[X1] | LDR W2,[X1] ;\nSTLR W0,[X3] | ;\n";
  const warnings = (ending: string) => parse(MP + ending).warnings?.map(({ message }) => message);

  test.each([
    ["exists (1:X0=1 /\\ 1:X4=0)", "nothing sets 1:X4, so it is always zero; did you mean 1:X2?"],
    ["exists (1:X0=1 /\\ 0:X2=0)", "nothing sets 0:X2, so it is always zero; did you mean 1:X2?"],
    ["filter 1:X5=1 exists (1:X0=1 /\\ 1:X2=0)", "nothing sets 1:X5, so it is always zero"],
    ["", "the test has no condition, so it asks nothing; end it with one, such as: exists (1:X0=0 /\\ 1:X2=0)"],
  ])("%j gets a warning", (ending, message) => expect(warnings(ending)).toEqual([message]));

  test("what the code or the initial state sets gets none", () => {
    expect(warnings("exists (0:X0=1 /\\ 0:X1=x /\\ 0:XZR=0)")).toBeUndefined();
    expect(warnings("locations [x;]")).toBeUndefined();
  });

  test("weaken and repair take no advice from them", () => {
    expect(weaken(parse(`${MP}exists (1:X0=1 /\\ 1:X4=1)`)).weakenings).toEqual([]);
    expect(refusal(() => weaken(parse(MP))).message).toContain("locations [1:X0; 1:X2;]");
    expect(refusal(() => repair(parse(MP))).message).toContain("no condition");
  });
});

test("a stream is split into its tests, and not inside a comment", () => {
  const tests = [
    ...EXAMPLES.values(),
    "AArch64 t\n{}\nP0;\n(* like\nC mp\n*)\n",
    "C c\n{}\nP0(int *x) { int r = (*x); }\n",
    RICH,
  ];
  expect(splitTests(tests.join(""))).toEqual(tests);
});
