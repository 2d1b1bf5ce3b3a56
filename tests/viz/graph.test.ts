import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse, parseProposition } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { illustrate } from "../../viz/draw/draw.js";
import { describeEdge, nameOf, threadsOf } from "../../viz/draw/picture.js";
import { eventNames } from "../../viz/explain/events.js";
import { explain } from "../../viz/explain/explain.js";
import { showValue } from "../../viz/text/words.js";
import { randomTests, testText } from "../reference/programs.js";
import { draw, example } from "./svg.js";

const eventsOf = ({ graph }) => graph.mapNodes((_, node) => (node.name ? [node.text] : [])).flat();

/** Such as `a -po-> b`, with `=` in place of `-` on the cycle. */
function edgesOf({ graph }) {
  const spelt = graph.mapEdges((_, { label, note, onCycle }, from, to) => {
    const line = onCycle ? "=" : "-";
    const source = from === "initial" ? "." : nameOf(graph, from);
    return `${source} ${line}${label}${line}> ${nameOf(graph, to)}${note ? ` ${note}` : ""}`;
  });
  return spelt.sort();
}

const pictureOf = (cores, ending, declarations = "", options = {}) =>
  draw(parse(testText(cores, ending, declarations)), options)[0];

test("a forbidden outcome shows its cycle, with the clause on each edge", () => {
  const [picture] = draw(example("mp+stlr+ldapur.litmus"));
  expect(picture.verdict).toBe("forbidden");
  expect(eventsOf(picture)).toEqual(["a: W data=1", "b: W flag=1 [rel]", "c: R flag=1 [acq-pc]", "d: R data=0"]);
  expect(edgesOf(picture)).toEqual([
    ". -rf-> d",
    "a =po=> b release (bob)",
    "b =rf=> c obs",
    "c =po=> d acquire-pc (bob)",
    "d =fr=> a obs",
  ]);
});

test("an allowed outcome shows the pairs that are left unordered", () => {
  const [picture] = draw(example("sb+stlr-ldapurs.litmus"));
  expect(picture.verdict).toBe("allowed");
  expect(edgesOf(picture).filter((edge) => edge.includes("po"))).toEqual([
    "a -po-> b unordered",
    "c -po-> d unordered",
  ]);
});

test("a barrier between accesses is an edge, and any other is an event", () => {
  const picture = pictureOf([["DMB LD", "LDR W4,[X1]", "DMB SY", "ISB", "LDR W5,[X3]"]], "exists (0:X4=0)");
  expect(eventsOf(picture)).toEqual(["a: F [dmb.ld]", "b: R x=0", "e: R y=0"]);
  expect(edgesOf(picture)).toContain("b -dmb.sy, isb-> e");
});

test("a marked edge names only the barriers that its clause uses", () => {
  const writer = (last) => ["MOV W2,#1", "STR W2,[X1]", "DMB LD", "LDR W9,[X1]", ...last];
  const marked = (last) =>
    edgesOf(pictureOf([writer(last), ["LDAR W4,[X3]", "LDR W5,[X1]"]], "exists (1:X4=1 /\\ 1:X5=0)")).filter((edge) =>
      edge.startsWith("a ="),
    );
  expect(marked(["STLR W2,[X3]"])).toEqual(["a =po=> d release (bob)"]);
  expect(marked(["DMB ST", "STR W2,[X3]"])).toEqual(["a =dmb.st=> e store-barrier (bob)"]);
});

test("an atomic that is split into parts has one rmw edge, and one dependency on it", () => {
  const code = ["LDADD W2,W4,[X1]", "STP W4,W4,[X3]", "LDRB W5,[X1,#1]"];
  const edges = edgesOf(pictureOf([code], "exists (true)", "int y[2];"));
  expect(edges.filter((edge) => /rmw|data/.test(edge))).toEqual(["a,b,c,d,e,f -data-> g,h", "c -rmw ×3-> d"]);
});

test("co, fr and ctrl keep only the edges from which the rest follow", () => {
  const writer = [1, 2, 3].flatMap((n) => [`MOV W2,#${n}`, "STR W2,[X1]"]);
  const reader = ["LDR W4,[X1]", "CBNZ W4,L", "L:", "LDR W5,[X3]", "LDR W6,[X3]"];
  const edges = edgesOf(pictureOf([writer, reader], "exists (1:X4=0)"));
  expect(edges.filter((edge) => /co|fr|ctrl/.test(edge))).toEqual([
    "a -co-> b",
    "b -co-> c",
    "d -ctrl-> e",
    "d -fr-> a",
  ]);
});

test("the parts of one instruction are grouped", () => {
  const { graph } = draw(example("mp+stilp+ldiapp.litmus"))[0];
  const instructions = graph.filterNodes((_, { kind }) => kind === "instruction");
  expect(instructions.map((key) => nameOf(graph, key))).toEqual(["a,b", "c,d"]);
});

