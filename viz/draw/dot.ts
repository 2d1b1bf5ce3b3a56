import { drawable } from "./font.js";
import {
  type EventGraph,
  eventNode,
  type InstructionNode,
  type Picture,
  type PictureStyle,
  type Thread,
  threadsOf,
} from "./picture.js";
import { CARD_FILL, paintOf, strokeOf } from "./theme.js";

type Attributes = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

/** Graphviz reads both backslash sequences and HTML entities in a label. */
function quote(lines: readonly string[]): string {
  const escaped = lines.map((line) => drawable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"));
  return `"${escaped.join("\\n")}"`;
}

function list(attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `[${given.map(([name, value]) => `${name}=${quote([value].flat().map(String))}`).join(", ")}]`;
}

function cluster(name: string, attributes: Attributes, statements: readonly string[]): string[] {
  const body = [`graph ${list(attributes)};`, ...statements].map((statement) => `  ${statement}`);
  return [`subgraph cluster_${name} {`, ...body, "}"];
}

function instructionStatements(graph: EventGraph, key: string, { events, text }: InstructionNode): string[] {
  const nodes = events.map((event) => {
    const node = eventNode(graph, event);
    const { fill, outline, width } = paintOf(node.onCycle);
    const label = events.length === 1 && text !== "" ? [node.text, text] : node.text;
    return `${event} ${list({ label, fillcolor: fill, color: outline, penwidth: width })};`;
  });
  if (events.length === 1) return nodes;
  return cluster(key, { label: text, labelloc: "b", style: "rounded,filled", fillcolor: CARD_FILL }, nodes);
}

/** Invisible edges hold a core's events in a column; no other edge moves a node up or down. */
function threadStatements(graph: EventGraph, { heading, instructions }: Thread, index: number): string[] {
  const events = instructions.flatMap(([, node]) => node.events);
  const spine = events.length > 1 ? [`${events.join(" -> ")} ${list({ style: "invis", weight: 100 })};`] : [];
  const nodes = instructions.flatMap(([key, node]) => instructionStatements(graph, key, node));
  return cluster(`column${index}`, { label: heading, labelloc: "t", peripheries: 0 }, [...nodes, ...spine]);
}

function edgeStatements(graph: EventGraph, key: string, index: number): string[] {
  const edge = graph.getEdgeAttributes(key);
  const { colour, width, dashes, hollowHead } = strokeOf(edge);
  const [source, target] = graph.extremities(key);
  const [from, to] = [source, target].map((end) => graph.getNodeAttributes(end));
  const dot = `initial${index}`;
  const tail = from.kind === "instruction" ? from.events.at(-1) : from.kind === "initial" ? dot : source;
  const head = to.kind === "instruction" ? to.events[0] : target;
  const attributes = list({
    label: edge.note === undefined ? edge.label : [edge.label, edge.note],
    tooltip: edge.clause,
    color: colour,
    fontcolor: colour,
    penwidth: edge.onCycle ? width + 1.5 : width,
    style: dashes.length === 0 ? undefined : edge.kind === "fr" ? "dotted" : "dashed",
    arrowhead: hollowHead ? "empty" : edge.kind === "co" ? "vee" : undefined,
    ltail: from.kind === "instruction" ? `cluster_${source}` : undefined,
    lhead: to.kind === "instruction" ? `cluster_${target}` : undefined,
    constraint: false,
  });
  const arrow = `${tail} -> ${head} ${attributes};`;
  if (from.kind !== "initial") return [arrow];
  return [
    `${dot} ${list({ shape: "point", width: 0.06, height: 0.06, color: colour, fillcolor: colour })};`,
    `{ rank=same; ${dot}; ${head}; }`,
    arrow,
  ];
}

/** The graph alone, for Graphviz to lay out in its own way. */
export function toDot({ title, caption, graph }: Picture, style: PictureStyle = {}): string {
  const font = { fontname: "Helvetica", fontsize: 11 };
  const label = style.caption === false ? undefined : [title, ...caption];
  const statements = [
    `graph ${list({ ...font, label, compound: true, newrank: true, nodesep: 0.4, ranksep: 0.4 })};`,
    `node ${list({ ...font, shape: "box", style: "rounded,filled", height: 0.3 })};`,
    `edge ${list({ ...font, fontsize: 10, arrowsize: 0.7 })};`,
    ...threadsOf(graph).flatMap((thread, index) => threadStatements(graph, thread, index)),
    ...graph.edges().flatMap((key, index) => edgeStatements(graph, key, index)),
  ];
  return `digraph execution {\n${statements.map((statement) => `  ${statement}\n`).join("")}}\n`;
}
