import type { Result, State, Verdict } from "../../executor/result.js";
import { type Diagnostic, formatDiagnostic } from "../../litmus/diagnostic.js";
import { escapeMarkup } from "../draw/markup.js";
import type { Picture } from "../draw/picture.js";
import { toSvg } from "../draw/svg.js";
import { counted, describeCaveat, describeHang, describeShortfalls, showCell } from "../text/words.js";

const MOST_STATES = 256;

/** All that is known of one test. A test that could not be run has a `fault` and no `result`. */
export interface ReportedTest {
  readonly file: string;
  readonly source?: string;
  readonly result?: Result;
  /** True if the test has no condition, so that its verdict says nothing unless there is a race. */
  readonly asksNothing?: boolean;
  readonly explanation?: string;
  readonly picture?: Picture;
  readonly fault?: Diagnostic;
}

export type ReportStatus = Verdict | "no-condition" | "error";

/** One test's part of the page. Plain data, so that a worker can make it. */
export interface ReportEntry {
  readonly status: ReportStatus;
  readonly incomplete: boolean;
  /** The opening of its `tbody`, with the summary row. */
  readonly row: string;
  readonly details: string;
}

/** Control characters are not allowed in HTML, even as references. */
export function html(text: string): string {
  return escapeMarkup(text.replace(/[^\P{Cc}\n\r\t]/gu, "\ufffd"));
}

function cells(tag: "td" | "th", texts: readonly string[]): string {
  return texts.map((text) => `<${tag}>${html(text)}</${tag}>`).join("");
}

/** Of too many states, those that settle the verdict are kept first. */
function listedStates({ states, quantifier }: Result): readonly State[] {
  if (states.length <= MOST_STATES) return states;
  const rank = ({ meetsCondition }: State): number => Number(meetsCondition === (quantifier === "forall"));
  const kept = new Set(states.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_STATES));
  return states.filter((state) => kept.has(state));
}

function statesSection(result: Result, asksNothing = false): string {
  const { places, states, incomplete, flags } = result;
  const listed = listedStates(result).map((state) => (asksNothing ? { ...state, meetsCondition: false } : state));
  const rows = listed.map(({ values, executions, meetsCondition }) => {
    const row = cells("td", [
      meetsCondition ? "*" : "",
      ...values.map((value, i) => showCell(places[i], value)),
      String(executions),
    ]);
    return `<tr${meetsCondition ? ' class="meets"' : ""}>${row}</tr>`;
  });
  const remarks = [
    listed.some((state) => state.meetsCondition) && "* meets the condition.",
    listed.length < states.length && `${counted(states.length - listed.length, "more state")}: litmus run lists all.`,
    incomplete.length > 0 && `States may be missing: ${describeShortfalls(incomplete)}.`,
    flags.length > 0 && `The model flags: ${flags.join(", ")}.`,
    ...result.hangs.map(describeHang),
    ...result.caveats.map(describeCaveat),
  ].filter((remark) => remark !== false);
  const table = `<table class="states"><tr>${cells("th", ["", ...places, "executions"])}</tr>${rows.join("")}</table>`;
  const body = (rows.length > 0 ? table : "") + remarks.map((remark) => `<p>${html(remark)}</p>`).join("");
  return section(counted(states.length, "final state"), body);
}

function section(heading: string, body: string, kind = "plain"): string {
  return `<section class="${kind}"><h2>${html(heading)}</h2>${body}</section>`;
}

function details({ file, source, result, asksNothing, explanation, picture, fault }: ReportedTest): string {
  const preformatted = (text: string): string => `<pre>${html(text.trimEnd())}</pre>`;
  return [
    fault &&
      section(result ? "Not all of this test could be shown" : "Error", preformatted(formatDiagnostic(fault)), "wide"),
    source !== undefined && section(file, preformatted(source), "source"),
    picture && section("Picture", toSvg(picture), "picture"),
    result && statesSection(result, asksNothing),
    explanation !== undefined && section("Explanation", preformatted(explanation), "wide"),
  ]
    .filter(Boolean)
    .join("\n");
}

export function entryOf(findings: ReportedTest): ReportEntry {
  const { file, result, asksNothing, fault } = findings;
  const verdict = result?.verdict ?? "error";
  const status = asksNothing && verdict !== "undefined" ? "no-condition" : verdict;
  const incomplete = result !== undefined && result.incomplete.length > 0;
  const counts = result ? [result.states.length, result.positive + result.negative] : ["", ""];
  const summary = result && !asksNothing ? `${result.quantifier} (${result.condition})` : (fault?.message ?? "");
  const row = [
    `<td><button type="button" aria-expanded="false">${html(result?.name ?? file)}</button></td>`,
    `<td><span class="${status}">${status}</span>${incomplete ? ' <span class="incomplete">incomplete</span>' : ""}</td>`,
    cells("td", [result?.model ?? "", ...counts.map(String), summary]),
  ].join("");
  const opening = `<tbody class="test" data-status="${status}${incomplete ? " incomplete" : ""}" data-file="${html(file)}">`;
  return { status, incomplete, row: `${opening}<tr>${row}</tr>`, details: `<div>${details(findings)}</div>` };
}
