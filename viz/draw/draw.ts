import type { Execution } from "../../executor/execution.js";
import { forEachExecution } from "../../executor/executions.js";
import type { Hang, Result, Shortfall } from "../../executor/result.js";
import { run } from "../../executor/run.js";
import { LitmusError, plainError } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS, pastLimit } from "../../litmus/limits.js";
import { parseProposition } from "../../litmus/parse.js";
import { printProposition } from "../../litmus/print.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { Proposition, Test } from "../../litmus/test.js";
import type { Model, Term } from "../../model/model.js";
import { explain } from "../explain/explain.js";
import type { ExplainOptions, Explanation, Violation } from "../explain/explanation.js";
import { elementNamer } from "../explain/members.js";
import { describeHang, describeShortfalls, equationsOf, showState } from "../text/words.js";
import { type Emphasis, emphasiseViolation, emphasiseWitness } from "./emphasis.js";
import { eventGraph } from "./graph.js";
import { USUAL_RELATIONS } from "./hide.js";
import type { EventGraph, Picture, PictureView } from "./picture.js";
import { inSymbols } from "./wording.js";

export interface DrawOptions extends ExplainOptions, PictureView {
  /** Further relations or sets of the model to draw, by name. */
  readonly show?: readonly string[];
}

export function termNamed(model: Model, name: string): Term {
  const term = model.definitions.get(name) ?? model.shown.get(name);
  if (term !== undefined) return term;
  throw plainError(`the model ${model.name} has no relation ${name}${didYouMean(name, model.definitions.keys())}`);
}

/** What the model's own `show` asks for, and what the user does. */
function shownTerms(model: Model, names: readonly string[] = []): Map<string, Term> {
  return new Map([...model.shown, ...names.map((name) => [name, termNamed(model, name)] as const)]);
}

/** Refuses options that name what is not there. It needs no search, so it can come before a long one. */
export function checkDrawOptions(test: Test, model: Model, { show, hide = [], cores = [] }: DrawOptions): void {
  const drawn = [...USUAL_RELATIONS, ...shownTerms(model, show).keys()];
  const unknown = hide.find((name) => !drawn.includes(name) && !/^(d[ms]b\.[a-z]+|isb)$/.test(name));
  if (unknown !== undefined) {
    throw plainError(`no edge of a picture is named ${unknown}, so it cannot be hidden${didYouMean(unknown, drawn)}`);
  }
  for (const [i, core] of cores.entries()) {
    if (test.cores[core] === undefined) throw plainError(`the order of the cores names P${core}, which the test lacks`);
    if (cores.indexOf(core) < i) throw plainError(`the order of the cores names P${core} twice`);
  }
}

/** A reader must not take a missing edge for a missing pair. */
function omissions(graph: EventGraph): string[] {
  const thinned = graph.getAttribute("thinned") ?? [];
  return [
    ...(thinned.length === 0 ? [] : [`Some ${thinned.join(" and ")} edges are left out.`]),
    ...(graph.getAttribute("omitsChecks") ? ["Checks of unchanged tags are left out."] : []),
  ];
}

const HEADLINES = { allowed: "Allowed", forbidden: "Forbidden", undefined: "Undefined", unknown: "Not found" };

function isOneState(outcome: Proposition): boolean {
  if (outcome.kind === "not") return outcome.operand.kind === "equals" && outcome.operand.place.kind === "fault";
  return outcome.kind === "equals" || (outcome.kind === "and" && outcome.operands.every(isOneState));
}

function breach({ axiom, shape }: Violation, which = ""): string {
  const subjects = { cycle: "cycle breaks", pair: "events break", event: "event breaks" };
  const subject = shape === "absence" ? "This execution breaks" : `The marked ${subjects[shape]}`;
  return `${subject} the ${axiom.name} axiom${which}.`;
}

const LONGEST_OUTCOME = 240;

function abridged(text: string): string {
  return text.length <= LONGEST_OUTCOME ? text : `${text.slice(0, LONGEST_OUTCOME).replace(/ \S*$/, "")} ...`;
}

function finalState({ places, values }: Execution): string {
  return abridged(equationsOf(places, values).join("; "));
}

function anyExecution({ test, incomplete }: Explanation, options: DrawOptions): Execution | undefined {
  if (incomplete.some((shortfall) => shortfall !== "unroll")) return undefined;
  let found: Execution | undefined;
  forEachExecution(test, options, { watcher: options.watcher }, (execution) => {
    found = elementNamer(test)(execution);
    return true;
  });
  return found;
}

/** Each edge is routed round all the others, so too many would take very long. */
function withinLimit(graph: EventGraph, options: DrawOptions): EventGraph {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  if (graph.size <= limits.events) return graph;
  throw plainError(`the picture has ${pastLimit(limits, "events", "edges")}`, "limit");
}

/**
 * A witness if the outcome is allowed, and otherwise a picture for each cycle that forbids it, the most telling first.
 * If no candidate gives the outcome, the one picture is of an allowed execution, and says so. There is none if the
 * search finds no execution at all.
 */
