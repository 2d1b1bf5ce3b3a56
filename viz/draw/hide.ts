import type { EventGraph } from "./picture.js";

/** The relations that pictures draw without being asked, apart from barriers. */
export const USUAL_RELATIONS: readonly string[] = [
  ...["po", "po-loc", "rf", "co", "fr", "rmw", "amo", "iico_order", "sm", "same-instance"],
  ...["addr", "data", "ctrl"].flatMap((name) => [name, `pick-${name}`]),
];

/** An edge that stands for several relations stays while one of them is on. */
export function isSwitchedOff(relations: readonly string[], hidden: readonly string[]): boolean {
  return relations.every((name) => hidden.includes(name));
}

/** Takes the relations' names off the edges, and drops each edge that then stands for nothing. */
export function hideRelations(graph: EventGraph, hidden: readonly string[]): void {
  const isKept = (name: string): boolean => !hidden.includes(name);
  for (const key of graph.filterEdges((_, { relations }) => !relations.every(isKept))) {
    const { relations, label, kind } = graph.getEdgeAttributes(key);
    if (isSwitchedOff(relations, hidden)) {
      graph.dropEdge(key);
      continue;
    }
    const rest = relations.filter(isKept);
    graph.mergeEdgeAttributes(key, {
      relations: rest,
      label: label.split(", ").filter(isKept).join(", ") || rest.join(", "),
      kind: rest.join() === "po" ? "po" : kind,
    });
  }
}
