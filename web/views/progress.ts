import { button, element } from "../dom.js";
import type { JobName } from "../engine/protocol.js";
import type { Task, TaskStatus } from "../engine/task.js";
import { figures } from "./wording.js";

function describe(status: TaskStatus<unknown>, doing: string): string {
  if (status.kind !== "searching") return "Cancelled.";
  const { seconds, progress } = status;
  const counts = progress?.executions
    ? ` · executions: ${figures(progress.executions)} · states: ${figures(progress.states)}`
    : "";
  return `${doing}… ${Math.floor(seconds)} s${counts}`;
}

/** Shows a job that is taking long, with a button that cancels it and then offers to run it again. */
export function showProgress<Name extends JobName>(parent: HTMLElement, task: Task<Name>, doing: string): void {
  const words = element("span", {});
  const bar = element("progress", { ariaLabel: doing });
  const control = button("Cancel", () => (task.status.kind === "cancelled" ? task.askAgain() : task.cancel()));
  const row = element("div", { className: "progress", hidden: true }, words, control, bar);
  parent.append(row);
  task.watch((status) => {
    // A row that is showing stays while the next request starts, and so keeps the focus.
    if (status.kind === "asked") return;
    const isSearching = status.kind === "searching";
    row.hidden = !isSearching && status.kind !== "cancelled";
    bar.hidden = !isSearching;
    words.textContent = describe(status, doing);
    control.textContent = isSearching ? "Cancel" : "Run again";
  });
  window.addEventListener("keydown", ({ key, defaultPrevented }) => {
    if (key === "Escape" && !defaultPrevented && task.status.kind === "searching") task.cancel();
  });
}
