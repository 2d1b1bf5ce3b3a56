import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import type { Model, Term } from "../../model/model.js";
import { shippedModel } from "../../model/shipped.js";
import { textOf } from "../executor/aarch64/notation.js";
import { ARM_CASES, CASES_AGAINST_HERD7 } from "./orderings.js";

const arm = shippedModel("arm");
const cases = [...ARM_CASES, ...CASES_AGAINST_HERD7].map((sketch) => ({ ...sketch, parsed: parse(textOf(sketch)) }));

describe("the Arm model", () => {
  test.each(cases)("$verdict: $name", ({ parsed, verdict }) => {
    expect(run(parsed)).toMatchObject({ verdict, incomplete: [], flags: [] });
  });
});

interface Mutant {
  name: string;
  model: Model;
}

function replaced(term: Term, target: Term, replacement: Term): Term {
  if (term === target) return replacement;
  const inside = (part: Term) => replaced(part, target, replacement);
  if (term.op === "named") return term.standard ? term : { ...term, body: inside(term.body) };
  if ("operand" in term) return { ...term, operand: inside(term.operand) };
  return "left" in term ? { ...term, left: inside(term.left), right: inside(term.right) } : term;
}

/** Every union that the model's own text writes, with the name of the definition or axiom that it stands in. */
function findUnions(term: Term, owner: string, unions: Map<Term, string>): void {
  if (term.op === "union") unions.set(term, owner);
  if (term.op === "named" && !term.standard) findUnions(term.body, term.name, unions);
  if ("operand" in term) findUnions(term.operand, owner, unions);
  if ("left" in term) for (const side of [term.left, term.right]) findUnions(side, owner, unions);
}

function mutantsOf(model: Model): Mutant[] {
  const mutants = model.axioms.map((axiom) => ({
    name: `the axiom ${axiom.name}`,
    model: { ...model, axioms: model.axioms.filter((other) => other !== axiom) },
  }));
  const unions = new Map<Term, string>();
  for (const { term, name } of model.axioms) findUnions(term, name, unions);
  for (const [union, owner] of unions) {
    if (union.op !== "union") continue;
    for (const [deleted, kept] of [
      [union.left, union.right],
      [union.right, union.left],
    ]) {
      if (deleted.op === "union") continue;
      const axioms = model.axioms.map((axiom) => ({ ...axiom, term: replaced(axiom.term, union, kept) }));
      mutants.push({
        name: `${"name" in deleted ? deleted.name : deleted.op} in ${owner}`,
        model: { ...model, axioms },
      });
    }
  }
  return mutants;
}

describe("each clause of the Arm model matters", () => {
  const mutants = mutantsOf(arm);
  const forbidden = cases.filter(({ verdict }) => verdict === "forbidden");

  test("the mutants reach from the axioms down to the leaves", () => {
    expect(mutants.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["the axiom atomicity", "fr in coherence", "release in bob", "DSB.NSHST in DSB.stores"]),
    );
  });

  // The external axiom rules out the same executions. The clause is there so that they are explained by coherence.
  const needed = mutants.filter(({ name }) => name !== "amo in coherence");

  test.each(needed)("deleting $name allows a forbidden outcome", ({ model }) => {
    expect(forbidden.some(({ parsed }) => run(parsed, { model }).verdict === "allowed")).toBe(true);
  });
});
