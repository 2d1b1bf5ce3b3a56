import { printPlace, printProposition } from "../../litmus/print.js";
import { listed } from "../../litmus/suggestion.js";
import type { Test } from "../../litmus/test.js";
import { printTerm, unnamed } from "../../model/cat/print.js";
import type { Axiom } from "../../model/model.js";
import { counted, showValue } from "../text/words.js";
import { describeEdges } from "./edges.js";
import type { DerivedEdge, Explanation, Group, Obstacle, Race, Violation } from "./explanation.js";
import { Narrator } from "./narrator.js";

const MOST_VALUES = 12;

/** The paragraphs that say why no allowed execution gives the outcome. */
export function reasonsAgainst(explanation: Explanation): string[][] {
  const { groups, cut, obstacles, thinAir } = explanation;
  const paragraphs = obstacles.length > 0 ? [describeObstacles(explanation)] : [];
  if (groups.length > 0) paragraphs.push([introduce(explanation)]);
  paragraphs.push(...groups.map((group, i) => describeGroup(group, groups[i - 1], groups.length === 1)));
  if (cut.length > 0) {
    const names = listed(
      cut.map(({ name }) => name),
      "or",
    );
    const gap =
      groups.length > 0
        ? `The list is cut short: more candidates may break ${names}.`
        : "There are too many candidates to find one with this outcome quickly.";
    paragraphs.push([`${gap} --exhaustive goes through them all.`]);
  }
  // Beside a cycle it would only distract. Without one, it may be the whole reason.
  if (thinAir && groups.length === 0) {
    paragraphs.push([
      "This leaves out candidates in which a value depends on itself (out of thin air). The model forbids those.",
    ]);
  }
  return paragraphs;
}

function introduce({ groups, cut, thinAir }: Explanation): string {
  const total = groups.reduce((sum, { candidates }) => sum + candidates, 0);
  const only = total === 1 && !thinAir ? "Only " : "";
  const candidates = `${cut.length > 0 ? "At least " : only}${counted(total, "candidate execution")}`;
  const ways = groups.length > 1 ? `, in ${groups.length} ways` : "";
  return `${candidates} would give this outcome, and the model rejects ${total === 1 ? "it" : "them"}${ways}.`;
}

/** An axiom's first group is told in full, and the rest by their edges. */
function describeGroup(group: Group, previous: Group | undefined, isAlone: boolean): string[] {
  const { axiom, candidates, edges, execution } = group;
  const verb = candidates === 1 ? "breaks" : "break";
  if (previous?.axiom !== axiom) {
    const subject = isAlone ? (candidates === 1 ? "It" : "They") : counted(candidates, "candidate");
    return describeViolation(`${subject} ${verb}`, group, candidates > 1);
  }
  const narrator = new Narrator(execution);
  const heading = `${counted(candidates, "other candidate")} ${verb} ${axiom.name}`;
  if (edges.length === 0) return [`${heading}.`, ...narrator.events(group.events), finding(narrator, group)];
  return [`${heading} like this:`, ...describeEdges(narrator, edges)];
}

export function describeRace(race: Race): string[] {
  return describeViolation("An execution that the model allows breaks", race, false);
}

export function printAxiom({ check, negated, term }: Axiom): string {
  return `${negated ? "~" : ""}${check} ${printTerm(term)}`;
}

function describeViolation(opening: string, violation: Race, isShared: boolean): string[] {
  const { axiom, events, edges, execution } = violation;
  const narrator = new Narrator(execution);
  const listing = narrator.events([...events, ...edges.flatMap(eventsOn)]);
  return [
    `${opening} the axiom ${axiom.name} (${axiom.file}:${axiom.position.line}): ${printAxiom(axiom)}`,
    ...(listing.length === 0 ? [] : [`The events involved${isShared ? ", in one of them" : ""}:`, ...listing]),
    finding(narrator, violation),
    ...describeEdges(narrator, edges),
  ];
}

function eventsOn({ from, to, steps }: DerivedEdge): number[] {
  return [from, to, ...steps.flatMap(eventsOn)];
}

function finding({ names }: Narrator, { axiom, shape, events, edges }: Violation): string {
  const [first, second] = events.map((event) => names[event]);
  switch (shape) {
    case "cycle":
      return `Each edge orders one event before the next, so ${first} would come before itself:`;
    case "pair": {
      const bare = unnamed(axiom.term);
      const isSpeltOut = bare === axiom.term || edges.some(({ term }) => term === bare);
      return `That relation must be empty, but it holds ${first} -> ${second}${isSpeltOut ? "" : `, as ${printTerm(bare)}`}:`;
    }
    case "event":
      if (events.length === 0)
        return "What breaks it lies among the register accesses and branches, which are not listed.";
      return axiom.term.sort === "set"
        ? `That set must be empty, but ${first} is in it.`
        : `That relation holds ${first} -> ${first}.`;
    case "absence":
      return `The axiom asks for ${{ acyclic: "a cycle", irreflexive: "an event related to itself", empty: "a member" }[axiom.check]}, and there is none.`;
  }
}

function describeObstacles({ test, obstacles }: Explanation): string[] {
  const which = test.filter ? "candidate execution that passes the filter" : "candidate execution";
  const reasons = new Set(obstacles.map((obstacle) => `  ${describeObstacle(test, obstacle)}`));
  return [`No ${which} gives this outcome, so no axiom is needed to forbid it:`, ...reasons];
}

function describeObstacle(test: Test, { parts, possible, unwritten }: Obstacle): string {
  if (parts.length === 0) return `No run of the test ends${test.filter ? " and passes the filter" : ""}.`;
  const spelt = parts.map(printProposition);
  const [part] = parts;
  if (parts.length > 1) return `${listed(spelt, "and")} never hold together.`;
  if (part.kind === "not") return `${printProposition(part.operand)} always holds.`;
  if (!possible || part.kind !== "equals") return `${spelt[0]} never holds.`;
  const cause = unwritten
    ? `needs the value ${showValue(unwritten.value)}, which is never written to ${listed(unwritten.locations, "or")}`
    : "never holds";
  const values = possible.slice(0, MOST_VALUES).map(showValue);
  if (possible.length > MOST_VALUES) values.push(`one of ${possible.length - MOST_VALUES} more`);
  return `${spelt[0]} ${cause}; ${printPlace(part.place, test)} can only end as ${listed(values, "or")}.`;
}
