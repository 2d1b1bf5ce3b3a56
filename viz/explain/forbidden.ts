import { printPlace, printProposition } from "../../litmus/print.js";
import type { Test } from "../../litmus/test.js";
import { printTerm, unnamed } from "../../model/cat/print.js";
import type { Axiom } from "../../model/model.js";
import { counted, showValue } from "../text/words.js";
import type { Explanation, Group, Link, Obstacle, Race, Violation } from "./explanation.js";
import { clausePath, listed, Narrator, table } from "./narrator.js";
import { BASE } from "./relations.js";

const MOST_VALUES = 12;

/** The paragraphs that say why no allowed execution gives the outcome. */
export function reasonsAgainst({ test, groups, cut, obstacles, thinAir }: Explanation): string[][] {
  const paragraphs = obstacles.length > 0 ? [describeObstacles(test, obstacles)] : [];
  if (groups.length > 0) paragraphs.push([introduce(groups, cut.length > 0)]);
  for (const [i, group] of groups.entries()) {
    const subject = groups.length === 1 ? (group.candidates === 1 ? "It" : "Each") : `${i + 1}. ${share(group)}`;
    const verb = groups.length === 1 || group.candidates === 1 ? "breaks" : "break";
    paragraphs.push(...describeViolation(`${subject} ${verb}`, group));
  }
  if (cut.length > 0) {
    const names = listed(
      cut.map(({ name }) => name),
      "or",
    );
    paragraphs.push([`The list is cut short: more candidates may break ${names}. --exhaustive goes through them all.`]);
  }
  if (thinAir)
    paragraphs.push([
      "Candidates in which a value depends on itself (out of thin air) are forbidden too, and left out above.",
    ]);
  return paragraphs;
}

function share({ candidates }: Group): string {
  return candidates === 1 ? "One candidate" : `${candidates} candidates`;
}

function introduce(groups: readonly Group[], isCut: boolean): string {
  const total = groups.reduce((sum, { candidates }) => sum + candidates, 0);
  const candidates = `${isCut ? "At least " : ""}${counted(total, "candidate execution")}`;
  const ways = groups.length > 1 ? `, for ${groups.length} reasons` : "";
  return `${candidates} would give this outcome, and the model rejects ${total === 1 ? "it" : "them"}${ways}.`;
}

export function describeRace(race: Race): string[][] {
  return describeViolation("An execution that the model allows breaks", race);
}

export function printAxiom({ check, negated, term }: Axiom): string {
  return `${negated ? "~" : ""}${check} ${printTerm(term)}`;
}

function describeViolation(opening: string, violation: Race | Group): string[][] {
  const { axiom, events, edges, execution } = violation;
  const narrator = new Narrator(execution);
  const heading = `${opening} the axiom ${axiom.name} (${axiom.file}:${axiom.position.line}): ${printAxiom(axiom)}`;
  const isShared = "candidates" in violation && violation.candidates > 1;
  const involved = [...events, ...edges.flatMap(eventsOn)];
  const listing =
    involved.length === 0
      ? []
      : [isShared ? "Its events, in one of them:" : "Its events:", ...narrator.events(involved)];
  const rows = edges.flatMap((edge) => linkRows(narrator, edge, ""));
  return [[heading, ...listing, finding(narrator, violation), ...table(rows)]];
}

function eventsOn({ from, to, steps }: Link): number[] {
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
      return axiom.term.sort === "set"
        ? `That set must be empty, but ${first} is in it.`
        : `That relation holds ${first} -> ${first}.`;
    case "absence":
      return `The axiom asks for ${{ acyclic: "a cycle", irreflexive: "an event related to itself", empty: "a member" }[axiom.check]}, and there is none.`;
  }
}

function linkRows(narrator: Narrator, link: Link, indent: string): string[][] {
  const [from, to] = narrator.edge(link);
  const { steps } = link;
  const reason = reasonFor(narrator, link);
  if (steps.length > 1 && steps.every(({ term }) => term.op === "base" && term.name === "po")) {
    const middles = steps.slice(1).map((step) => narrator.instruction(step.from));
    return [[indent + from, to, `${reason}, by way of ${listed(middles, "and")}`]];
  }
  return [[indent + from, to, reason], ...steps.flatMap((step) => linkRows(narrator, step, `${indent}| `))];
}

function reasonFor(narrator: Narrator, { from, to, label, clauses, term, steps }: Link): string {
  const path = clausePath(label, clauses);
  const definition = printTerm(term);
  // Within a core a pair may be in fr, say, and yet be ordered for another reason.
  const isCommunication = !narrator.relations.holds(BASE.po, from, to) || /^(rf|co|fr)i?$/.test(definition);
  const meaning = steps.length === 0 && isCommunication ? narrator.communication(from, to) : undefined;
  const detail = meaning ?? (definition === label ? GLOSSES.get(label) : definition);
  return detail === undefined ? path : `${path}: ${detail}`;
}

const GLOSSES: ReadonlyMap<string, string> = new Map([
  ["po", "program order"],
  ["po-loc", "program order, at one location"],
  ["addr", "the address depends on the value read"],
  ["data", "the value written depends on the value read"],
  ["ctrl", "a branch between them depends on the value read"],
  ["rmw", "the two halves of a read-modify-write"],
  ["sm", "parts of one access"],
  ["si", "parts of one access"],
]);

function describeObstacles(test: Test, obstacles: readonly Obstacle[]): string[] {
  const which = test.filter ? "candidate execution that passes the filter" : "candidate execution";
  const reasons = new Set(obstacles.map((obstacle) => `  ${describeObstacle(test, obstacle)}`));
  return [`No ${which} gives this outcome, so no model would allow it:`, ...reasons];
}

function describeObstacle(test: Test, { parts, possible, unwritten }: Obstacle): string {
  if (parts.length === 0) return `No run of the test ends${test.filter ? " and passes the filter" : ""}.`;
  const spelt = parts.map(printProposition);
  const [part] = parts;
  if (parts.length > 1) return `${listed(spelt, "and")} never hold together.`;
  if (!possible || part.kind !== "equals") return `${spelt[0]} never holds.`;
  const cause = unwritten
    ? `needs the value ${showValue(unwritten.value)}, which is never written to ${listed(unwritten.locations, "or")}`
    : "never holds";
  const values = possible.slice(0, MOST_VALUES).map(showValue);
  if (possible.length > MOST_VALUES) values.push(`one of ${possible.length - MOST_VALUES} more`);
  return `${spelt[0]} ${cause}; ${printPlace(part.place, test)} can only end as ${listed(values, "or")}.`;
}
