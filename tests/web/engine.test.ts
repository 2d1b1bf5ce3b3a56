import { expect, test } from "vitest";
import { TEXTS } from "../../litmus/examples.generated.js";
import { SHIPPED_MODELS } from "../../model/shipped.js";
import { clausesOf } from "../../web/engine/clauses.js";
import { findFinalStates } from "../../web/engine/findings.js";
import { findReasons } from "../../web/engine/reasons.js";
import { FIRST_SESSION, SHIPPED_NAMES, usualModel } from "../../web/session.js";

const sessionOf = (text: string, rest = {}) => ({ ...FIRST_SESSION, test: text, ...rest });

test("the page offers the shipped models", () => {
  expect(SHIPPED_NAMES).toEqual(SHIPPED_MODELS);
});

test.each([...TEXTS])("each state of %s has a picture that can cross to the page", (_, text) => {
  const session = sessionOf(text);
  const { judgements, rows } = findFinalStates(session);
  expect(judgements[0].model).toBe(usualModel(session));
  for (const { outcome } of rows.slice(0, 4)) {
    const [{ figure }] = structuredClone(findReasons({ ...session, outcome }));
    expect(figure.serialised.verdict).toBe("allowed");
    expect(figure.scene.cards.length).toBeGreaterThan(0);
  }
});

test("a state that an incomplete search lacks is not called a difference", () => {
  const counting = `AArch64 counting
    { 0:X1=x; 0:X3=y; 1:X1=y; 1:X3=x; }
    P0           | P1           ;
    MOV W0,#1    | MOV W0,#1    ;
    STR W0,[X1]  | STR W0,[X1]  ;
    LDR W2,[X3]  | LDR W2,[X3]  ;
    L: ADD W4,W4,#1 |           ;
    LDR W5,[X3]  |              ;
    CBZ W5,L     |              ;
    exists (0:X2=0 /\\ 1:X2=0)`;
  const { judgements, rows, differing } = findFinalStates(sessionOf(counting, { rival: "sc" }));
  expect(judgements.map(({ verdict }) => verdict)).toEqual(["allowed", "unknown"]);
  expect(rows[0]).toMatchObject({ values: ["0", "0"], executions: [expect.anything(), 0n], differs: false });
  expect(differing).toBe(0);
});

test("of too many states, the one that meets the condition is listed", () => {
  const readers = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const row = (writer: string, reader: (core: number) => string) => `${[writer, ...readers.map(reader)].join("|")};`;
  const text = [
    `AArch64 readers { 0:X0=1; 0:X1=x; ${readers.map((core) => `${core}:X1=x;`).join(" ")} }`.replace(" {", "\n{"),
    row("P0", (core) => `P${core}`),
    row("STR X0,[X1]", () => "LDR X0,[X1]"),
    `exists (${readers.map((core) => `${core}:X0=1`).join(" /\\ ")})`,
  ].join("\n");
  const { rows, unlisted } = findFinalStates(sessionOf(text));
  expect(unlisted).toBeGreaterThan(0);
  expect(rows.length + unlisted).toBe(512);
  expect(rows.at(-1).meetsCondition).toBe(true);
});

test("a clause has the comment above it or beside it, or else its section's heading", () => {
  const text = [
    "(** Section **)",
    "",
    "(* Two\n   lines. *)",
    "let above = po",
    "let beside = rf (* Beside. *)",
    "let bare = co",
    "// Slashes,\n// twice.",
    "acyclic above | beside | bare as order",
  ].join("\n");
  const clauses = [...clausesOf("m.cat", [{ name: "m.cat", text }])];
  expect(clauses.map(([name, { line, comment }]) => [name, line, comment])).toEqual([
    ["above", 5, "Two lines."],
    ["beside", 6, "Beside."],
    ["bare", 7, "Section"],
    ["order", 10, "Slashes, twice."],
  ]);
});

test("of two definitions of a name, an explanation leads to the one that its axiom uses", () => {
  const ownModels = [{ name: "m.cat", text: 'include "arm.cat"\nlet bob = po' }];
  const [{ clauses }] = findReasons({ ...FIRST_SESSION, model: "m.cat", ownModels });
  expect(clauses.get("bob").source.name).toBe("arm.cat");
});

test("one of the user's models can include another, and is compiled again when that changes", () => {
  const verdictWith = (text: string) => {
    const ownModels = [
      { name: "outer.cat", text: 'include "inner.cat"' },
      { name: "inner.cat", text },
    ];
    return findFinalStates({ ...FIRST_SESSION, model: "outer.cat", ownModels }).judgements[0].verdict;
  };
  expect(['include "sc.cat"', 'include "arm.cat"'].map(verdictWith)).toEqual(["forbidden", "allowed"]);
});

test("a tagged test has a column for its fault, and a picture of it", () => {
  const session = sessionOf(TEXTS.get("use-after-free+dmb.litmus"));
  const { judgements, rows } = findFinalStates(session);
  expect(judgements).toMatchObject([{ model: "arm-mte", verdict: "forbidden" }]);
  expect(rows.map(({ values }) => values)).toEqual([
    ["0", "none"],
    ["1", "P1,x:green"],
  ]);
  expect(JSON.stringify(findReasons({ ...session, outcome: rows[1].outcome })[0].figure.scene)).toContain("Tag fault");
});

test("states that differ only in which access faulted have a row and an outcome each", () => {
  const text = `AArch64 t
Variant=memtag,sync
{ 0:X1=x:green; 0:X2=y:green; 1:X1=x:red; [tag(y)]=:red }
 P0          | P1          ;
 L0:         | STG X1,[X1] ;
 L1:         |             ;
 LDR W0,[X1] |             ;
 LDR W0,[X2] |             ;
exists (fault(P0))`;
  expect(findFinalStates(sessionOf(text)).rows.map(({ outcome }) => outcome)).toEqual([
    "fault(P0,y)",
    "fault(P0:L0,x)",
  ]);
});