test("lanes that all do the same share an edge and a row, and a lane that differs does not", () => {
  const store = ["ST4 {V0.4S,V1.4S,V2.4S,V3.4S},[X1]"];
  const whole = pictureOf([[...store, "LD1 {V0.4S,V1.4S,V2.4S,V3.4S},[X1]"]], "exists (true)", "int x[16];");
  expect(eventsOf(whole).slice(0, 3)).toEqual(["a: W x[0]=0", "b–o: 14 × W x", "p: W x[15]=0"]);
  expect(whole.graph.mapEdges((_, { label }) => label).sort()).toEqual(["po", "rf ×16"]);
  const patched = [...store, "STR W2,[X1,#20]", "LD1 {V0.4S,V1.4S,V2.4S,V3.4S},[X1]"];
  const labels = pictureOf([patched], "exists (true)", "int x[16];").graph.mapEdges((_, { label }) => label);
  expect(labels.filter((label) => label.startsWith("rf"))).toEqual(Array(16).fill("rf"));
});

test("show adds relations and sets, from the user and from the model", () => {
  const text = "let far = po & (W * W)\nlet back = po^-1\nshow back\nacyclic po | rf as order";
  const model = compileModel({ name: "own.cat", text });
  const [picture] = draw(example("mp.litmus"), { model, show: ["far", "R"] });
  expect(edgesOf(picture).join("\n")).toMatch(/a -po, far-> b.*\nb -back-> a/);
  expect(eventsOf(picture)).toContain("c: R flag=1 [R]");
  expect(() => draw(example("mp.litmus"), { show: ["bobb"] })).toThrow("has no relation bobb; did you mean bob?");
});

test("an outcome that nothing gives is not passed off as the execution drawn", () => {
  const subject = example("mp.litmus");
  const [{ verdict, caption }] = draw(subject, { outcome: parseProposition("1:X0=7", subject) });
  expect(verdict).toBe("forbidden");
  expect(caption[1]).toMatch(/^No candidate execution gives this outcome.* It ends with 1:X0=[01]\.$/);
});

test("a search that was cut short never says forbidden", () => {
  const loop = ["L:", "ADD W5,W5,#1", "STR W5,[X3]", "LDR W4,[X1]", "CBZ W4,L"];
  const { verdict, caption } = pictureOf([loop, ["MOV W2,#1", "STR W2,[X1]"]], "exists (0:X5=9)");
  expect(verdict).toBe("unknown");
  expect(caption.join(" ")).toMatch(/^Not found.*incomplete/);
});

test("a picture with too many edges is refused", () => {
  const options = { show: ["ext"], limits: { events: 8 } };
  expect(() => draw(example("mp.litmus"), options)).toThrow("the picture has more than 8 edges");
});

test("an index always means an element, and bytes are called bytes", () => {
  const code = ["STRH W2,[X1]", "LDRB W4,[X1,#1]", "LDRH W5,[X1,#6]", "STR X2,[X1,#8]", "LDR W6,[X3,#4]"];
  expect(eventsOf(pictureOf([code], "exists (true)", "uint16_t x[8]; uint64_t y;"))).toEqual([
    "a: W x[0].byte(0)=0",
    "b: W x[0].byte(1)=0",
    "c: R x[0].byte(1)=0",
    "d: R x[3]=0",
    "e: W x[4..7]=0",
    "f: R y.bytes(4..7)=0",
  ]);
  expect(eventsOf(pictureOf([["LDR W4,[X1]"]], "exists (true)", "int x[2];"))).toEqual(["a: R x[0]=0"]);
});

test("no event has the name of a location", () => {
  const text = "AArch64 t\n{ p=c; d=0; 0:X1=a; 0:X3=p; }\nP0;\nSTR W0,[X1];\nLDR X2,[X3];\nexists (a=0 /\\ d=0)";
  expect(eventsOf(draw(parse(text))[0])).toEqual(["b: W a=0", "e: R p=c"]);
});

test("an ordered pair that is seen half done has no arrow against its own order", () => {
  const cores = [["MOV X2,#1", "STILP X2,X2,[X1]"], ["LDIAPP X4,X5,[X1]"]];
  const edges = edgesOf(pictureOf(cores, "exists (1:X4=1 /\\ 1:X5=0)", "uint64_t x[2];"));
  expect(edges.filter((edge) => /^[ab] .*> [ab]\b/.test(edge))).toEqual(["a -iico_order-> b not atomic"]);
});

test("a caption has the signs of logic", () => {
  const { caption } = pictureOf([["LDR W4,[X1]"]], "exists (0:X4=0 /\\ (x=0 \\/ not (y=1)))");
  expect(caption[0]).toBe("Allowed under arm: 0:X4=0 ∧ ([x]=0 ∨ ¬([y]=1))");
});

