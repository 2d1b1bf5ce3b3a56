/** @module-tag slow */

import fc from "fast-check";
import { expect, test } from "vitest";
import { forEachExecution } from "../../executor/executions.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { eventNames } from "../../viz/explain/events.js";
import { explain } from "../../viz/explain/explain.js";
import { renderExplanation } from "../../viz/explain/text.js";

const RECURSIVE = `
let across(S) = [M]; po; [S]; po; [M]
let rec local = across(DMB.SY) | [A | Q]; po; [M] | [M]; po; [L] | addr | local; local
and order = local | (rf | co | fr) & ext; si | order; order
let eco = (rf | co | fr)+
irreflexive po-loc; eco as visible
empty rmw & (fre; coe) as atomic
irreflexive order as ordered`;

/** `tag` keeps the registers of a core's steps apart; X10 and X11 point to x and y. */
const ASSEMBLY_STEPS = [
  ...["LDR", "LDAR", "LDAPR", "LDRB"].map((load) => (tag, base) => [`${load} W${tag},[${base}]`]),
  ...["STR", "STLR", "STRB"].map((store) => (tag, base, value) => [
    `MOV W${tag},#${value}`,
    `${store} W${tag},[${base}]`,
  ]),
  (tag, base, value) => [`MOV W9,#${value}`, `SWPAL W9,W${tag},[${base}]`],
  (tag, base) => ["EOR W8,W0,W0", `LDR W${tag},[${base},W8,SXTW]`],
  (tag, base) => ["DMB SY", `LDR W${tag},[${base}]`],
  (tag, base, value) => [`MOV W${tag},#${value}`, "DMB SY", `STR W${tag},[${base}]`],
];

const C_STEPS = [
  ...["relaxed", "acquire", "seq_cst"].map(
    (order) => (tag, place) => `int r${tag} = atomic_load_explicit(${place}, memory_order_${order});`,
  ),
  ...["relaxed", "release", "seq_cst"].map(
    (order) => (tag, place, value) =>
      `int r${tag} = 0; atomic_store_explicit(${place}, ${value}, memory_order_${order});`,
  ),
  (tag, place, value) => `int r${tag} = atomic_exchange_explicit(${place}, ${value}, memory_order_acq_rel);`,
  (tag, place) =>
    `atomic_thread_fence(memory_order_seq_cst); int r${tag} = atomic_load_explicit(${place}, memory_order_relaxed);`,
];

/** Two cores of two steps, which mostly go to x and y in opposite orders, as the classic shapes do. */
function programs(steps, places) {
  const step = fc.record({ make: fc.constantFrom(...steps), strays: fc.nat(5) });
  return fc
    .tuple(fc.tuple(step, step), fc.tuple(step, step))
    .map((cores) =>
      cores.map((core, p) =>
        core.flatMap(({ make, strays }, i) => make(i, places[(p + i + (strays === 3 ? 1 : 0)) % 2], 1 + 2 * p + i)),
      ),
    );
}

const assemblyTests = programs(ASSEMBLY_STEPS, ["X10", "X11"]).map(([left, right]) => {
  const rows = Array.from(
    { length: Math.max(left.length, right.length) },
    (_, i) => `${left[i] ?? ""} | ${right[i] ?? ""} ;`,
  );
  const ending = "locations [0:X0; 0:X1; 1:X0; 1:X1; x; y;]\nexists (x=0)";
  return `AArch64 random\n{ 0:X10=x; 0:X11=y; 1:X10=x; 1:X11=y; }\nP0 | P1 ;\n${rows.join("\n")}\n${ending}`;
});

const cTests = programs(C_STEPS, ["x", "y"]).map((cores) => {
  const threads = cores.map((lines, p) => `P${p}(atomic_int* x, atomic_int* y) {\n${lines.join("\n")}\n}`);
  return `C random\n{}\n${threads.join("\n")}\nlocations [0:r0; 0:r1; 1:r0; 1:r1; x; y;]\nexists (x=0)`;
});

