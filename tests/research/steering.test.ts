import { describe, expect, it } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { differingClauses } from "../../research/steering/clauses.js";
import { ARM, arm, CLAUSES, edited, emptied, firstDifference } from "./edited-models.js";
import { model } from "./samples.js";

/** The first difference from arm, after checking that its text alone tells the models apart. */
function search(other, machine = {}) {
  const found = firstDifference(other, machine);
  if (found === undefined) return undefined;
  const { size, text, cycle } = found;
  const verdicts = [arm, other].map((model) => run(parse(text), { ...machine, model }).verdict);
  expect(verdicts.sort(), text).toEqual(["allowed", "forbidden"]);
  return { size, cycle };
}

describe("the steered search", () => {
  it("is tried on every clause of the Arm model", () => {
    expect(CLAUSES).toHaveLength(ARM.match(/^let /gm)?.length ?? 0);
  });

  it.each(CLAUSES)("finds what %s does", { tags: "slow" }, (name, text) => {
    expect(search(emptied(name, text))?.size).toBeLessThanOrEqual(7);
  });

  it.each([
    ["an added clause", "let ob = lob", "let ob = data; po; [W] | lob", 5, /DpDatadW PodWW/],
    ["two barriers in a row", "let ob = lob", "let ob = [W]; po; [DSB.LD]; po; [ISB]; po | lob", 5, /DSB.LD.* ISB/],
    ["a larger set", "[R \\ NoRet]", "[R]", 5, /Amo.StAdd DMB.LD/],
    ["a smaller set", "DMB.SY | DMB.OSH |", "DMB.SY |", 4, /DMB.OSHd/],
    ["swapped operands", "addr; po; [W]", "po; addr; [W]", 5, /DpAddr/],
    ["a reversed pair", "iico_order \\ (R * W)", "(iico_order \\ (R * W))^-1", 3, /PaI/],
    ["an access that may tear", "= rfe; sm", "= rfe", 3, /q0/],
    ["an axiom with no exception", "(rmw \\ (po-loc; [W]; po-loc)) &", "rmw &", 4, /LxStSx/],
  ])("finds and shrinks %s", { tags: "slow" }, (_, from, to, size, cycle) => {
    expect(search(edited(from, to))).toEqual({ size, cycle: expect.stringMatching(cycle) });
  });

  it("keeps to the architecture", () => {
    expect(search(edited("lrs; [A | Q]", "0"), { arch: "armv8-a" })?.cycle).toMatch(/LxSx RfiPA/);
  });
});

it.each([
  ["a clause, and not its users", edited("= [L]; po; [A]", "= [L]; po; [A | Q]"), ["release-then-acquire"]],
  ["a union that lost a clause", edited("  | release-then-acquire\n", ""), ["bob", "release-then-acquire"]],
  ["an axiom's check", edited("acyclic ob", "irreflexive ob"), ["external"]],
  ["a built-in name that is defined again", model(`"rcsc"\nlet A = A | Q\ninclude "arm.cat"`), ["A"]],
  ["nothing for a new name", model(ARM.replaceAll("lrs", "forwarding")), []],
  ["nothing for another order", edited("[A | Q]", "[Q | A]"), []],
  ["nothing that no axiom uses", model(`${ARM}\nlet spare = po\nflag ~empty spare as seen`), []],
])("the clauses that differ: %s", (_, other, names) => {
  expect(differingClauses([arm, other]).map(({ name }) => name)).toEqual(names);
});

it.each([
  ["the branches of an if", "let r = if rfe = 0 then po else rf", "let r = if rfe = 0 then rf else po", ["c"]],
  [
    "the body of a function",
    "let f x = x let r = if rfe = 0 then f po else 0",
    "let f x = x^-1 let r = if rfe = 0 then f po else 0",
    ["c"],
  ],
  [
    "the options of a choice",
    "with r from linearisations(M, po)",
    "with r from linearisations(M, po^-1)",
    ["with r at line 1", "c"],
  ],
  ["the events that are seen", "let r = po; po", "catdep let r = po; po", ["c"]],
  ["nothing for another layout", "let r = if rfe = 0 then po else rf", "let r =\n  if rfe = 0 then po else rf", []],
])("the clauses that differ, where an execution is needed to tell: %s", (_, first, second, names) => {
  const [a, b] = [first, second].map((text) => model(`"own" ${text} acyclic r | fr as c`));
  expect(differingClauses([a, b]).map(({ name }) => name)).toEqual(names);
});
