import { button, byId, download, element, fill } from "../dom.js";
import type { Figure, Reasons } from "../engine/reasons.js";
import { deserialise } from "../engine/serialised.js";
import { Task } from "../engine/task.js";
import { SIDES } from "../session.js";
import type { SessionStore } from "../store.js";
import { Drawing } from "./drawing.js";
import { notify } from "./notice.js";
import { showProgress } from "./progress.js";
import { relationControls } from "./relations.js";
import type { Sources } from "./sources.js";
import { faultView, forPage } from "./wording.js";

function pager(store: SessionStore, { index, count }: Figure, side: number): HTMLElement {
  const turn = (step: number) => (): void =>
    store.change((session) => {
      session.cycles = SIDES.map((_, i) => (i === side ? (index + step + count) % count : (session.cycles[i] ?? 0)));
    });
  return element(
    "div",
    { className: "pager" },
    button("‹ Previous", turn(-1), { id: `previous-${side}`, ariaLabel: "Previous reason" }),
    `Reason ${index + 1} of ${count}`,
    button("Next ›", turn(1), { id: `next-${side}`, ariaLabel: "Next reason" }),
  );
}

function fileTask(): Task<"file"> {
  const task = new Task("file");
  showProgress(byId("reasons-status"), task, "Laying out the file");
  task.watch((status) => {
    if (status.kind === "answer") download(status.answer.name, "svg", status.answer.svg, "image/svg+xml");
    if (status.kind === "fault") notify(status.diagnostic.message, { tone: "problem" });
  });
  return task;
}

function remark(text: string): HTMLElement {
  return element("p", { className: "remark" }, text);
}

export function showPictures(store: SessionStore, reasons: Task<"reasons">, sources: Sources): void {
  const [parent, legend] = [byId("figures"), byId("relations")];
  const file = fileTask();
  let drawings: Drawing[] = [];

  const figureView = (answer: Reasons, side: number): HTMLElement => {
    const { model, figure } = answer;
    if (figure === undefined) return remark(`Under ${model} there is no execution to draw.`);
    const { serialised, scene } = figure;
    const [headline, ...grounds] = serialised.caption;
    const drawing =
      scene &&
      new Drawing({ ...scene, picture: deserialise(serialised) }, answer, (at) => sources.pointAtInstruction(at));
    if (drawing) drawings.push(drawing);
    const save = (): void => file.ask({ serialised, hiddenRelations: store.session.hiddenRelations });
    const zoom = button(
      "⤢",
      () => {
        zoom.ariaPressed = String(view.classList.toggle("enlarged"));
      },
      { ariaLabel: "Full size", title: "Full size", ariaPressed: "false" },
    );
    const view: HTMLElement = element(
      "figure",
      { className: serialised.verdict },
      figure.count > 1 && pager(store, figure, side),
      element(
        "figcaption",
        {},
        element("p", {}, element("strong", {}, headline), forPage(grounds.join(" "))),
        drawing && zoom,
        button("↓ SVG", save, { id: `download-${side}`, ariaLabel: "Download SVG", title: "Download as SVG" }),
      ),
      ...(drawing?.nodes ?? [remark("This picture is too large to show here, but you can download it.")]),
    );
    view.style.setProperty("--least-width", `${drawing?.leastWidth ?? 0}px`);
    return view;
  };

  const showRelations = (): void => {
    for (const drawing of drawings) drawing.hide(store.session.hiddenRelations);
    if (reasons.status.kind === "answer") fill(legend, ...relationControls(store, reasons.status.answer));
  };
  store.watch(({ hiddenRelations }) => [hiddenRelations], showRelations);

  reasons.watch((status) => {
    parent.ariaBusy = String(status.kind !== "answer" && status.kind !== "fault");
    if (status.kind !== "answer" && status.kind !== "fault") return;
    drawings = [];
    sources.pointAtInstruction(undefined);
    fill(parent, ...(status.kind === "fault" ? [faultView(status.diagnostic)] : status.answer.map(figureView)));
    // Wide pictures take a row of their own, above the states.
    byId("pictures").style.setProperty(
      "--least-width",
      `${Math.max(0, ...drawings.map(({ leastWidth }) => leastWidth))}px`,
    );
    if (status.kind === "fault") fill(legend);
    else showRelations();
  });
}
