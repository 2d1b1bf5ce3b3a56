import fc from "fast-check";
import { expect, test } from "vitest";
import { Snapshot } from "../../model/check/snapshot.js";
import { modelOf } from "../reference/models.js";
import { evaluator, pair, pairsOf, relationOf } from "../reference/relations.js";

/** Fences on one core, with random edges for addr, data and ctrl and random members for A and L. The sizes straddle words. */
const structures = fc.constantFrom(1, 2, 5, 31, 32, 33, 64, 70).chain((size) => {
  const edges = fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 2 * size, size: "max" });
  const tags = fc.array(fc.subarray(["A", "L"]), { minLength: size, maxLength: size });
  return fc.tuple(fc.record({ addr: edges, data: edges, ctrl: edges }), tags);
});

function evaluate(model, name, [links, tags]) {
  const events = tags.map((own, step) => ({ kind: "fence", tags: own, core: 0, step, access: step, cell: -1 }));
  const structure = { events, tags: ["A", "L"], links: (relation) => (links[relation] ?? []).flat() };
  const edges = new Snapshot(model).take(structure, [], []).edges(model.definitions.get(name));
  return edges.map(([from, to]) => pair(from, to)).sort();
}

test.each([
  ["(addr; data); ctrl", "addr; (data; ctrl)"],
  ["addr; (data | ctrl)", "(addr; data) | (addr; ctrl)"],
  ["(addr; data)^-1", "data^-1; addr^-1"],
  ["~(addr | data)", "(~addr) & (~data)"],
  ["addr \\ data", "addr & ~data"],
  ["addr; id", "addr"],
  ["addr+", "addr | (addr; addr+)"],
  ["(addr | data)*", "(addr*; data)*; addr*"],
  ["addr?", "addr | id"],
  ["[A]; addr; [L]", "addr & (A * L)"],
  ["[domain(addr)]", "(addr; addr^-1) & id"],
  ["range(addr)", "domain(addr^-1)"],
  ["[~A]", "id \\ [A]"],
  ["let rec r = addr | (r; addr) in r", "addr+"],
  ["let rec r = addr | data | (r; r) in r", "(addr | data)+"],
  ["let rec odd = addr | (even; addr) and even = odd; addr in even", "(addr; addr)+"],
])("%s is %s", (left, right) => {
  const model = modelOf(`let left = ${left}\nlet right = ${right}`);
  const law = (structure) =>
    void expect(evaluate(model, "left", structure)).toEqual(evaluate(model, "right", structure));
  fc.assert(fc.property(structures, law), { seed: 1, numRuns: 25 });
});

const { relation } = fc.letrec((tie) => {
  const combine = (write, ...parts) => fc.tuple(...parts.map(tie)).map((texts) => `(${write(...texts)})`);
  const either = (leaves, ...others) => fc.oneof({ maxDepth: 4 }, fc.constantFrom(...leaves), ...others);
  return {
    set: either(
      ["A", "L", "_"],
      combine((a) => `~${a}`, "set"),
      ...["domain", "range"].map((end) => combine((r) => `${end}(${r})`, "relation")),
      ...["|", "&", "\\"].map((op) => combine((a, b) => `${a} ${op} ${b}`, "set", "set")),
    ),
    relation: either(
      ["addr", "data", "ctrl", "id"],
      combine((a) => `[${a}]`, "set"),
      combine((a, b) => `${a} * ${b}`, "set", "set"),
      combine((r) => `~${r}`, "relation"),
      ...["+", "?", "^-1"].map((op) => combine((r) => `${r}${op}`, "relation")),
      ...["|", "&", "\\", ";"].map((op) => combine((r, s) => `${r} ${op} ${s}`, "relation", "relation")),
    ),
  };
});

test("any expression has the value that plain sets of pairs give it", () => {
  const agrees = (text, structure) => {
    const [links, tags] = structure;
    fc.pre(tags.length <= 33);
    const base = (name) =>
      name in links
        ? relationOf(tags.length, (a, b) => links[name].some(([from, to]) => from === a && to === b))
        : relationOf(tags.length, (a, b) => a === b && (name === "_" || name === "id" || tags[a].includes(name)));
    const model = modelOf(`let r = ${text}`);
    expect(evaluate(model, "r", structure)).toEqual(
      pairsOf(evaluator(tags.length, base)(model.definitions.get("r"))).sort(),
    );
  };
  fc.assert(fc.property(relation, structures, agrees), { seed: 1, numRuns: 150 });
});
