import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { TEXTS as EXAMPLES } from "../../litmus/examples.generated.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { explain } from "../../viz/explain/explain.js";
import { ExplanationSearch } from "../../viz/explain/search.js";
import { renderExplanation } from "../../viz/explain/text.js";
import { litmus, scratchFolder } from "../command.js";

// How much an explanation lists depends on the time that it takes, so here no time passes.
beforeAll(() => void vi.useFakeTimers({ toFake: ["Date"] }));
afterAll(() => void vi.useRealTimers());

const example = (name) => EXAMPLES.get(`${name}.litmus`);

function explained(source, { cat = undefined, outcome = undefined, ...options } = {}) {
  const subject = parse(source);
  const model = cat && compileModel({ name: "m.cat", text: cat });
  const explanation = explain(subject, { model, outcome: outcome && parseProposition(outcome, subject), ...options });
  return { ...explanation, text: renderExplanation(explanation) };
}

function counter(cores) {
  const row = (cell) => `${Array.from({ length: cores }, (_, p) => cell(p)).join(" | ")} ;`;
  const initial = Array.from({ length: cores }, (_, p) => `${p}:X0=1; ${p}:X1=x;`).join(" ");
  return `AArch64 counter\n{ ${initial} }\n${row((p) => `P${p}`)}\n${row(() => "STADD W0,[X1]")}\nforall (x=${cores})`;
}

const messagePassing = (data, store, load) => `C mp
{}
P0(atomic_int* x, atomic_int* y) { ${data ? "*x = 1" : "atomic_store_explicit(x, 1, memory_order_relaxed)"}; atomic_store_explicit(y, 1, memory_order_${store}); }
P1(atomic_int* x, atomic_int* y) { int r0 = atomic_load_explicit(y, memory_order_${load}); int r1 = atomic_load_explicit(x, memory_order_relaxed); }
exists (1:r0=1 /\\ 1:r1=0)`;

describe("a forbidden outcome", () => {
  test("has its cycle, each edge down to its leaf clause", () => {
    const { verdict, groups, text } = explained(example("mp+stlr+ldapur"));
    expect([verdict, groups.length, groups[0].axiom.name]).toEqual(["forbidden", 1, "external"]);
    expect(groups[0].edges.map(({ label }) => label)).toEqual(["release", "reads-from", "acquire-pc", "from-read"]);
    expect(text).toMatch(/P0 a: STR .* -> P0 b: STLR .* release, in bob, in lob, in ob/);
  });

  test("shows the barrier", () => expect(explained(example("sb+dmbs")).text).toMatch(/full-barrier.*by way of b: DMB/));

  test("takes its words from the user's model", () => {
    const cat =
      "let waits = po let sees = rf | fr let rec before = waits | sees | before; before irreflexive before as mine";
    const [{ axiom, edges }] = explained(example("sb"), { cat }).groups;
    expect([axiom.name, ...edges.map(({ label, clauses }) => `${clauses.join(" ")} ${label}`).slice(0, 2)]).toEqual([
      "mine",
      "before waits waits",
      "before sees fr",
    ]);
  });

  test("unfolds C's happens-before", () => {
    const [{ edges }] = explained(messagePassing(false, "release", "acquire")).groups;
    expect(edges.map(({ label }) => label)).toEqual(["po", "synchronises-with", "po", "fr"]);
  });

  test("gives both sides of an intersection that must be empty", () => {
    const { verdict, groups } = explained(counter(2));
    expect([verdict, groups[0].axiom.name, groups[0].shape]).toEqual(["guaranteed", "atomicity", "pair"]);
    expect(groups[0].edges.slice(1).map(({ label }) => label)).toEqual(["fre", "coe"]);
  });

  test.each([
    ["empty W \\ IW", "event", "That set must be empty, but a is in it."],
    ["irreflexive [R]; loc", "event", "That relation holds b -> b."],
    ["~acyclic po", "absence", "The axiom asks for a cycle, and there is none."],
  ])("under %s", (cat, shape, sentence) => {
    const { groups, text } = explained(example("sb"), { cat });
    expect(groups[0].shape).toBe(shape);
    expect(text).toContain(sentence);
  });

  test("with very many candidates says that the list is cut", { tags: "slow" }, () => {
    const { verdict, groups, cut, text } = explained(counter(5));
    expect([verdict, groups[0].axiom.name]).toEqual(["guaranteed", "atomicity"]);
    expect(cut.map(({ name }) => name)).toContain("coherence");
    expect(text).toMatch(/At least \d+ candidate[\s\S]*The list is cut short/);
  });

  test.each([
    ["1:X0=2", "1:X0=2 needs the value 2, which is never written to flag; 1:X0 can only end as 0 or 1."],
    ["1:X0=1 /\\ data=7", "[data]=7 needs the value 7, which is never written to data"],
    ["data=0", "[data]=0 never holds; [data] can only end as 1."],
    ["1:X2=0 /\\ 1:X0=0 /\\ 1:X0=1", "  1:X0=0 and 1:X0=1 never hold together."],
    ["~(data=1)", "[data]=1 always holds."],
  ])("that no candidate gives: %s", (outcome, sentence) => {
    const { verdict, groups, text } = explained(example("mp"), { outcome });
    expect([verdict, groups]).toEqual(["forbidden", []]);
    expect(text).toContain(sentence);
  });
});