function picturesOfOutcome(explanation: Explanation, options: DrawOptions): Picture[] {
  const { test, model, witness, race, groups, obstacles, incomplete } = explanation;
  checkDrawOptions(test, model, options);
  const shown = shownTerms(model, options.show);
  const outcome = printProposition(explanation.outcome);
  const asksNothing = test.condition.implied === true;
  const verdict = race
    ? "undefined"
    : witness || asksNothing
      ? "allowed"
      : incomplete.length > 0
        ? "unknown"
        : "forbidden";
  const headline = `${HEADLINES[verdict]} under ${model.name}${race || asksNothing ? "." : `: ${abridged(inSymbols(outcome))}`}`;
  const caveats = verdict === "unknown" ? [`The search is incomplete: ${describeShortfalls(incomplete)}.`] : [];
  const picture = (execution: Execution, emphasis: Emphasis, ...remarks: string[]): Picture => {
    const graph = withinLimit(eventGraph(execution, emphasis, shown, options), options);
    const caption = [headline, [...remarks, ...omissions(graph), ...caveats].join(" ")].filter((line) => line !== "");
    return { title: test.name, verdict, outcome, caption, graph };
  };
  const ending = (execution: Execution): string[] =>
    execution.places.length === 0 ? [] : [`It ends with ${finalState(execution)}.`];
  const detail = (execution: Execution): string[] =>
    isOneState(explanation.outcome) || execution.places.length === 0 ? [] : [`Here ${finalState(execution)}.`];

  if (race) return [picture(race.execution, emphasiseViolation(race.execution, race), breach(race))];
  if (witness) return [picture(witness.execution, emphasiseWitness(witness), ...detail(witness.execution))];
  if (groups.length > 0) {
    return groups.map((group, i) => {
      const which = groups.length > 1 ? ` (reason ${i + 1} of ${groups.length})` : "";
      return picture(
        group.execution,
        emphasiseViolation(group.execution, group),
        ...detail(group.execution),
        breach(group, which),
      );
    });
  }
  const other = anyExecution(explanation, options);
  if (other === undefined) return [];
  const lack = obstacles.length > 0 ? "No candidate execution gives this outcome" : "There is no cycle to show";
  const excuse = asksNothing ? "The test has no condition" : lack;
  return [
    picture(
      other,
      { links: [], events: [] },
      `${excuse}, so an allowed execution is drawn${asksNothing ? "" : " instead"}.`,
      ...ending(other),
    ),
  ];
}

/** The pictures of the outcome, and of a hang if there is one. That comes first unless there is a witness or a race. */
export function illustrate(explanation: Explanation, options: DrawOptions = {}): Picture[] {
  const { test, model, hang, witness, race } = explanation;
  const pictures = picturesOfOutcome(explanation, options);
  if (!hang) return pictures;
  const lastRead = ({ core, line }: Hang): number =>
    hang.events.findLastIndex(
      ({ kind, origin }) => kind === "read" && origin?.core === core && origin.position.line === line,
    );
  const emphasis = { links: [], events: hang.hangs.map(lastRead).filter((event) => event >= 0) };
  const graph = withinLimit(eventGraph(hang, emphasis, shownTerms(model, options.show), options), options);
  const caption = [`A hang under ${model.name}.`, [...hang.hangs.map(describeHang), ...omissions(graph)].join(" ")];
  const picture: Picture = { title: test.name, verdict: "allowed", outcome: "hang", caption, graph };
  return witness || race ? [...pictures, picture] : [picture, ...pictures];
}

/** Why `illustrate` gave no picture. */
export function nothingToDraw({ test, incomplete }: Explanation): LitmusError {
  const file = test.source.name;
  if (incomplete.length > 0) return new LitmusError({ kind: "limit", file, message: "nothing to draw was found" });
  const message = "nothing to draw: no execution ends, passes the filter and is allowed by the model";
  return new LitmusError({ kind: "input", file, message });
}

/** A witness of each of the result's final states, one at a time. */
export function* drawStates(test: Test, { places, states }: Result, options: DrawOptions = {}): Generator<Picture> {
  for (const { values } of states) {
    const outcome = parseProposition(showState(places, values), test, { limits: options.limits });
    const explanation = explain(test, { ...options, outcome });
    if (explanation.witness !== undefined) yield* illustrate({ ...explanation, race: undefined }, options);
  }
}

/** The allowed states, then what forbids the condition or leaves the test undefined. Returns why any may be missing. */
export function* illustrateAll(explanation: Explanation, options: DrawOptions): Generator<Picture, Shortfall[]> {
  const { test } = explanation;
  const result = run(test, options, options.watcher);
  const states = result.states.filter(({ meetsCondition }) => options.outcome === undefined || meetsCondition);
  let drawn = 0;
  for (const picture of drawStates(test, { ...result, states }, options)) {
    drawn++;
    yield picture;
  }
  const hasReasons = explanation.race !== undefined || explanation.groups.length > 0;
  if (hasReasons || explanation.hang)
    yield* illustrate(explanation, options).filter(({ outcome }) => hasReasons || outcome === "hang");
  const lost: Shortfall[] = drawn < states.length ? ["timeout"] : [];
  return [...new Set([...result.incomplete, ...explanation.incomplete, ...lost])];
}
