import type { Execution } from "../../executor/execution.js";
import { printProposition } from "../../litmus/print.js";
import { printTerm } from "../../model/cat/print.js";
import type { Axiom } from "../../model/model.js";
import { valueToJson } from "../text/json.js";
import type {
  AxiomData,
  EdgeData,
  ExecutionData,
  ExplanationData,
  ObstacleData,
  UnorderedData,
  ViolationData,
  WitnessData,
} from "./data.js";
import { placeOf } from "./events.js";
import type { DerivedEdge, Explanation, Obstacle, Race, UnorderedPair, Witness } from "./explanation.js";
import { printAxiom } from "./forbidden.js";
import { Narrator } from "./narrator.js";
import { BASE } from "./relations.js";

/** Lists the fields one by one, because they are a stored format. */
export function explanationToJson(explanation: Explanation): ExplanationData {
  const { test, model, outcome, verdict, incomplete } = explanation;
  const { witness, groups, cut, obstacles, thinAir, abridged, race, hang, caveats } = explanation;
  return {
    format: "litmus-explanation",
    version: 1,
    name: test.name,
    model: model.name,
    quantifier: test.condition.quantifier,
    condition: printProposition(test.condition.proposition),
    outcome: printProposition(outcome),
    verdict,
    incomplete,
    witness: witness && witnessToJson(witness),
    groups: groups.map((group) => ({ candidates: group.candidates, ...violationToJson(group) })),
    cut: cut.map(({ name }) => name),
    obstacles: obstacles.map(obstacleToJson),
    thinAir,
    abridged,
    race: race && violationToJson(race),
    hang: hang && { hangs: hang.hangs, execution: executionToJson(hang) },
    caveats: caveats.length > 0 ? caveats : undefined,
  };
}

export function executionToJson(execution: Execution): ExecutionData {
  const narrator = new Narrator(execution);
  const events = execution.events.map(({ kind, tags, access, origin }, i) => ({
    name: narrator.names[i],
    kind,
    tags,
    ...(origin && { core: origin.core, instruction: origin.text, line: origin.position.line }),
    ...(access && {
      location: access.location,
      offset: access.offset,
      size: access.size,
      place: placeOf(access),
      value: valueToJson(access.value),
    }),
  }));
  const co = narrator.coherenceOrders().map(({ writes }) => writes);
  return {
    events,
    rf: execution.edges(BASE.rf),
    co,
    places: execution.places,
    values: execution.values.map(valueToJson),
  };
}

function axiomToJson(axiom: Axiom): AxiomData {
  return { name: axiom.name, text: printAxiom(axiom), file: axiom.file, line: axiom.position.line };
}

function linkToJson({ from, to, label, clauses, term, steps }: DerivedEdge): EdgeData {
  return { from, to, label, clauses, definition: printTerm(term), steps: steps.map(linkToJson) };
}

function violationToJson({ axiom, shape, events, edges, execution }: Race): ViolationData {
  return {
    axiom: axiomToJson(axiom),
    shape,
    events,
    edges: edges.map(linkToJson),
    execution: executionToJson(execution),
  };
}

function witnessToJson({ execution, cycle, unordered }: Witness): WitnessData {
  return {
    execution: executionToJson(execution),
    cycle: cycle.map(({ from, to, kind }) => ({ from, to, kind })),
    unordered: unordered.map(pairToJson),
  };
}

function pairToJson({ from, to, kind, axiom, order, nearMisses }: UnorderedPair): UnorderedData {
  return {
    from,
    to,
    kind,
    axiom: axiomToJson(axiom),
    order: printTerm(order),
    nearMisses: nearMisses.map(({ clauses, term, needs, set }) => ({
      clauses,
      definition: printTerm(term),
      needs,
      set: printTerm(set),
    })),
  };
}

function obstacleToJson({ parts, possible, unwritten }: Obstacle): ObstacleData {
  return {
    parts: parts.map(printProposition),
    possible: possible?.map(valueToJson),
    unwritten: unwritten && { value: valueToJson(unwritten.value), locations: unwritten.locations },
  };
}
