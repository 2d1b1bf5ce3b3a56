import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import { TEXTS as EXAMPLES } from "../../litmus/examples.generated.js";
import { parse } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { printTerm } from "../../model/cat/print.js";
import { SHIPPED_MODELS, shippedModel } from "../../model/shipped.js";

function compile(text, { files = {}, limits = {} } = {}) {
  const resolveInclude = (name) => (Object.hasOwn(files, name) ? { name, text: files[name] } : undefined);
  return compileModel({ name: "m.cat", text }, { resolveInclude, limits });
}

/** The term with all its brackets, and with the user's names opened. */
function shape(term) {
  if (term.op === "named") return term.standard || term.recursive ? term.name : shape(term.body);
  if (term.op === "base") return term.name;
  if (term.op === "empty") return `empty-${term.sort}`;
  return `${term.op}(${term.operand ? shape(term.operand) : `${shape(term.left)} ${shape(term.right)}`})`;
}

const shapeOf = (text, options?) => shape(compile(text, options).axioms[0].term);

function refusal(text, options?) {
  try {
    compile(text, options);
  } catch (error) {
    if (error instanceof LitmusError) return `${error.diagnostic.kind} ${error.message}`;
    throw error;
  }
  return "accepted";
}

describe("expressions", () => {
  test.each([
    ["po | rf; co", "union(po sequence(rf co))"],
    ["po; rf \\ co", "sequence(po difference(rf co))"],
    ["po \\ rf & co", "difference(po intersection(rf co))"],
    ["po \\ rf \\ co", "difference(difference(po rf) co)"],
    ["po \\ rf \\ co \\ fr", "difference(difference(po rf) union(co fr))"],
    ["po & R * W", "intersection(po product(R W))"],
    ["po & rf*", "intersection(po union(closure(rf) id))"],
    ["po*; rf?", "sequence(union(closure(po) id) union(rf id))"],
    ["~po & rf", "intersection(complement(po) rf)"],
    ["~po^-1", "complement(inverse(po))"],
    ["W * ~R", "product(W complement(R))"],
    ["po^-1+", "closure(inverse(po))"],
    ["[domain rf | range(co)]", "identity(union(domain(rf) range(co)))"],
    ["R | 0", "union(R empty-set)"],
    ["po | {}", "union(po empty-relation)"],
    ["R & ~0", "intersection(R complement(empty-set))"],
    ["_ \\ R", "difference(_ R)"],
    ["_ \\ po", "difference(product(_ _) po)"],
    ["begin po | rf end; co", "sequence(union(po rf) co)"],
    ["let a = po and b = rf in a; b", "sequence(po rf)"],
    ["let po = rf and rf = po in po; rf", "sequence(rf po)"],
    ["let (a, b) = (po, rf) in b; a", "sequence(rf po)"],
    ["let f(a, b) = b; a in f(po, rf)", "sequence(rf po)"],
    ["let f a b = b; a in f po rf", "sequence(rf po)"],
    ["let f a = fun b -> b; a in let g = f po in g rf", "sequence(rf po)"],
    ["let twice f = fun r -> f (f r) in twice (fun r -> r^-1) po", "inverse(inverse(po))"],
    ["let a = po in let f _ = a in let a = rf in f a", "po"],
    ["try MFENCE with R", "R"],
    ["try W with R", "W"],
    ['if "x" then po else rf', "rf"],
    ['if not "x" && (not variant "y" || "z") then po else rf', "po"],
    ["fencerel(ISB)", "sequence(sequence(po identity(ISB)) po)"],
    ["po (* a (* nested *) one *) | /* b */ rf // c\n # d\n", "union(po rf)"],
    ["po ∪ rf\u00a0∩ co", "union(po intersection(rf co))"],
  ])("%s", (text, expected) => expect(shapeOf(`empty ${text}`)).toBe(expected));

  test("a printed term reads back as the same relation", () => {
    const { relation } = fc.letrec((tie) => ({
      set: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom("R", "W"),
        tie("set").map((set) => `(~${set})`),
        tie("relation").map((r) => `domain(${r})`),
      ),
      relation: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("po", "rf", "id"),
        fc
          .tuple(tie("relation"), fc.constantFrom("|", ";", "\\", "&"), tie("relation"))
          .map((parts) => `(${parts.join(" ")})`),
        fc.tuple(tie("relation"), fc.constantFrom("+", "*", "?", "^-1")).map((parts) => `(${parts.join("")})`),
        tie("relation").map((inner) => `(~${inner})`),
        fc.tuple(tie("set"), tie("set")).map(([from, to]) => `(${from} * ${to})`),
      ),
    }));
    // The same up to the association of a chain.
    const flat = (term) => {
      if (term.operand) return [term.op, flat(term.operand)];
      if (!term.left) return term.name;
      const chain = (part) => (part.op === term.op ? [...chain(part.left), ...chain(part.right)] : [flat(part)]);
      if (term.op !== "difference") return [term.op, chain(term)];
      const taken = (part) => (part.op === "union" ? [...taken(part.left), ...taken(part.right)] : [flat(part)]);
      const parts = (part) => (part.op === "difference" ? [...parts(part.left), ...taken(part.right)] : [flat(part)]);
      return [term.op, parts(term)];
    };
    const termOf = (text) => compile(`empty ${text}`).axioms[0].term;
    const readsBack = fc.property(relation, (text) => {
      expect(flat(termOf(printTerm(termOf(text))))).toEqual(flat(termOf(text)));
    });
    fc.assert(readsBack, { seed: 1, numRuns: 200 });
  });
});