describe("an allowed outcome", () => {
  test("has the pairs that the model leaves unordered, and what would order them", () => {
    const { witness, text } = explained(example("sb+stlr-ldapurs"));
    expect(witness.unordered.map(({ kind, axiom }) => `${kind} ${axiom.name}`)).toEqual(["po external", "po external"]);
    expect(text).toContain("the store-release a is not ordered before the later acquire-PC load b");
    expect(text).toMatch(/if b were a load-acquire +release-then-acquire, in bob/);
  });

  test("blames only the pair that lacks order", () => {
    const { execution, unordered } = explained(example("mp+dmb+ctrl")).witness;
    expect(unordered.map(({ from }) => execution.events[from].origin.core)).toEqual([1]);
  });

  test("follows the user's model, not Arm's", () => {
    const cat = "let kept = [W]; po; [W] acyclic kept | rf | fr";
    const { execution, unordered } = explained(example("mp+stlr+ldar"), { cat }).witness;
    expect(unordered.map(({ from }) => execution.events[from].tags)).toEqual([["A"]]);
  });

  test("may rest on the accesses of one instruction", () => {
    const { unordered } = explained(example("stp+ldp")).witness;
    expect(unordered.map(({ kind }) => kind)).toEqual(["same-instruction", "same-instruction"]);
  });

  test("in C may rest on a read that does not synchronise", () => {
    const { unordered } = explained(messagePassing(false, "release", "relaxed")).witness;
    expect(unordered.map(({ kind, order }) => `${kind} ${order.name}`)).toEqual(["rf happens-before"]);
  });

  test("needs no reordering if any interleaving gives it", () => {
    for (const outcome of ["0:X2=0", "1:X2=0"]) {
      expect(explained(example("sb"), { outcome }).witness).toMatchObject({ cycle: [], unordered: [] });
    }
  });

  test("under forall is a counterexample", () => {
    const { verdict, witness } = explained(example("sb").replace(/^exists.*/m, "forall (0:X2=1 \\/ 1:X2=1)"));
    expect([verdict, witness.execution.values]).toEqual(["violated", [0n, 0n]]);
  });
});

test("a race names its two accesses", () => {
  const { verdict, race } = explained(messagePassing(true, "relaxed", "relaxed"));
  expect([verdict, race.axiom.name]).toEqual(["undefined", "data-race"]);
  expect(race.events.map((event) => race.execution.events[event].access.location)).toEqual(["x", "x"]);
});

const COUNTING_LOOP = `AArch64 loop
{ 0:X1=x; 1:X1=x; 1:X0=1; }
P0 | P1 ;
L: ADD W2,W2,#1 | STR W0,[X1] ;
LDR W0,[X1] | ;
CBZ W0,L | ;
exists (0:X2=9)`;

test("an incomplete search never says forbidden", () => {
  const { verdict, incomplete, text } = explained(COUNTING_LOOP);
  expect([verdict, incomplete]).toEqual(["unknown", ["unroll"]]);
  expect(text).toContain("only the executions within the unrolling limit");
  expect(explained(counter(8), { watcher: () => true, without: ["symmetry"] })).toMatchObject({
    verdict: "unknown",
    incomplete: ["interrupted"],
    groups: [],
    obstacles: [],
  });
});

test("thin air is mentioned only where no cycle is shown", () => {
  const beside = explained(counter(2));
  expect([beside.thinAir, beside.text.includes("thin air")]).toEqual([true, false]);
  const copies = "LDR W0,[X1] | LDR W0,[X2] ;\nSTR W0,[X2] | STR W0,[X1] ;";
  const alone = explained(`AArch64 t\n{ 0:X1=x; 0:X2=y; 1:X1=x; 1:X2=y; }\nP0 | P1 ;\n${copies}\nexists (x=42)`);
  expect(alone.text).toContain("out of thin air");
});

test("a search for a plainer witness that runs out of time says so", () => {
  expect(explained(example("sb")).abridged).toBe(false);
  // Time passes as soon as the first witness has been found.
  const { find } = ExplanationSearch.prototype;
  onTestFinished(() => void vi.restoreAllMocks());
  vi.spyOn(ExplanationSearch.prototype, "find").mockImplementation(function (query) {
    const answer = find.call(this, query);
    vi.setSystemTime(Date.now() + 1e9);
    return answer;
  });
  const { verdict, abridged, text } = explained(example("sb"), { timeout: 1e5 });
  expect([verdict, abridged]).toEqual(["allowed", true]);
  expect(text).toContain("There may be a plainer reason");
});

describe("litmus explain", () => {
  test("prints versioned JSON whose indices are those of its events", () => {
    const { status, stdout } = litmus(["explain", "examples/mp+stlr+ldapur.litmus", "--format", "json"]);
    const json = JSON.parse(stdout);
    expect([status, json.format, json.version, json.verdict]).toEqual([0, "litmus-explanation", 1, "forbidden"]);
    const [{ edges, execution }] = json.groups;
    expect(edges[0]).toMatchObject({ label: "release", clauses: ["ob", "lob", "bob", "release"] });
    expect(execution.events[edges[0].to]).toMatchObject({ name: "b", core: 0, kind: "write", value: "1" });
  });

  test("takes an outcome and a model", () => {
    const { stdout } = litmus(["explain", "examples/mp.litmus", "--outcome", "1:X0=1 /\\ 1:X2=0", "--model", "sc"]);
    expect(stdout).toMatch(/^mp: forbidden under sc/);
  });

  test("exits with 2 for a bad outcome, and 3 when the search is incomplete", () => {
    const bad = litmus(["explain", "examples/mp.litmus", "--outcome", "1:X0="]);
    expect([bad.status, bad.stderr]).toEqual([2, expect.stringContaining("--outcome:1:")]);
    expect(litmus(["explain", join(scratchFolder({ "t.litmus": COUNTING_LOOP }), "t.litmus")]).status).toBe(3);
  });
});