/** Each outcome that only forbidden candidates give, with their number. */
function forbiddenOutcomes(litmus, model) {
  const outcomeOf = ({ places, values }) => places.map((place, i) => `${place}=${values[i]}`).join(" /\\ ");
  const counts = new Map();
  forEachExecution(litmus, { model }, { axioms: [] }, (execution) => {
    counts.set(outcomeOf(execution), (counts.get(outcomeOf(execution)) ?? 0) + 1);
    return false;
  });
  forEachExecution(litmus, { model }, {}, (execution) => {
    counts.delete(outcomeOf(execution));
    return false;
  });
  return [...counts];
}

const EDGE_LINE = /^ {2}((?:\| )*)(?:P\d )?(\w+): .*? -> (?:P\d )?(\w+): .*? {2,}(\S.*)$/;

/** Reads the edges back from the text: their ends, and each name and expression that is said to hold them. */
function printedEdges(paragraph, names) {
  return paragraph.split("\n").flatMap((line) => {
    const [, bars, from, to, reason] = EDGE_LINE.exec(line) ?? [];
    if (reason === undefined) return [];
    const [path, detail = ""] = reason.split(": ");
    const definition = detail.replace(
      /(^| \()(by way of|the |a branch|program order|parts of|\w+ (reads|overwrites) ).*/,
      "",
    );
    const claims = [...path.split(", in "), ...(definition === "" ? [] : [definition])];
    return [{ isStep: bars !== "", from: names.indexOf(from), to: names.indexOf(to), claims }];
  });
}

function girth(edges) {
  let paths = edges;
  for (let length = 1; ; length++) {
    if (paths.some(([from, to]) => from === to)) return length;
    const longer = paths.flatMap(([from, middle]) =>
      edges.filter(([start]) => start === middle).map(([, to]) => [from, to]),
    );
    paths = [...new Map(longer.map((path) => [path.join(), path])).values()];
  }
}

test.each([
  ["arm", 'include "arm.cat"', assemblyTests],
  ["tso", 'include "tso.cat"', assemblyTests],
  ["a recursive model", RECURSIVE, assemblyTests],
  ["rc11", 'include "rc11.cat"', cTests],
])("under %s, each printed edge is in the relations that it names, and each cycle closes", (_, text, tests) => {
  const model = compileModel({ name: "model.cat", text });
  // A function's name stands for the one application in the model.
  const spelt = (claim) => claim.replace(/^across$/, "across(DMB.SY)");
  const terms = new Map();
  const termOf = (claim) => {
    if (!terms.has(claim))
      terms.set(claim, compileModel({ name: "probe.cat", text: `${text}\nempty ${spelt(claim)}` }).axioms.at(-1).term);
    return terms.get(claim);
  };
  let outcomes = 0;
  const blamed = new Set();
  for (const source of fc.sample(tests, { seed: 5, numRuns: 70 })) {
    const litmus = parse(source);
    for (const [outcome, candidates] of forbiddenOutcomes(litmus, model).slice(0, 3)) {
      const explanation = explain(litmus, { model, outcome: parseProposition(outcome, litmus), exhaustive: true });
      const { verdict, groups, cut } = explanation;
      expect([verdict, cut, groups.reduce((sum, group) => sum + group.candidates, 0)]).toEqual([
        "forbidden",
        [],
        candidates,
      ]);
      const paragraphs = renderExplanation(explanation).split("\n\n").slice(2);
      for (const [i, { axiom, execution, shape, edges }] of groups.entries()) {
        expect(execution.passes(axiom)).toBe(false);
        const printed = printedEdges(paragraphs[i], eventNames(execution));
        for (const { from, to, claims } of printed) {
          for (const claim of claims)
            expect(execution.edges(termOf(claim)), `${claim} in\n${paragraphs[i]}`).toContainEqual([from, to]);
        }
        const cycle = printed.filter(({ isStep }) => !isStep);
        expect(cycle.length).toBe(edges.length);
        if (shape === "cycle")
          expect(cycle.map(({ to }) => to)).toEqual([...cycle.slice(1), cycle[0]].map(({ from }) => from));
        if (axiom.check === "acyclic" && girth(execution.edges(axiom.term)) > 1) {
          expect(cycle.length).toBe(girth(execution.edges(axiom.term)));
        }
        blamed.add(axiom.name);
      }
      outcomes++;
    }
  }
  expect(outcomes).toBeGreaterThanOrEqual(80);
  expect(blamed.size).toBeGreaterThanOrEqual(3);
});
