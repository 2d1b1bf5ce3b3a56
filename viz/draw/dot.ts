import { drawable } from "./font.js";
import {
  type DrawnCore,
  type EventGraph,
  eventNode,
  INITIAL_STATE,
  type InstructionNode,
  type Picture,
  type PictureStyle,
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

function instructionStatements(
  graph: EventGraph,
  key: string,
  { events, text }: InstructionNode,
  column: number,
): string[] {
  const nodes = events.map((event) => {
    const node = eventNode(graph, event);
    const { fill, outline, width } = paintOf(node.onCycle);
    const label = events.length === 1 && text !== "" ? [node.text, text] : node.text;
    return `${event} ${list({ label, group: column, fillcolor: fill, color: outline, penwidth: width })};`;
  });
  if (events.length === 1) return nodes;
  return cluster(key, { label: text, labelloc: "b", style: "rounded,filled", fillcolor: CARD_FILL }, nodes);
}

const INVISIBLE = list({ style: "invis", weight: 100 });

/** Whether the edge goes from one event to the next one down, and so can hold them in their column. */
function isUpright(graph: EventGraph, threads: readonly DrawnCore[], key: string): boolean {
  const [tail, head] = endsOf(graph, key);
  return threads.map(eventsOf).some((events) => events.includes(tail) && events[events.indexOf(tail) + 1] === head);
}

function eventsOf({ instructions }: DrawnCore): string[] {
  return instructions.flatMap(([, node]) => node.events);
}

/** An edge of a whole instruction is tied to its nearest event, and clipped to its cluster. */
function endsOf(graph: EventGraph, key: string): string[] {
  return graph.extremities(key).map((end, i) => {
    const node = graph.getNodeAttributes(end);
    return node.kind === "instruction" ? node.events[i === 0 ? node.events.length - 1 : 0] : end;
  });
}

function threadStatements(graph: EventGraph, thread: DrawnCore, column: number, held: ReadonlySet<string>): string[] {
  const stack = [`column${column}`, ...eventsOf(thread)];
  const pairs = stack.slice(1).map((key, i) => `${stack[i]} -> ${key}`);
  return [
    `${stack[0]} ${list({ label: thread.heading, group: column, shape: "plaintext", style: "" })};`,
    ...thread.instructions.flatMap(([key, node]) => instructionStatements(graph, key, node, column)),
    ...pairs.filter((pair) => !held.has(pair)).map((pair) => `${pair} ${INVISIBLE};`),
  ];
}

function edgeStatement(graph: EventGraph, key: string, holdsColumn: boolean): string {
  const edge = graph.getEdgeAttributes(key);
  const { colour, width, dashes, hollowHead } = strokeOf(edge);
  const [ltail, lhead] = graph
    .extremities(key)
    .map((end) => (graph.getNodeAttributes(end).kind === "instruction" ? `cluster_${end}` : undefined));
  const attributes = list({
    label: (edge.note === undefined ? [edge.label] : [edge.label, edge.note]).map((line) => `  ${line}  `),
    tooltip: edge.clause,
    color: colour,
    fontcolor: colour,
    penwidth: edge.onCycle ? width + 1 : width,
    style: dashes.length === 0 ? undefined : edge.kind === "fr" ? "dotted" : "dashed",
    arrowhead: hollowHead ? "empty" : edge.kind === "co" ? "vee" : undefined,
    ltail,
    lhead,
    ...(holdsColumn ? { weight: 100 } : { constraint: false }),
  });
  return `${endsOf(graph, key).join(" -> ")} ${attributes};`;
}

/** The graph alone, for Graphviz to lay out in its own way. It has no good place for arrows from the initial state. */
export function toDot({ title, caption, graph }: Picture, style: PictureStyle = {}): string {
  const font = { fontname: "Helvetica", fontsize: 11 };
  const label = style.caption === false ? undefined : [title, ...caption];
  const threads = threadsOf(graph);
  const edges = graph.filterEdges((_key, _edge, source) => source !== INITIAL_STATE);
  const uprights = new Set(edges.filter((key) => isUpright(graph, threads, key)));
  const held = new Set([...uprights].map((key) => endsOf(graph, key).join(" -> ")));
  const headings = threads.map((_, column) => `column${column}`).join(" -> ");
  const statements = [
    `graph ${list({ ...font, label, compound: true, newrank: true, nodesep: 0.5, ranksep: 0.4 })};`,
    `node ${list({ ...font, shape: "box", style: "rounded,filled", height: 0.3 })};`,
    `edge ${list({ ...font, fontsize: 10, arrowsize: 0.7 })};`,
    ...threads.flatMap((thread, column) => threadStatements(graph, thread, column, held)),
    ...(threads.length > 1 ? [`{ rank=same; ${headings} ${list({ style: "invis" })}; }`] : []),
    ...edges.map((key) => edgeStatement(graph, key, uprights.has(key))),
  ];
  return `digraph execution {\n${statements.map((statement) => `  ${statement}\n`).join("")}}\n`;
}
