import type { Execution } from "../../executor/execution.js";
import { listed } from "../../litmus/suggestion.js";
import { printTerm } from "../../model/cat/print.js";
import { equationsOf } from "../text/words.js";
import { nounFor } from "./events.js";
import type { CycleEdge, NearMiss, UnorderedPair, Witness } from "./explanation.js";
import { tagsFor } from "./misses.js";
import { clausePath, Narrator, table } from "./narrator.js";
import { BASE } from "./relations.js";
import { isWithinCore } from "./witness.js";

/** The paragraphs that show a witness, and what the model leaves unordered in it. */
export function reasonsFor({ execution, cycle, unordered }: Witness): string[][] {
  const narrator = new Narrator(execution);
  const state = equationsOf(execution.places, execution.values);
  const witness = [
    `This execution passes every axiom${state.length > 0 ? `, and ends with ${state.join(", ")}` : ""}:`,
    ...listing(narrator),
  ];
  if (cycle.length === 0) {
    return [witness, ["It needs no reordering: the cores can give it by taking turns, one instruction at a time."]];
  }
  const rows = cycle.map((edge) => [...narrator.edge(edge), describeEdge(narrator, edge, unordered)]);
  return [
    witness,
    ["No interleaving of the instructions gives it, because of this cycle:", ...table(rows)],
    ...(unordered.length === 0 ? [["No axiom of the model forbids such a cycle."]] : []),
    ...unordered.map((pair) => describePair(narrator, pair)),
  ];
}

export function describeHanging(execution: Execution): string[] {
  const cores = execution.hangs.map(({ core }) => `P${core}`);
  return [
    `This execution passes every axiom, and ${listed(cores, "and")} ${cores.length === 1 ? "repeats its" : "repeat their"} last turn for ever:`,
    ...listing(new Narrator(execution)),
    "That turn changes nothing and reads only the last writes, and no core is left to write again.",
  ];
}

function listing(narrator: Narrator): string[] {
  const orders = narrator
    .coherenceOrders()
    .map(({ place, writes }) => [`${place}:`, writes.map((write) => narrator.names[write]).join(" -> ")]);
  return [
    ...narrator.events(),
    ...(orders.length > 0 ? ["The order of the writes to each place (coherence):", ...table(orders)] : []),
  ];
}

const WITHIN_CORE: Readonly<Record<string, string | undefined>> = {
  po: "program order",
  "same-instruction": "two accesses of one instruction",
  "same-access": "parts of one access",
};

function describeEdge(narrator: Narrator, { from, to, kind }: CycleEdge, unordered: readonly UnorderedPair[]): string {
  const meaning = WITHIN_CORE[kind] ?? `${kind}: ${narrator.communication(from, to)}`;
  const lacking = unordered.filter((pair) => pair.from === from && pair.to === to);
  if (lacking.length === 0) return meaning;
  return `${meaning}; NOT in ${listed(lacking.map(orderName), "or")}`;
}

function orderName({ axiom, order }: UnorderedPair): string {
  return order.op === "named" ? order.name : `the order that ${axiom.name} checks`;
}

function describePair(narrator: Narrator, pair: UnorderedPair): string[] {
  const { from, to, nearMisses } = pair;
  const [first, second] = [from, to].map(
    (event) => `${nounFor(narrator.execution.events[event])} ${narrator.names[event]}`,
  );
  if (pair.kind === "same-instruction" && narrator.relations.holds(BASE.withinInstruction, to, from)) {
    const core = narrator.execution.events[from].origin?.core;
    return [
      `On P${core}, the ${second} comes before the ${first}, but their instruction is not atomic: another core can act between the two.`,
    ];
  }
  const later = pair.kind === "po" ? "later " : "";
  const sibling = pair.kind === "same-instruction" ? " of the same instruction" : "";
  const core = isWithinCore(pair) ? `On P${narrator.execution.events[from].origin?.core}, the` : "The";
  const heading = `${core} ${first} is not ordered before the ${later}${second}${sibling}: the pair is not in ${orderName(pair)}.`;
  if (nearMisses.length === 0) return [heading];
  const rows = nearMisses.map((miss) => [describeNeed(narrator, pair, miss), describeClause(miss)]);
  return [heading, "The model would order them:", ...table(rows)];
}

function describeNeed({ execution, names }: Narrator, pair: UnorderedPair, miss: NearMiss): string {
  const tags = tagsFor(execution, pair, miss);
  if (miss.needs === "between") {
    const fence = /^[A-Z]+\.|^ISB$/.test(tags[0]) ? tags[0].replace(".", " ") : `a ${nounFor({ kind: "fence", tags })}`;
    return `with ${fence} between them`;
  }
  const event = pair[miss.needs];
  const nouns = tags.map((tag) => nounFor({ kind: execution.events[event].kind, tags: [tag] }));
  return `if ${names[event]} were ${listed(
    nouns.map((noun) => `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`),
    "or",
  )}`;
}

function describeClause({ clauses, term }: NearMiss): string {
  const leaf = clauses.at(-1);
  return leaf === undefined ? printTerm(term) : `${clausePath(leaf, clauses)}: ${printTerm(term)}`;
}
