import { byId, element, fill } from "../dom.js";
import type { Reasons } from "../engine/reasons.js";
import type { Task } from "../engine/task.js";
import { withClauseLinks } from "./clauses.js";
import type { Sources } from "./sources.js";
import { forPage } from "./wording.js";

const MOST_LINES = 400;

/** Each run of indented lines is a table, whose columns the text sets apart with spaces. */
function blocksOf(lines: readonly string[], linked: (text: string) => (HTMLElement | string)[]): HTMLElement[] {
  const blocks: HTMLElement[] = [];
  let table: HTMLElement | undefined;
  for (const line of lines) {
    if (!line.startsWith(" ")) {
      table = undefined;
      blocks.push(element("p", {}, ...linked(forPage(line))));
      continue;
    }
    if (table === undefined) {
      table = element("table", {});
      blocks.push(element("div", { className: "scroller" }, table));
    }
    const cells = line.trim().split(/ {2,}/);
    table.append(
      element("tr", {}, ...cells.map((cell) => element("td", {}, ...linked(cell.replace(/(^| )-> /g, "$1→ "))))),
    );
  }
  return blocks;
}

function explanationView(reasons: Reasons, sources: Sources): HTMLElement {
  const { model, lines } = reasons;
  const rest = `${lines.length - MOST_LINES} more lines are not shown; litmus explain prints them all.`;
  return element(
    "section",
    { className: "explanation" },
    element("h2", {}, "Why, under ", element("span", { className: "name" }, model)),
    ...blocksOf(lines.slice(0, MOST_LINES), (text) => withClauseLinks(text, reasons, sources)),
    lines.length > MOST_LINES && element("p", { className: "remark" }, rest),
  );
}

export function showExplanations(reasons: Task<"reasons">, sources: Sources): void {
  const parent = byId("explanations");
  reasons.watch((status) => {
    parent.ariaBusy = String(status.kind !== "answer");
    if (status.kind === "fault") fill(parent);
    if (status.kind === "answer")
      fill(
        parent,
        ...status.answer.filter(({ lines }) => lines.length > 0).map((each) => explanationView(each, sources)),
      );
  });
}
