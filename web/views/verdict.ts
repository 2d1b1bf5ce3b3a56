import type { Diagnostic, DiagnosticKind } from "../../litmus/diagnostic.js";
import { describeCaveat, describeHang, describeShortfalls } from "../../viz/text/words.js";
import { button, byId, element, fill } from "../dom.js";
import type { Judgement } from "../engine/findings.js";
import type { Task } from "../engine/task.js";
import { TEST_FILE } from "../session.js";
import type { Sources } from "./sources.js";
import { capitalised, forPage } from "./wording.js";

const FAULT_HEADINGS: Readonly<Record<DiagnosticKind, string>> = {
  input: "Error",
  unsupported: "Not supported",
  limit: "Past a limit",
};

function card(kind: string, heading: string, qualifier: string, ...body: readonly (Node | false)[]): HTMLElement {
  const title = element("h2", {}, element("strong", {}, heading), ` ${qualifier}`);
  return element("div", { className: `verdict ${kind}` }, title, ...body);
}

function caveat(text: string): HTMLElement {
  return element("p", { className: "caveat" }, forPage(text));
}

function verdictCard(
  { verdict, model, sentence, incomplete, flags, hangs, caveats }: Judgement,
  condition: string,
): HTMLElement {
  const at = sentence.indexOf(` ${condition}`) + 1;
  const words =
    at === 0
      ? [sentence]
      : [sentence.slice(0, at), element("code", {}, condition), sentence.slice(at + condition.length)];
  return card(
    verdict,
    capitalised(verdict),
    `under ${model}`,
    element("p", {}, ...words),
    incomplete.length > 0 && caveat(`Incomplete: ${describeShortfalls(incomplete)}.`),
    flags.length > 0 && caveat(`The model flags: ${flags.join(", ")}.`),
    ...[...hangs.map(describeHang), ...caveats.map(describeCaveat)].map((text) => caveat(text)),
  );
}

function unjudgedCard({ model, incomplete }: Judgement): HTMLElement {
  return card(
    "pending",
    "No condition",
    `under ${model}`,
    element("p", {}, "End the test with a question about its final state, or choose one of the states."),
    incomplete.length > 0 && caveat(`Incomplete: ${describeShortfalls(incomplete)}.`),
  );
}

function faultCard(diagnostic: Diagnostic, sources: Sources): HTMLElement {
  const { kind, file, line, column, message } = diagnostic;
  const where = file === undefined ? "" : `in ${file === TEST_FILE ? "the test" : file}`;
  const go = sources.wayTo(diagnostic);
  const place = `line ${line}, column ${column ?? 1}`;
  return card(
    "fault",
    FAULT_HEADINGS[kind],
    line !== undefined && go === undefined ? `${where}, at ${place}` : where,
    element("p", {}, forPage(message)),
    go !== undefined && button(`Go to ${place}`, go),
  );
}

/** An answer to an earlier text never stands as if it were the answer to this one. */
export function showVerdicts(states: Task<"states">, sources: Sources): void {
  const [parent, details] = [byId("verdicts"), byId("details")];
  const show = (...cards: readonly HTMLElement[]): void => {
    // A screen reader would say it again at every keystroke.
    if (cards.map(({ textContent }) => textContent).join("") !== parent.textContent) fill(parent, ...cards);
  };
  states.watch((status) => {
    byId("answer").ariaBusy = String(status.kind === "asked");
    if (status.kind === "asked") return;
    // A slip in typing leaves the last answer in place, dimmed, so that the page does not jump.
    details.inert = status.kind === "fault";
    details.hidden = status.kind !== "answer" && (status.kind !== "fault" || details.hidden);
    if (status.kind === "answer") {
      const { name, judgements, condition, hasCondition, warnings } = status.answer;
      const doubts = warnings.slice(0, 3).map(({ line, message }) => caveat(`Line ${line}: ${message}`));
      const cardOf = (judgement: Judgement): HTMLElement =>
        hasCondition || judgement.verdict === "undefined" ? verdictCard(judgement, condition) : unjudgedCard(judgement);
      show(...judgements.map(cardOf), ...doubts);
      document.title = `${name} · litmus playground`;
    } else if (status.kind === "fault") {
      show(faultCard(status.diagnostic, sources));
    } else if (status.kind === "searching") {
      show(card("pending", "No verdict yet", "", element("p", {}, "The search is running. You can go on editing.")));
    } else {
      show(card("pending", "No verdict", "", element("p", {}, "The search was cancelled before it ended.")));
    }
  });
}