describe("a long execution", () => {
  const lock = (options = {}) => draw(example("spinlock.litmus"), options)[0];
  const asides = ({ graph }, kind) => graph.filterEdges((_, edge) => edge.kind === kind && !edge.onCycle);

  test("shows its cycle, dims the rest, and says that co and fr are left out", () => {
    const picture = lock();
    expect([...asides(picture, "co"), ...asides(picture, "fr")]).toEqual([]);
    expect(picture.graph.everyEdge((_, { onCycle, faint }) => onCycle === !faint)).toBe(true);
    expect(picture.caption[1]).toMatch(/Some co and fr edges are left out\.$/);
  });

  test("is drawn whole on request, or with one relation whole", () => {
    const whole = lock({ allEdges: true });
    expect(asides(whole, "co")).toHaveLength(4);
    expect(whole.graph.someEdge((_, { faint }) => faint)).toBe(false);
    expect(whole.caption[1]).not.toContain("left out");
    expect(asides(lock({ show: ["co"] }), "co")).toHaveLength(4);
  });
});

test("a hidden relation loses its edges, and its name on those that it shares", () => {
  const labels = (hide) => draw(example("spinlock.litmus"), { hide })[0].graph.mapEdges((_, { label }) => label);
  expect(labels([])).toEqual(expect.arrayContaining(["rmw, ctrl", "rf", "data"]));
  expect([...new Set(labels(["ctrl", "rf", "data"]))].sort()).toEqual(["fr", "po", "rmw"]);
  expect(() => labels(["ctrll"])).toThrow(
    "no edge of a picture is named ctrll, so it cannot be hidden; did you mean ctrl?",
  );
});

test("cores keep their order unless the user gives one, or another spares detours", () => {
  const columns = (name, options = {}) => threadsOf(draw(example(name), options)[0].graph).map(({ core }) => core);
  expect(columns("wrc+stlr+ldapr.litmus")).toEqual([0, 1, 2]);
  expect(columns("wrc+stlr+ldapr.litmus", { cores: [2] })).toEqual([2, 0, 1]);
  expect(columns("iriw+ldaprs.litmus")).toEqual([2, 0, 1, 3]);
  expect(() => columns("mp.litmus", { cores: [0, 2] })).toThrow("names P2, which the test lacks");
  expect(() => columns("mp.litmus", { cores: [1, 1] })).toThrow("names P1 twice");
});

test("a data race is marked", () => {
  const [picture] = draw(parse("C race\n{}\nP0 (int* x) { *x = 1; }\nP1 (int* x) { int r = *x; }\nexists (1:r=0)"));
  expect(picture.verdict).toBe("undefined");
  expect(edgesOf(picture).join()).toMatch(/[ab] =data-race=> [ab]/);
});

test("in random tests each edge is in the relations that it names, and the marked cycle closes", () => {
  const anything = compileModel({ name: "anything.cat", text: "acyclic po | rf" });
  let cycles = 0;
  fc.assert(
    fc.property(randomTests({ longest: 2, most: 2 }), fc.nat(), (text, pick) => {
      const subject = parse(text);
      const { places, states } = run(subject, { model: anything });
      if (states.length === 0) return;
      const equations = states[pick % states.length].values.map((value, i) => `${places[i]}=${showValue(value)}`);
      const explanation = explain(subject, { outcome: parseProposition(equations.join(" /\\ "), subject) });
      const { witness, groups, model } = explanation;
      const execution = witness?.execution ?? groups[0]?.execution;
      if (execution === undefined) return;
      const [{ graph }] = illustrate(explanation);
      const names = eventNames(execution);
      const originOf = (event) => ["core", "step"].map((field) => execution.events[event].origin?.[field]).join();
      graph.forEachEdge((key, { relations }, source, target) => {
        const [from, to] = [source, target].map((end) => (end === "initial" ? "init" : nameOf(graph, end)).split(","));
        for (const relation of relations.filter((name) => model.definitions.has(name))) {
          const pairs = execution.edges(model.definitions.get(relation));
          const [starts, ends] = [
            pairs.filter(([a]) => from.includes(names[a])),
            pairs.filter(([, b]) => to.includes(names[b])),
          ];
          // The bundle of a split atomic goes from the read of its last bytes to the write of its first.
          const isBundle = describeEdge(graph, key).startsWith("rmw ×");
          const isThere = starts.some((start) =>
            ends.some((end) => start === end || (isBundle && originOf(start[0]) === originOf(end[1]))),
          );
          expect(isThere, describeEdge(graph, key)).toBe(true);
        }
      });
      if (groups[0]?.shape !== "cycle") return;
      const marked = graph.filterEdges((_, { onCycle }) => onCycle);
      expect(marked.length).toBeGreaterThan(1);
      expect(marked.map((key) => graph.source(key)).sort()).toEqual(marked.map((key) => graph.target(key)).sort());
      cycles++;
    }),
    { seed: 11, numRuns: 150 },
  );
  expect(cycles).toBeGreaterThan(5);
});
