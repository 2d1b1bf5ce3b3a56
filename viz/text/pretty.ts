import type { Result, State, Verdict } from "../../executor/result.js";
import { printable } from "../../litmus/diagnostic.js";
import { counted, describeCaveat, describeHang, describeShortfalls, showCell, showValue } from "./words.js";

const BOLD = "1";
const WARNING = "1;33";
const VERDICT_STYLES: Readonly<Record<Verdict, string>> = {
  allowed: "1;36",
  forbidden: "1;35",
  guaranteed: "1;32",
  violated: "1;31",
  undefined: "1;31",
  unknown: WARNING,
};

const GAP = "  ";
const SPACES = Array.from({ length: 32 }, (_, count) => " ".repeat(count));

type Paint = (style: string, text: string) => string;

const painted: Paint = (style, text) => `\x1b[${style}m${text}\x1b[0m`;
const unpainted: Paint = (_, text) => text;

/** The verdict in words, then the final states. `colour` adds a terminal's escape codes. */
export function renderPretty(result: Result, { colour = false, hasCondition = true } = {}): string {
  const paint = colour ? painted : unpainted;
  const { verdict, incomplete, flags } = result;
  const caveat = incomplete.length > 0 ? ` ${paint(WARNING, "(incomplete)")}` : "";
  const judges = hasCondition || verdict === "undefined";
  const under = `${judges ? paint(VERDICT_STYLES[verdict], verdict) : "final states"} under ${printable(result.model)}`;
  const meaning = judges ? printable(describeVerdict(result)) : "The test has no condition to judge.";
  const lines = [`${paint(BOLD, printable(result.name))}: ${under}${caveat}`, meaning];
  if (incomplete.length > 0) lines.push(`States may be missing: ${describeShortfalls(incomplete)}.`);
  if (flags.length > 0) lines.push(`The model flags: ${printable(flags.join(", "))}.`);
  for (const hang of result.hangs) lines.push(paint(WARNING, printable(describeHang(hang))));
  for (const variant of result.caveats) lines.push(paint(WARNING, describeCaveat(variant)));
  if (result.verdictOnly) return `${lines.join("\n")}\n`;
  return `${lines.join("\n")}\n\n${table(result, paint, hasCondition)}${footer(result, hasCondition)}\n`;
}

/** One sentence that says what the verdict means for this test. */
export function describeVerdict({ verdict, quantifier, condition }: Result): string {
  switch (verdict) {
    case "allowed": {
      const claim = quantifier === "~exists" ? ", although the test says that none can" : "";
      return `An execution can end with ${condition}${claim}.`;
    }
    case "forbidden":
      return `No execution ends with ${condition}.`;
    case "guaranteed":
      return `Every execution ends with ${condition}.`;
    case "violated":
      return `An execution can end without ${condition}.`;
    case "undefined":
      return "The behaviour is undefined, as after a data race, so any outcome may occur.";
    case "unknown":
      return `No execution found so far ends ${quantifier === "forall" ? "without" : "with"} ${condition}.`;
  }
}

function table({ places, states }: Result, paint: Paint, hasCondition: boolean): string {
  if (states.length === 0) return "";
  const heading = [...places, "executions"];
  // Cells are made twice, since those of half a million states are too many to keep.
  const cellOf = ({ values, executions }: State, column: number): string =>
    column < places.length ? showCell(places[column], values[column]) : showValue(executions);
  const widths = heading.map((title) => title.length);
  for (const state of states)
    for (let i = 0; i < widths.length; i++) widths[i] = Math.max(widths[i], cellOf(state, i).length);
  const lines = [`    ${heading.map((title, i) => title.padStart(widths[i])).join(GAP)}`];
  const pieces: string[] = [];
  for (const state of states) {
    const isMarked = hasCondition && state.meetsCondition;
    pieces[0] = isMarked ? "  * " : "    ";
    for (let i = 0; i < widths.length; i++) {
      const cell = cellOf(state, i);
      pieces[2 * i + 1] = spaces(widths[i] - cell.length + (i > 0 ? GAP.length : 0));
      pieces[2 * i + 2] = cell;
    }
    lines.push(isMarked ? paint(BOLD, pieces.join("")) : pieces.join(""));
  }
  return `${lines.join("\n")}\n\n`;
}

function spaces(count: number): string {
  return count < SPACES.length ? SPACES[count] : " ".repeat(count);
}

function footer({ states, positive, negative, incomplete }: Result, hasCondition: boolean): string {
  if (states.length === 0) {
    if (incomplete.length > 0) return "No final state was found.";
    return "There is no final state: no execution ends, passes the filter and is allowed by the model.";
  }
  const meeting = states.filter(({ meetsCondition }) => meetsCondition).length;
  const marked = meeting === 0 ? "none meets" : `${meeting} (marked *) ${meeting === 1 ? "meets" : "meet"}`;
  const soFar = incomplete.length > 0 ? " so far" : "";
  const found = `${counted(states.length, "state")} from ${counted(positive + negative, "execution")}${soFar}`;
  return hasCondition ? `${found}; ${marked} the condition.` : `${found}.`;
}