describe("statements", () => {
  test("checks keep their names, roles and places", () => {
    const { title, axioms } = compile(
      '\ufeffAArch64 "A title"\r\nacyclic po* ~empty rf as some\r\n flag ~irreflexive co as f\nundefined_unless empty R',
    );
    expect(title).toBe("A title");
    expect(
      axioms.map(({ name, check, negated, role, position }) => [name, check, negated, role, position.line]),
    ).toEqual([
      ["acyclic at line 2", "acyclic", false, "require", 2],
      ["some", "empty", true, "require", 2],
      ["f", "irreflexive", true, "flag", 3],
      ["empty at line 4", "empty", false, "undefined-unless", 4],
    ]);
  });

  test("a procedure's checks are put at its call, and its definitions stay inside", () => {
    const model = compile("procedure p(a, b) = let c = a; b acyclic c end\ncall p(po, rf) as mine\ncall total(co, W)");
    expect(model.axioms.map(({ name, file, position }) => [name, file, position.line])).toEqual([
      ["mine", "m.cat", 2],
      ["empty at line 3", "m.cat", 3],
    ]);
    expect(model.definitions.has("c")).toBe(false);
  });

  test("no variant is set", () => expect(shapeOf('if "x" empty po else empty rf end')).toBe("rf"));

  test("show and unshow", () => {
    expect([...compile("show po, rf, nothing show po; co as both unshow rf").shown.keys()]).toEqual(["po", "both"]);
  });

  test("only the built-in definitions are standard", () => {
    const { definitions } = compile("let mine = rfe");
    expect([definitions.get("rfe").standard, definitions.get("mine").standard]).toEqual([true, false]);
  });

  test("recursion finds its sorts and ties its knots", () => {
    const { definitions } = compile("let rec a = b | 0 and b = a | range([a]; r) and r = po | r; r and none = none");
    expect(["a", "b", "r", "none"].map((name) => definitions.get(name).sort)).toEqual([
      "set",
      "set",
      "relation",
      "relation",
    ]);
    expect(definitions.get("r").body.right.left).toBe(definitions.get("r"));
    expect(refusal("let rec a = po \\ (rf \\ a)")).toBe("accepted");
  });

  test("a long chain is not a deep term", () => {
    expect(refusal(`acyclic ${Array(20_000).fill("po").join(" | ")}`)).toBe("accepted");
  });
});

describe("include", () => {
  test("a user's file comes before a shipped one, but not before cos.cat", () => {
    const files = { "arm.cat": "empty po", "cos.cat": "with co from x" };
    expect(shapeOf('include "cos.cat" include "arm.cat"', { files })).toBe("po");
  });

  test("a shipped model includes only shipped files", () => {
    const { axioms } = compile('include "arm-rcsc.cat"', { files: { "arm.cat": "empty po" } });
    expect(axioms.map(({ name }) => name)).toEqual(shippedModel("arm").axioms.map(({ name }) => name));
  });

  test("herd7's library files define their names", () => {
    const text = 'include "fences.cat" include "filters.cat" empty mfence | lwsync | ctrlisb | WR(po) | [dmb.full]';
    expect(refusal(text)).toBe("accepted");
  });

  test("cos-opt.cat keeps only coherent executions", () => {
    const verdict = (text) => run(parse(EXAMPLES.get("corr.litmus")), { model: compile(text) }).verdict;
    expect([verdict('include "cos.cat"'), verdict('include "cos-opt.cat"')]).toEqual(["allowed", "forbidden"]);
  });

  test.each(SHIPPED_MODELS)("%s is compiled once, to data that a worker can take", (name) => {
    expect(shippedModel(name)).toBe(shippedModel(name));
    expect(structuredClone(shippedModel(name)).name).toBe(name);
  });

  test("a misspelt shipped model", () => expect(() => shippedModel("amr")).toThrow("did you mean arm?"));
});

