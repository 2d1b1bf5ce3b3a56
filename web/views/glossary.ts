import { describeEdge, type EventGraph } from "../../viz/draw/picture.js";
import type { Reasons } from "../engine/reasons.js";

export type ModelWords = Pick<Reasons, "definitions" | "clauses">;

/** What the relations that no model defines mean. */
export const MEANINGS: ReadonlyMap<string, string> = new Map([
  ["po", "program order: the first comes before the second in one core's code"],
  ["rf", "reads-from: the read takes its value from the write"],
  ["co", "coherence order: the second write overwrites the first"],
  ["fr", "from-read: the read sees an older value than the write stores"],
  ["rmw", "the read and the write of one atomic update"],
  ["addr", "address dependency: the access's address is computed from the read"],
  ["data", "data dependency: the stored value is computed from the read"],
  ["ctrl", "control dependency: a branch on the read's value comes before the access"],
]);

/** A sentence about an edge, then the model's formula for its clause or else what its relation means. */
export function edgeWords(
  graph: EventGraph,
  key: string,
  { definitions, clauses }: ModelWords,
): { readonly sentence: string; readonly formula?: string; readonly meaning?: string } {
  const { relations, clause, note } = graph.getEdgeAttributes(key);
  const sentence = describeEdge(graph, key);
  if (note === "unordered") return { sentence, meaning: "no clause of the model keeps these two in order" };
  if (note === "not atomic")
    return { sentence, meaning: "the two are in order, but another core can act between them" };
  const name = [clause?.split(" > ").at(-1), ...relations].find((each) => each !== undefined && definitions.has(each));
  if (name !== undefined)
    return { sentence, formula: `let ${name} = ${definitions.get(name)}`, meaning: clauses.get(name)?.comment };
  return { sentence, meaning: relations.map((each) => MEANINGS.get(each)).find(Boolean) };
}
