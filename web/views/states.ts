import { counted } from "../../viz/text/words.js";
import { byId, element, fill } from "../dom.js";
import type { FinalStates, StateRow } from "../engine/findings.js";
import type { Task } from "../engine/task.js";
import { chooseOutcome } from "../session.js";
import type { SessionStore } from "../store.js";
import { figures } from "./wording.js";

/** The value of the choice that stands for the test's own condition. */
const CONDITION = "";

function choice(value: string, ariaLabel: string | null = null): HTMLInputElement {
  return element("input", { type: "radio", name: "outcome", value, ariaLabel });
}

function countCell(count: bigint, { differs }: StateRow): HTMLElement {
  const absence = differs ? "forbidden" : "not found";
  return element("td", { className: count === 0n ? "count absent" : "count" }, count === 0n ? absence : figures(count));
}

function stateRow(row: StateRow): HTMLElement {
  const { outcome } = row;
  const radio = choice(outcome, row.meetsCondition ? `${outcome}, which meets the condition` : outcome);
  const onclick = (): void => {
    radio.click();
    radio.focus();
  };
  const className = [row.meetsCondition && "meets", row.differs && "differs"].filter(Boolean).join(" ");
  return element(
    "tr",
    { className, onclick },
    element("td", { className: "choice" }, radio),
    ...row.values.map((value) => element("td", {}, value)),
    ...row.executions.map((count) => countCell(count, row)),
    element("td", { className: "mark" }, row.meetsCondition && "★"),
  );
}

function table({ places, judgements, rows }: FinalStates): HTMLElement {
  const counts = judgements.length === 1 ? ["executions"] : judgements.map(({ model }) => model);
  const headings = [
    element("td", {}),
    ...places.map((place) => element("th", {}, place)),
    ...counts.map((name) => element("th", { className: "count" }, name)),
    element("td", {}),
  ];
  const body = element("tbody", {}, ...rows.map(stateRow));
  const whole = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  return element("div", { className: "scroller" }, whole);
}

function isComplete({ judgements }: FinalStates): boolean {
  return judgements.every(({ incomplete }) => incomplete.length === 0);
}

function comparison(findings: FinalStates): string {
  const { judgements, differing } = findings;
  if (judgements.length === 1) return "";
  const found = `The models differ on ${isComplete(findings) ? "" : "at least "}${counted(differing, "state")}, highlighted.`;
  const none = isComplete(findings) ? "The models allow the same states." : "No state is known to differ.";
  return `${differing > 0 ? found : none} The numbers count executions.`;
}

function remarks(findings: FinalStates): string[] {
  const { rows, unlisted, hasCondition } = findings;
  if (rows.length === 0) return ["No final state was found."];
  const none = `None ${isComplete(findings) ? "" : "found so far "}meets the condition.`;
  return [
    rows.some(({ meetsCondition }) => meetsCondition)
      ? "★ meets the condition."
      : unlisted > 0 || !hasCondition
        ? ""
        : none,
    comparison(findings),
    unlisted > 0 ? `${figures(unlisted)} more are not listed; litmus run lists all.` : "",
    "Choose a state to see how it comes about.",
  ].filter(Boolean);
}

/** The condition and the states are one group of radio buttons, which the arrow keys move through. */
export function showStates(store: SessionStore, states: Task<"states">): void {
  const parent = byId("states");
  const showChoice = (): void => {
    for (const radio of parent.querySelectorAll("input")) {
      radio.checked = radio.value === (store.session.outcome ?? CONDITION);
    }
  };
  parent.onchange = ({ target }) =>
    store.change((session) => chooseOutcome(session, (target as HTMLInputElement).value || undefined));
  store.watch(({ outcome }) => [outcome], showChoice);
  states.watch((status) => {
    if (status.kind !== "answer") return;
    const { quantifier, condition, hasCondition, rows, unlisted } = status.answer;
    const words = element("span", {}, "The condition", element("code", {}, `${quantifier} (${condition})`));
    fill(
      parent,
      element("h2", {}, "Final states ", element("span", { className: "tally" }, figures(rows.length + unlisted))),
      hasCondition && element("label", { className: "condition" }, choice(CONDITION), words),
      rows.length > 0 && table(status.answer),
      element("p", { className: "remark" }, remarks(status.answer).join(" ")),
    );
    showChoice();
  });
}
