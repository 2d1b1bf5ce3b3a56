import type { MultiDirectedGraph } from "graphology";
import type { Position } from "../../litmus/diagnostic.js";

/** An event, or a run of one instruction's lanes that no edge singles out. */
export interface EventNode {
  readonly kind: "read" | "write" | "fence" | "fault";
  /** The letter that explanations know it by. */
  readonly name: string;
  /** Such as `b: W y=1 [rel]`. */
  readonly text: string;
  readonly onCycle: boolean;
}

/** An edge ends at one of these when it stands for edges to several of the instruction's events. */
export interface InstructionNode {
  readonly kind: "instruction";
  /** The core and the position are absent from an initial write. */
  readonly core?: number;
  readonly position?: Position;
  readonly text: string;
  /** The keys of its event nodes. */
  readonly events: readonly string[];
}

/** The source of every `rf` edge from an initial write that is not drawn. */
interface InitialNode {
  readonly kind: "initial";
}

export const INITIAL_STATE = "initial";

/** Each kind has its own colour and line style. */
export type EdgeKind = "po" | "barrier" | "dependency" | "rmw" | "rf" | "co" | "fr" | "other";

export interface PictureEdge {
  readonly kind: EdgeKind;
  /** All the relations that the edge stands for. */
  readonly relations: readonly string[];
  readonly label: string;
  /** A second line: the clause that orders the two events, or that none does. */
  readonly note?: string;
  /** The model's names that lead to the clause, outermost first. */
  readonly clause?: string;
  readonly onCycle: boolean;
  /** True if it is beside the point in a long execution, and so is drawn in a pale colour. */
  readonly faint?: boolean;
}

interface GraphAttributes {
  /** True if the checks of tags that no core stores are not drawn. */
  readonly omitsChecks?: boolean;
  /** The cores from left to right. Any others follow in their own order. */
  readonly cores?: readonly number[];
  /** Those of `co` and `fr` that have edges which are not drawn, because the execution is long. */
  readonly thinned?: readonly string[];
}

type PictureNode = EventNode | InstructionNode | InitialNode;

/** Instructions are listed core by core, in program order. */
export type EventGraph = MultiDirectedGraph<PictureNode, PictureEdge, GraphAttributes>;

export interface Picture {
  /** The test's name. */
  readonly title: string;
  /** What the model says of the outcome. `undefined`: there is a data race. `unknown`: the search was cut short. */
  readonly verdict: "allowed" | "forbidden" | "undefined" | "unknown";
  /** The outcome that it shows, as a condition. */
  readonly outcome: string;
  /** Sentences that give the verdict and its grounds. */
  readonly caption: readonly string[];
  readonly graph: EventGraph;
}

export interface PictureStyle {
  /** False leaves out the title and the caption, for a figure that has its own. */
  readonly caption?: boolean;
}

/** What to leave out of a picture, and how to arrange the rest. */
export interface PictureView {
  /** Relations that are not to be drawn, such as `co`. */
  readonly hide?: readonly string[];
  /** The cores from left to right. By default their own order, unless another spares the edges long detours. */
  readonly cores?: readonly number[];
  /** Draw every edge at full strength, however long the execution. */
  readonly allEdges?: boolean;
}

export function eventNode(graph: EventGraph, key: string): EventNode {
  return graph.getNodeAttributes(key) as EventNode;
}

export interface DrawnCore {
  /** Absent from the column of initial writes, which comes first. */
  readonly core?: number;
  readonly heading: string;
  readonly instructions: [key: string, node: InstructionNode][];
}

/** One for each column of the picture. */
export function threadsOf(graph: EventGraph): DrawnCore[] {
  const threads = new Map<number | undefined, DrawnCore>();
  graph.forEachNode((key, node) => {
    if (node.kind !== "instruction") return;
    const heading = node.core === undefined ? "Initial state" : `P${node.core}`;
    const thread = threads.get(node.core) ?? { core: node.core, heading, instructions: [] };
    thread.instructions.push([key, node]);
    threads.set(node.core, thread);
  });
  const order = new Set([undefined, ...(graph.getAttribute("cores") ?? []), ...threads.keys()]);
  return [...order].flatMap((core) => threads.get(core) ?? []);
}

/** What to call the end of an edge in words. */
export function nameOf(graph: EventGraph, key: string): string {
  const node = graph.getNodeAttributes(key);
  if (node.kind === "initial") return "the initial state";
  if (node.kind !== "instruction") return node.name;
  return node.events.map((event) => eventNode(graph, event).name).join(",");
}

export function describeEdge(graph: EventGraph, key: string): string {
  const { label, note, clause } = graph.getEdgeAttributes(key);
  const [from, to] = graph.extremities(key).map((end) => nameOf(graph, end));
  const reason = clause ?? note;
  return `${label} from ${from} to ${to}${reason === undefined ? "" : ` (${reason})`}`;
}

/** The whole picture in words, for a reader who cannot see it. */
export function describePicture({ caption, graph }: Picture): string {
  const threads = threadsOf(graph).map(({ heading, instructions }) => {
    const events = instructions.flatMap(([, node]) => node.events.map((key) => eventNode(graph, key).text));
    return `${heading} has ${events.join("; ")}.`;
  });
  const edges = graph.mapEdges((key) => describeEdge(graph, key));
  return [...caption, ...threads, ...(edges.length > 0 ? [`Edges: ${edges.join("; ")}.`] : [])].join(" ");
}
