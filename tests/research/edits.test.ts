import { applyPatch } from "diff";
import { expect, it } from "vitest";
import { parse } from "../../litmus/parse.js";
import { applyEdits } from "../../research/edit.js";
import { repair } from "../../research/repair.js";
import { diffOf } from "../../research/text/revisions.js";
import { weaken } from "../../research/weaken.js";

const file = (table: string, initial = "0:X1=x; 0:X3=y; 1:X1=x; 1:X3=y;") =>
  `AArch64 t\n{ 0:X0=1; ${initial} }${table}\nexists (1:X0=1 /\\ 1:X2=0) // stale\n`;
const BARRIERS = { costs: { "barrier-loads": 1, "barrier-stores": 1 } };
const repaired = (text, options = {}) => applyEdits(text, repair(parse(text), options).repairs[0].edits);
const weakened = (text) => applyEdits(text, weaken(parse(text)).weakenings[0].edits);

const MP = file(`
 P0          | P1          ;
 str w0,[x1] | LDR W0, [X3]; (* flag | first; *)
 str w0,[x3] | LDR W2,[X1] ; // then data`);

it("keeps comments, case and spelling, and widens the columns", () => {
  expect(repaired(MP)).toBe(
    file(`
 P0           | P1             ;
 str w0,[x1]  | LDAPUR W0, [X3]; (* flag | first; *)
 stlr w0,[x3] | LDR W2,[X1]    ; // then data`),
  );
});

it("puts new barriers in a row of their own, after the comments of the row above", () => {
  expect(repaired(MP, BARRIERS)).toBe(
    file(`
 P0          | P1          ;
 str w0,[x1] | LDR W0, [X3]; (* flag | first; *)
 dmb ishst   | DMB ISHLD   ;
 str w0,[x3] | LDR W2,[X1] ; // then data`),
  );
});

it("removes a row that it empties, unless it has a comment", () => {
  const table = (rows: string) =>
    file(`\n P0           | P1            ;\n STR W0,[X1]  | LDAPR W0,[X3] ;${rows}\n STLR W0,[X3] | LDR W2,[X1]   ;`);
  const barriers = "\n ISB          | ISB           ;\n ISB          |               ; (* why? *)";
  expect(weakened(table(barriers))).toBe(table("\n              |               ; (* why? *)"));
});

it("keeps Windows line endings and a byte-order mark, and gives a diff that applies", () => {
  const saved = (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
  const text = saved(MP);
  expect(repaired(text, BARRIERS)).toBe(saved(repaired(MP, BARRIERS)));
  const [first] = repair(parse(text)).repairs;
  expect(applyPatch(text, diffOf({ name: "t", text }, first))).toBe(applyEdits(text, first.narrowEdits));
});

it("copes with a table on one line, and with a comment inside an instruction", () => {
  const text = file(" P0|P1; STR W0,[X1]|LDR (*a|b*) W0,[X3]; STR W0,[X3]|LDR W2,[X1];");
  expect(repaired(text)).toBe(file(" P0|P1; STR W0,[X1]|LDAPUR (*a|b*) W0,[X3]; STLR W0,[X3]|LDR W2,[X1];"));
  expect(repaired(text, BARRIERS)).toMatch(/W0,\[X3\]; DMB ISHST *\|DMB ISHLD *; STR/);
});

it("puts an address after the label that shares its cell, in the test's own symbolic registers", () => {
  const text = file(
    "\nP0|P1;\nSTR W0,[X1]|L: LDR W0,[%y,W5,SXTW];\nSTLR W0,[X3]|CBZ W0,L;\n|LDR W2,[X1];",
    "0:X1=x; 0:X3=y; 1:X1=x; %y=y;",
  );
  expect(repaired(text)).toMatch(/\|L: ADD X9,%y,W5,SXTW *;\n *\| LDAPUR W0,\[X9\] *;\nSTLR/);
});
