import { DirectedGraph } from "graphology";
import { bidirectional } from "graphology-shortest-path/unweighted.js";
import type { Execution } from "../../executor/execution.js";
import { infixTerm } from "../../model/cat/operators.js";
import type { Axiom } from "../../model/model.js";
import type { CycleEdge } from "./explanation.js";
import { BASE } from "./relations.js";

const { po, rf, co, fr, sameInstruction } = BASE;
const BETWEEN_INSTRUCTIONS = infixTerm("\\", [infixTerm("|", [po, rf, co, fr]), sameInstruction]);

/** Holds of the executions that come of running whole instructions one at a time. */
export const INTERLEAVING: Axiom = {
  name: "interleaving",
  check: "acyclic",
  negated: false,
  role: "require",
  term: infixTerm(";", [BETWEEN_INSTRUCTIONS, sameInstruction]),
  file: "",
  position: { line: 1, column: 1 },
};

/** For each edge of `rf`, `co` or `fr` that lies on a cycle of instructions, the shortest such cycle. */
export function instructionCycles(execution: Execution): CycleEdge[][] {
  const { events } = execution;
  const graph = new DirectedGraph<Record<string, never>, CycleEdge>();
  // Of two edges between the same instructions the earlier kind is kept, which is the plainer.
  for (const kind of ["po", "rf", "co", "fr"] as const) {
    for (const [from, to] of execution.edges(BASE[kind])) {
      const [first, second] = [events[from], events[to]];
      if (!first.origin || !second.origin || !first.access || !second.access) continue;
      const [source, target] = [first.origin, second.origin].map(({ core, step }) => `${core} ${step}`);
      if (source === target) continue;
      graph.mergeNode(source);
      graph.mergeNode(target);
      if (!graph.hasEdge(source, target)) graph.addEdge(source, target, { from, to, kind });
    }
  }
  return graph
    .filterEdges((_, { kind }) => kind !== "po")
    .flatMap((edge) => {
      const nodes = bidirectional(graph, graph.target(edge), graph.source(edge));
      if (!nodes) return [];
      const hops = nodes.map((node, i) => graph.getEdgeAttributes(node, nodes[(i + 1) % nodes.length]));
      return [fromFirstEvent(joinUp(execution, hops))];
    });
}

/** Makes each edge start at the event where the last ended, as a hop between instructions need not. */
function joinUp({ events }: Execution, hops: readonly CycleEdge[]): CycleEdge[] {
  const joined = hops.map((hop, i) => {
    if (hop.kind !== "po") return hop;
    return { ...hop, from: hops[(i + hops.length - 1) % hops.length].to, to: hops[(i + 1) % hops.length].from };
  });
  return joined.flatMap((hop, i): CycleEdge[] => {
    const { from: next } = joined[(i + 1) % joined.length];
    if (hop.to === next) return [hop];
    const isOneAccess = events[hop.to].origin?.access === events[next].origin?.access;
    return [hop, { from: hop.to, to: next, kind: isOneAccess ? "same-access" : "same-instruction" }];
  });
}

function fromFirstEvent(cycle: readonly CycleEdge[]): CycleEdge[] {
  const first = cycle.reduce((best, { from }, i) => (from < cycle[best].from ? i : best), 0);
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}
