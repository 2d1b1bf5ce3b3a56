import { byId } from "../dom.js";
import { Task } from "../engine/task.js";
import { editTest, headerOf, openTest } from "../session.js";
import type { SessionStore } from "../store.js";
import { TEMPLATES } from "../templates.js";
import { notify } from "./notice.js";
import type { Sources } from "./sources.js";

/** Where the guide has room beside the first example. */
const ROOMY = "(min-width: 56.01rem) and (min-height: 44rem)";

/** It is open for someone who comes with no link, and so may be new. */
function showGuide(): void {
  const [toggle, guide] = [byId("guide-toggle"), byId("guide")];
  const show = (isOpen: boolean): void => {
    guide.hidden = !isOpen;
    toggle.ariaExpanded = String(isOpen);
  };
  toggle.onclick = () => show(toggle.ariaExpanded !== "true");
  show(location.hash === "" && matchMedia(ROOMY).matches);
}

function offerAlignment(store: SessionStore): void {
  const task = new Task("align");
  byId("align").onclick = () => task.ask(store.session.test);
  task.watch((status) => {
    if (status.kind === "fault") notify(`The columns were not aligned: ${status.diagnostic.message}`);
    // What was typed in the meantime must not be lost.
    if (status.kind !== "answer" || status.answer.before !== store.session.test) return;
    if (status.answer.after === status.answer.before) notify("The columns are aligned already.");
    else store.change((session) => editTest(session, status.answer.after));
  });
}

/** The guide, the template, and the buttons beside the tabs. */
export function showEditingAids(store: SessionStore, sources: Sources): void {
  showGuide();
  offerAlignment(store);
  byId("find").onclick = () => sources.openSearch();
  byId("new").onclick = () => store.change((session) => openTest(session, TEMPLATES[headerOf(session.test).language]));
}
