import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { litmus, scratchFolder } from "../command.js";
import { CONSTRUCTS, PROBES } from "./constructs.js";

const compile = (text: string, variants: string[] = []) => compileModel({ name: "m.cat", text }, { variants });

test.each(CONSTRUCTS)("$name", ({ text, forbids, variants }) => {
  const model = compile(text, variants);
  const forbidden = [...PROBES].filter(([, probe]) => run(parse(probe), { model }).verdict === "forbidden");
  expect(forbidden.map(([name]) => name).join(" ")).toBe(forbids);
});

const MP = PROBES.get("MP") as string;

function refusal(text: string): string {
  try {
    return run(parse(MP), { model: compile(text) }).verdict;
  } catch (error) {
    if (error instanceof LitmusError) return `${error.diagnostic.kind} ${error.message}`;
    throw error;
  }
}

test.each([
  ["\nassert empty rfe as alone", "input m.cat:2:1: an execution of MP breaks the model's assertion alone"],
  ["empty rfe assert empty rfe", "forbidden"],
  ["with e from R acyclic e", "input m.cat:1:1: a relation is needed here, but this is an event"],
  ["with r from linearisations(po, M)", "input m.cat:1:13: a set of events is needed here, but this is a relation"],
  ["acyclic classes(po)", "input m.cat:1:9: a relation is needed here, but this is a set of values"],
  ["let (a, b) = if R = W then 0 else (R, R, R) empty a", "a tuple of 2 is needed here, but this is a tuple of 3"],
  ["let rec r = if r = 0 then po else 0 empty r", "input m.cat:1:9: the recursion in r is not monotone"],
  ["let rec f s = match s with {} -> 0 || e ++ rest -> f s end empty f R", "limit m.cat:1:"],
  ["forall e in R do flag ~empty {e} as seen end", "unsupported m.cat:1:18: a `forall` over a set that depends"],
  ["empty try equiv-spec with 0", "unsupported m.cat:1:11: equiv-spec is not supported"],
])("on an execution, %s", (text, message) => expect(refusal(text)).toContain(message));

test("a flag is raised if any choice that passes the axioms raises it", () => {
  const flagsUnder = (axiom: string) =>
    run(parse(MP), { model: compile(`with r from {po, po^-1} flag ~empty r \\ po as back ${axiom}`) }).flags;
  expect([flagsUnder(""), flagsUnder("acyclic r | po")]).toEqual([["back"], []]);
});

test.each([
  ["acyclic po | addr | rf", undefined],
  ["let unused = rf-reg acyclic po", undefined],
  ["acyclic po; [BCC]; po", "branches"],
  ["acyclic rf-reg", "registers"],
  ["catdep acyclic po", "registers"],
])("the events that `%s` asks for are %s", (text, intrinsics) => expect(compile(text).intrinsics).toBe(intrinsics));

test("a choice among what no test can have is made when the model is compiled", () => {
  const pick = "let rec pick s = match s with {} -> {0} || pair ++ rest -> {pair ++ 0, 0} | pick rest end";
  const choicesAmong = (set: string) => compile(`${pick} with r from pick(${set} * W) acyclic r | po`).choices?.length;
  expect([choicesAmong("TLBI"), choicesAmong("R")]).toEqual([undefined, 1]);
});

test("an unknown name in a show line is a warning", () => {
  const { warnings, shown } = compile("show po, gone");
  expect([...shown.keys()]).toEqual(["po"]);
  expect(warnings?.map(({ message }) => message)).toEqual([expect.stringMatching(/^gone is not shown/)]);
});

describe("a variant", () => {
  const files = {
    "m.cat": 'if "vmsa" empty po end include "inner.cat"',
    "inner.cat": 'acyclic (if "Strong" || "lse2" then po else 0) | rf | co | fr',
    "plain.litmus": MP,
    "asking.litmus": MP.replace("\n", "\nVariant=lse2\n"),
  };
  const runWith = (...args: string[]) => litmus(["run", "--model", "m.cat", ...args], { cwd: scratchFolder(files) });

  test("is set for one test by that test", () => {
    const { stdout } = runWith("plain.litmus", "asking.litmus", "plain.litmus");
    expect(stdout.match(/(?<=^MP: )\w+/gm)).toEqual(["allowed", "forbidden", "allowed"]);
  });

  test("is set for all by the option", () => {
    expect(runWith("--variant", "STRONG", "plain.litmus").stdout).toContain("MP: forbidden");
  });

  test.each([
    ["strung", "no model here tests for it"],
    ["vmsa", "it needs events that litmus does not model"],
  ])("%s is refused", (name, cause) => {
    expect(runWith("--variant", name, "plain.litmus")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});
