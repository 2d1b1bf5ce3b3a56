import { counted } from "../../viz/text/words.js";
import { button, byId, element, fill } from "../dom.js";
import type { AdvicePanel, Offer } from "../engine/advice.js";
import type { Task } from "../engine/task.js";
import { editTest, headerOf } from "../session.js";
import type { SessionStore } from "../store.js";
import { faultView, forPage } from "./wording.js";

function list(lines: readonly string[]): HTMLElement {
  return element("ul", {}, ...lines.map((line) => element("li", {}, line)));
}

function offerRow({ changes, cost }: Offer, control: HTMLElement): HTMLElement {
  const price = cost !== undefined && element("span", { className: "remark" }, `cost ${cost}`);
  return element("div", { className: "offer" }, list(changes), price, control);
}

/** Any later change to the test takes the Undo button away, so it can never undo more than the offer. */
function apply(store: SessionStore, offer: Offer): void {
  const before = store.session.test;
  const replaceTest = (text: string): void =>
    store.change((session) => {
      session.pane = "test";
      editTest(session, text);
    });
  const undo = button("Undo", () => {
    replaceTest(before);
    byId(offer.cost === undefined ? "weaken" : "repair").focus();
  });
  replaceTest(offer.text);
  fill(byId("offers"), element("p", {}, "Applied to the test:"), offerRow(offer, undo));
  undo.focus();
}

function adviceView(store: SessionStore, { summary, offers, refusals, caveat }: AdvicePanel): (HTMLElement | false)[] {
  const applier = (offer: Offer): HTMLElement => button("Apply", () => apply(store, offer), { className: "primary" });
  const why = element("summary", {}, `${counted(refusals.length, "change")} refused`);
  return [
    element("p", {}, summary),
    ...offers.map((offer) => offerRow(offer, applier(offer))),
    refusals.length > 0 && element("details", { open: offers.length === 0 }, why, list(refusals)),
    caveat !== "" && element("p", { className: "caveat" }, forPage(caveat)),
  ];
}

export function showAdvice(store: SessionStore, advice: Task<"advice">): void {
  const parent = byId("offers");
  for (const aim of ["repair", "weaken"] as const) {
    byId(aim).onclick = () => advice.ask({ aim, session: store.session });
  }
  store.watch(
    ({ test, outcome }) => [test, outcome],
    ({ test, outcome }) => {
      const unwanted = outcome === undefined ? "this outcome" : "the chosen state";
      byId("repair-aim").textContent = `Forbid ${unwanted} at the least cost`;
      byId("advice").hidden = headerOf(test).language === "C";
    },
  );
  advice.watch((status) => {
    if (status.kind === "answer") fill(parent, ...adviceView(store, status.answer));
    else fill(parent, status.kind === "fault" && faultView(status.diagnostic));
  });
}
