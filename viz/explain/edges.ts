import { listed } from "../../litmus/suggestion.js";
import { printTerm } from "../../model/cat/print.js";
import type { DerivedEdge } from "./explanation.js";
import { clausePath, type Narrator, table } from "./narrator.js";

/** One line for each edge: its two instructions and the clause that relates them. Its steps follow, marked by a bar. */
export function describeEdges(narrator: Narrator, edges: readonly DerivedEdge[]): string[] {
  return table(edges.flatMap((edge) => rowsOf(narrator, edge, "")));
}

function rowsOf(narrator: Narrator, link: DerivedEdge, indent: string): string[][] {
  const [from, to] = narrator.edge(link);
  const { steps } = link;
  const reason = reasonFor(narrator, link);
  if (steps.length > 1 && steps.every(({ term, clauses }) => clauses.length === 0 && printTerm(term) === "po")) {
    const middles = steps.slice(1).map((step) => narrator.instruction(step.from));
    return [[indent + from, to, `${reason} (by way of ${listed(middles, "and")})`]];
  }
  return [[indent + from, to, reason], ...steps.flatMap((step) => rowsOf(narrator, step, `${indent}| `))];
}

function reasonFor(narrator: Narrator, link: DerivedEdge): string {
  const path = clausePath(link.label, link.clauses);
  const definition = printTerm(link.term);
  const gloss = link.steps.length === 0 ? glossOf(narrator, link, definition) : undefined;
  if (definition === link.label) return gloss ? `${path}: ${gloss}` : path;
  return `${path}: ${definition}${gloss ? ` (${gloss})` : ""}`;
}

const GLOSSES: ReadonlyMap<string, string> = new Map([
  ["po-loc", "program order, at one location"],
  ["addr", "the address depends on the value read"],
  ["data", "the value written depends on the value read"],
  ["ctrl", "a branch between them depends on the value read"],
  ...["rmw", "amo", "lxsx"].map((name) => [name, "the two halves of a read-modify-write"] as const),
  ...["sm", "si"].map((name) => [name, "parts of one access"] as const),
  ["check-addr", "the address of the tag depends on the value read"],
  ["iico_ctrl", "the first decides whether the second happens"],
  ["iico_order", "the order inside one instruction"],
]);

/** Words for the built-in relation that an edge with no steps follows. */
function glossOf(narrator: Narrator, { from, to }: DerivedEdge, definition: string): string | undefined {
  if (definition === "po") return "program order";
  const names = definition.match(/[\w.-]+/g) ?? [];
  const communicates = names.some((name) => /^(rf|co|fr|ca)[ei]?$/.test(name));
  return communicates ? narrator.communication(from, to) : GLOSSES.get(names[0] ?? "");
}