describe("refusals", () => {
  test.each([
    ["acyclic po | rfee", "input m.cat:1:14: rfee is not defined; did you mean rfe?"],
    ["acyclic R; po", "input m.cat:1:9: `;` needs a relation here, but R is a set; [R] makes it a relation"],
    ["empty R | po", "input m.cat:1:11: `|` needs a set here, but po is a relation"],
    ["acyclic fencerel", "m.cat:1:9: `acyclic` needs a relation here, but fencerel is a function"],
    ["\nempty fencerel(po)", "m.cat:2:7: wrong argument for fencerel"],
    ["let f(a, b) = a empty f(po)", "(a, b) needs 2 values, but is given a relation"],
    ["empty po rf", "m.cat:1:10: po is a relation, so it takes no argument; is an operator missing?"],
    ["let a = po\nacylic a", "m.cat:2:1: po is a relation, so it takes no argument; did you mean acyclic?"],
    ['inclde "arm.cat"', "did you mean include?"],
    ["empty ~po+", "add brackets"],
    ["empty (po", "m.cat:1:10: expected `)`, found the end of the file"],
    ["empty po (* open", "m.cat:1:10: this comment is never closed"],
    ['include "a', "this string is never closed"],
    ["empty po @", 'unexpected character "@"'],
    ["empty po end", "expected a statement, found `end`"],
    ['include "aarch64.cat"', 'the Arm model here is "arm.cat"'],
    ["let rec a = po \\ a", "m.cat:1:9: the recursion in a is not monotone"],
    ["let rec a = po | b and b = ~a", "the recursion in b is not monotone"],
    ["let not-in r = ~r let rec a = not-in a", "not monotone"],
    ["let rec a = ~(let rec b = ~a | b; b in b)", "not monotone"],
    ["let rec f x = f x empty f po", "--limit nesting"],
    ["let rec f x = a and a = po", "m.cat:1:9: one `let rec` cannot define both functions and values"],
    ["with x from nothing", "m.cat:1:13: nothing is not defined"],
    ["let a = match R with {} -> 0 || e ++ rest -> res end", "m.cat:1:46: res is not defined"],
    ["let a = match R with || {} -> 0 end", "m.cat:1:33: expected `||`"],
    ["let a = match 'b with 'a -> 0 end", "m.cat:1:15: this `match` has no case for 'b"],
    ["let a = match po with 'a -> 0 end", "needs a tag, but is given a relation"],
    ["empty {po, rf}", "this is a set of values"],
    ["empty if po then po else rf", "expected `=`, `subset` or `in`"],
    ["instructions R[{'a}]", "unsupported m.cat:1:1: `instructions`"],
    ["empty try NT with 0", "unsupported m.cat:1:11: NT is not supported"],
    ["empty po & aligned", "unsupported m.cat:1:12: aligned is not supported"],
    ["empty [TLBI]; aligned", "accepted"],
    ["empty try (R; po) with 0", "needs a relation"],
  ])("%s", (text, message) => expect(refusal(text)).toContain(message));

  const doubling = Array.from({ length: 40 }, (_, i) => `let f${i + 1} r = f${i} r | f${i} r`).join("\n");

  test.each([
    ["brackets", `empty ${"(".repeat(50_000)}po`, "--limit nesting"],
    ["complements", `empty ${"~".repeat(50_000)}po`, "--limit nesting"],
    ["postfix operators", `empty po${"?".repeat(50_000)}`, "--limit nesting"],
    ["definitions", `let a = po ${"let a = a; rf ".repeat(5_000)}`, "--limit nesting"],
    ["self-application", "let f g = g g empty f f", "--limit nesting"],
    ["functions that double", `let f0 r = r\n${doubling} empty f40 po`, "--limit steps"],
  ])("runaway %s", (_, text, message) => expect(refusal(text)).toMatch(new RegExp(`^limit .*${message}`)));

  test("a raised limit does not overflow the stack", () => {
    expect(refusal(`empty ${"(".repeat(200_000)}po`, { limits: { nesting: 1e9 } })).toContain("nested too deeply");
  });

  test("includes", () => {
    const files = { "a.cat": 'include "b.cat"', "b.cat": '\ninclude "a.cat"' };
    expect(refusal('include "a.cat"', { files })).toBe(
      "input b.cat:2:1: a file includes itself: a.cat includes b.cat includes a.cat",
    );
    expect(refusal('include "a.cat"', { files, limits: { includes: 1 } })).toContain("--limit includes");
  });

  test("any run of tokens is compiled or refused", () => {
    const words =
      'let rec and in a b = po R | ; \\ * + ~ ( ) [ ] , _ 0 fun -> try with empty acyclic as show "x" if end'.split(
        " ",
      );
    const survives = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 12 }), (tokens) => {
      expect(refusal(`let a = ${tokens.join(" ")}`)).toMatch(/^accepted$|^\w+ m\.cat:1:\d+: /);
    });
    fc.assert(survives, { seed: 2, numRuns: 2000 });
  });
});
