import { expect, test } from "vitest";
import { parse, parseProposition } from "../../litmus/parse.js";
import { toSvg } from "../../viz/draw/svg.js";
import { explain } from "../../viz/explain/explain.js";
import { renderExplanation } from "../../viz/explain/text.js";
import { TAG_ORDERINGS, taggedText } from "../model/tag-orderings.js";
import { draw, elementsOf, example } from "./svg.js";

const MISSED = example("use-after-free.litmus");
const CAUGHT = example("use-after-free+dmb.litmus");
const asking = (outcome: string) => ({ outcome: parseProposition(outcome, MISSED) });

const eventsOf = ({ graph }) => graph.mapNodes((_, node) => (node.name ? [node.text] : [])).flat();

test("a missed use after free is blamed on the check, with the barriers that would hold it back", () => {
  const text = renderExplanation(explain(MISSED));
  expect(text).toContain("the plain load f is not ordered before the later tag check g");
  expect(text).toContain("with DMB LD between them");
  expect(text).not.toContain("if g were");
});

test("the cycle that catches it runs through the check", () => {
  const explanation = explain(CAUGHT);
  const labels = explanation.groups[0].edges.map(({ label }) => label);
  expect(labels).toEqual(["store-barrier", "reads-from", "load-barrier", "from-read"]);
  expect(renderExplanation(explanation)).toContain("tag check that reads tag(x)=:green, from the initial state");
});

test("a fault is an event of its instruction", () => {
  const options = asking("fault(P1,x)");
  expect(renderExplanation(explain(MISSED, options))).toMatch(/P1 h: LDR W2,\[X1\] +tag-check fault/);
  expect(eventsOf(draw(MISSED, options)[0]).slice(-2)).toEqual(["g: R tag(x)=:red [check]", "h: Tag fault [sync]"]);
});

test("an impossible colour is named", () => {
  expect(renderExplanation(explain(MISSED, asking("tag(x)=:blue")))).toMatch(/:blue.* never written to tag\(x\)/);
});

test("checks of tags that no core stores are drawn only on request, and the caption says so", () => {
  const checks = (picture) => eventsOf(picture).filter((text) => text.includes("[check]"));
  const [[brief], [whole]] = [draw(MISSED), draw(MISSED, { allEdges: true })];
  expect([checks(brief).length, checks(whole).length]).toEqual([1, 3]);
  expect([brief, whole].map((picture) => toSvg(picture).includes("are left out"))).toEqual([true, false]);
});

test.each(TAG_ORDERINGS.filter(({ clause }) => clause))("$cores.0, with $variants, is put down to $clause", (row) => {
  const parsed = parse(taggedText(row));
  expect(renderExplanation(explain(parsed))).toContain(row.clause);
  expect(elementsOf(toSvg(draw(parsed)[0])).some(({ classes }) => classes.includes("cycle"))).toBe(true);
});
