import { LitmusError } from "../litmus/diagnostic.js";
import { printPlace, printProposition } from "../litmus/print.js";
import type { Place, Quantifier } from "../litmus/test.js";
import type { Layout } from "./layout.js";
import type { PreparedTest } from "./prepare.js";
import { judgeOf } from "./proposition.js";
import type { FinalValue, Hang, Result, State, Verdict } from "./result.js";
import type { CountedState } from "./search/orbits.js";
import type { Tally } from "./tally.js";

/** Numbers below this, which most values are, read the same in every type. */
const PLAIN = 128n;

const isPlain = (bits: bigint): boolean => bits < PLAIN;

export function resultOf(prepared: PreparedTest, tally: Tally): Result {
  const { test, model, options, places } = prepared;
  const { quantifier, proposition } = test.condition;
  const states = statesOf(prepared, tally.states);
  const shortfalls = new Set(tally.shortfalls);
  // Searchers that share a test can pass the limit together, though none does alone.
  if (states.splice(prepared.limits.states).length > 0) shortfalls.add("states");
  let positive = 0n;
  let negative = 0n;
  for (const { meetsCondition, executions } of states) {
    if (meetsCondition) positive += executions;
    else negative += executions;
  }
  const raised = model.axioms.filter((_, i) => tally.raised.includes(i));
  const broken = raised.find(({ role }) => role === "assert");
  if (broken) {
    const message = `an execution of ${test.name} breaks the model's assertion ${broken.name}`;
    throw new LitmusError({ kind: "input", message, file: broken.file, ...broken.position });
  }
  const incomplete = tally.settled ? [] : [...shortfalls].sort();
  const witnessed = tally.settled || (quantifier === "forall" ? negative : positive) > 0n;
  const isUndefined = raised.some((axiom) => axiom.role === "undefined-unless");
  const verdictOnly = options.verdictOnly ?? false;
  return {
    name: test.name,
    model: model.name,
    quantifier,
    condition: printProposition(proposition),
    verdict: isUndefined ? "undefined" : verdictOf(quantifier, witnessed, incomplete.length === 0),
    incomplete,
    verdictOnly,
    places: places.map((place) => printPlace(place, test)),
    states: verdictOnly ? [] : states,
    positive: verdictOnly ? 0n : positive,
    negative: verdictOnly ? 0n : negative,
    flags: [...new Set(raised.map((axiom) => axiom.name))],
    hangs: verdictOnly ? [] : distinctHangs(tally.hangs),
    caveats: [],
  };
}

function distinctHangs(hangs: readonly Hang[]): Hang[] {
  const distinct = new Map(hangs.map((hang) => [`${hang.core} ${hang.line} ${hang.instruction}`, hang]));
  return [...distinct.values()].sort(
    (a, b) => a.core - b.core || a.line - b.line || (a.instruction < b.instruction ? -1 : 1),
  );
}

function verdictOf(quantifier: Quantifier, witnessed: boolean, complete: boolean): Verdict {
  if (witnessed) return quantifier === "forall" ? "violated" : "allowed";
  if (!complete) return "unknown";
  return quantifier === "forall" ? "guaranteed" : "forbidden";
}

/** Reads the bits of a place as its type says. */
export function decoderOf(layout: Layout, place: Place): (bits: bigint) => FinalValue {
  const isScalar = layout.decode(place, 0n) === 0n;
  return (bits) =>
    isScalar && isPlain(bits) ? bits : layout.decode(place, BigInt.asUintN(layout.widthOf(place), bits));
}

/** In order, and each once. */
function statesOf({ test, layout, places }: PreparedTest, counted: readonly CountedState[]): State[] {
  const meets = judgeOf(test.condition.proposition, layout, places);
  const decoders = places.map((place) => decoderOf(layout, place));
  const areScalars = decoders.every((decode) => decode(0n) === 0n);
  const states = counted.map(({ bits, executions }) => {
    // Where nothing needs decoding, the state keeps the array that it came in.
    const values = areScalars && bits.every(isPlain) ? bits : bits.map((each, i) => decoders[i](each));
    return { values, executions, meetsCondition: meets(bits) };
  });
  states.sort((a, b) => compareLists(a.values, b.values));
  const distinct: typeof states = [];
  for (const state of states) {
    const last = distinct.at(-1);
    if (last && compareLists(last.values, state.values) === 0) last.executions += state.executions;
    else distinct.push(state);
  }
  return distinct;
}

function compareLists(a: readonly FinalValue[], b: readonly FinalValue[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compareValues(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** Numbers come before addresses. */
function compareValues(a: FinalValue, b: FinalValue): number {
  if (a === b) return 0;
  if (typeof a === "object" && typeof b === "object") return compareLists(a, b);
  if (typeof a !== typeof b) return typeof a === "bigint" ? -1 : 1;
  return a < b ? -1 : 1;
}
