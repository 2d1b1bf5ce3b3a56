import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { parse } from "../../litmus/parse.js";
import { illustrate } from "../../viz/draw/draw.js";
import { textWidth } from "../../viz/draw/font.js";
import { explain } from "../../viz/explain/explain.js";
import { ROOT } from "../command.js";

export const draw = (test, options = {}) => illustrate(explain(test, options), options);

export const EXAMPLES = readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".litmus"));

export const example = (name) => parse(readFileSync(join(ROOT, "examples", name), "utf8"), { name });

/** Everything that markup, DOT or TeX gives a meaning to, and other scripts. */
export const AWKWARD = String.raw`<b a="1">&amp;'_%#$^~{\input}\N]]>--|é Ωж 漢字`;

/** MP, with the awkward text as its name, its model's name and an instruction. */
export function awkwardPicture() {
  const [picture] = draw({ ...example("mp+stlr+ldapur.litmus"), name: AWKWARD });
  const { graph } = picture;
  graph.mergeNodeAttributes(
    graph.findNode((_, node) => node.kind === "instruction"),
    { text: AWKWARD.slice(0, 36) },
  );
  graph.mergeEdgeAttributes(graph.edges()[0], { clause: AWKWARD });
  return picture;
}

/** Every element, in order. It throws unless the text is well-formed XML. */
export function elementsOf(xml) {
  const elements = [];
  const open = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ name, attributes }) => {
    const values = Object.fromEntries(Object.values(attributes).map((each) => [each.name, each.value]));
    const element = { ...values, name, classes: values.class?.split(" ") ?? [], text: "", parent: open.at(-1) };
    elements.push(element);
    open.push(element);
  });
  parser.on("text", (text) => {
    if (open.length > 0) open.at(-1).text += text;
  });
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return elements;
}

const numbersIn = (text) => text.match(/-?[\d.]+/g).map(Number);

function boxOf(element) {
  const [x, y] = [Number(element.x), Number(element.y)];
  if (element.name === "rect") return [x, y, x + Number(element.width), y + Number(element.height)];
  const size = Number(element["font-size"]);
  const face = element["font-family"] ? "mono" : element["font-weight"] ? "bold" : "regular";
  const half = textWidth(element.text, { face, size }) / 2;
  return [x - half, y - 0.78 * size, x + half, y + 0.22 * size];
}

/** Points along a path, at most 2 pixels apart. */
function pointsOn(path) {
  const points = [];
  for (const command of path.match(/[MLQ][^MLQ]+/g)) {
    const numbers = numbersIn(command);
    const end = numbers.slice(-2);
    const start = points.at(-1) ?? end;
    const control = command[0] === "Q" ? numbers : end;
    const steps = 1 + Math.ceil(Math.hypot(end[0] - start[0], end[1] - start[1]));
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      points.push([0, 1].map((i) => (1 - t) ** 2 * start[i] + 2 * t * (1 - t) * control[i] + t ** 2 * end[i]));
    }
  }
  return points;
}

const SLACK = 0.2;
const meet = (a, b) => a[0] + SLACK < b[2] && b[0] + SLACK < a[2] && a[1] + SLACK < b[3] && b[1] + SLACK < a[3];
const holds = (outer, inner) => [0, 1].every((i) => outer[i] <= inner[i] && inner[i + 2] <= outer[i + 2]);

/** Measures the SVG itself, so that it shares nothing with the layout but the widths of characters. */
export function flawsIn(svg) {
  const elements = elementsOf(svg);
  const [left, top, width, height] = numbersIn(elements[0].viewBox);
  const page = [left, top, left + width, top + height];
  const shapes = (name) => elements.filter((each) => each.name === name).map((each) => ({ ...each, box: boxOf(each) }));
  const texts = shapes("text");
  const events = shapes("rect").filter(({ parent }) => parent.classes.includes("event"));
  const solids = [...events, ...texts.filter(({ parent }) => parent.classes.includes("instruction"))];
  const flaws = [];
  for (const [i, { box, text, parent }] of texts.entries()) {
    if (!holds(page, box)) flaws.push(`${text} is cut off`);
    for (const other of texts.slice(0, i)) if (meet(box, other.box)) flaws.push(`${text} overlaps ${other.text}`);
    for (const event of events) {
      const isWrong = event.parent === parent ? !holds(event.box, box) : meet(event.box, box);
      if (isWrong) flaws.push(`${text} overlaps the outline of ${event.parent["data-event"]}`);
    }
  }
  for (const { d, parent } of elements.filter(({ classes }) => classes.includes("line"))) {
    const head = numbersIn(elements.find((each) => each.parent === parent && each.name === "polygon").points);
    const dots = [...pointsOn(d), head.slice(0, 2)].map(([x, y]) => [x, y, x, y]);
    const name = `${parent["data-relation"]} to ${parent["data-to"]}`;
    if (!dots.every((dot) => holds(page, dot))) flaws.push(`${name} is cut off`);
    if (solids.some(({ box }) => dots.some((dot) => meet(box, dot)))) flaws.push(`${name} passes through an event`);
  }
  return flaws;
}
