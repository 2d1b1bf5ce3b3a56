import type { Diagnostic, Position, Source } from "../../litmus/diagnostic.js";
import { arrowTarget, button, byId, element } from "../dom.js";
import { Editor } from "../editor/editor.js";
import { CAT_LANGUAGE, TEST_LANGUAGE } from "../editor/languages.js";
import type { FinalStates } from "../engine/findings.js";
import type { Task, TaskStatus } from "../engine/task.js";
import {
  addModel,
  discardModel,
  editModel,
  editTest,
  headerOf,
  modelName,
  modelSource,
  PANES,
  type Pane,
  type Session,
  stemOf,
  TEST_FILE,
} from "../session.js";
import type { SessionStore } from "../store.js";
import { dismiss, notify } from "./notice.js";
import { forPage } from "./wording.js";

interface Sheet {
  readonly pane: Pane;
  readonly tab: HTMLElement;
  readonly panel: HTMLElement;
  readonly editor: Editor;
}

const LABELS: Readonly<Record<Pane, string>> = { test: "Test", model: "Model text", rival: "Second model's text" };

function fileIn(session: Session, pane: Pane): string | undefined {
  return pane === "test" ? TEST_FILE : modelSource(session, pane)?.name;
}

/** The test and the models, each in an editor under a tab. */
export class Sources {
  private readonly store: SessionStore;
  private readonly sheets: readonly Sheet[];
  /** Shows a file that a model includes. It is no part of the session, and closes when another tab is chosen. */
  private readonly included: Omit<Sheet, "pane">;

  constructor(store: SessionStore, states: Task<"states">) {
    this.store = store;
    this.sheets = PANES.map((pane) => this.addSheet(pane));
    this.included = this.addIncludedSheet();
    byId("discard").onclick = () => this.discard();
    store.watch(
      (session) => [session.pane, modelName(session, "model"), session.rival, headerOf(session.test).language],
      (session) => this.showTabs(session),
    );
    states.watch((status) => this.mark(status));
  }

  pointAtInstruction(position: Position | undefined): void {
    this.sheets[0].editor.pointAtInstruction(position);
  }

  /** Shows a line of a model, or of a file that one includes. */
  reveal({ name, text }: Source, position: Position): void {
    const sheet = this.sheets.find(({ pane }) => this.holds(pane, { file: name, ...position }));
    if (sheet !== undefined) this.choose(sheet.pane);
    else {
      this.included.tab.textContent = `${name} (read-only)`;
      this.included.editor.open(text);
      this.showTabs(this.store.session, true);
    }
    (sheet ?? this.included).editor.reveal(position);
  }

  openSearch(): void {
    [...this.sheets, this.included].find(({ panel }) => !panel.hidden)?.editor.openSearch();
  }

  /** What shows the place of a diagnostic, if it is in a file that has a tab. */
  wayTo(diagnostic: Diagnostic): (() => void) | undefined {
    const sheet = this.sheets.find(({ pane }) => this.holds(pane, diagnostic));
    if (sheet === undefined) return undefined;
    return () => {
      this.choose(sheet.pane);
      sheet.editor.goTo(diagnostic);
    };
  }

  private holds(pane: Pane, { file, line }: Pick<Diagnostic, "file" | "line">): boolean {
    return line !== undefined && file === fileIn(this.store.session, pane);
  }

  private choose(pane: Pane): void {
    this.store.change((session) => {
      session.pane = pane;
    });
    this.showTabs(this.store.session);
  }

  private addTab(id: string, ariaLabel: string, onChoose: () => void): Pick<Sheet, "tab" | "panel"> {
    const tab = button("", onChoose, { role: "tab" });
    const panel = element("div", { id: `${id}-panel`, role: "tabpanel", ariaLabel });
    tab.setAttribute("aria-controls", panel.id);
    tab.onkeydown = (event) => {
      const tabs = [...this.sheets, this.included].map((sheet) => sheet.tab).filter(({ hidden }) => !hidden);
      const next = arrowTarget(event, tabs, tab);
      next?.click();
      next?.focus();
    };
    byId("tabs").append(tab);
    byId("editors").append(panel);
    return { tab, panel };
  }

  private addIncludedSheet(): Omit<Sheet, "pane"> {
    const { tab, panel } = this.addTab("included", "Included file", () => undefined);
    tab.ariaSelected = "true";
    return { tab, panel, editor: new Editor(panel, "Included file", CAT_LANGUAGE) };
  }

  private addSheet(pane: Pane): Sheet {
    const { store } = this;
    const { tab, panel } = this.addTab(pane, LABELS[pane], () => this.choose(pane));
    const editor = new Editor(panel, LABELS[pane], pane === "test" ? TEST_LANGUAGE : CAT_LANGUAGE, (text) =>
      store.change((session) => (pane === "test" ? editTest(session, text) : editModel(session, pane, text))),
    );
    const textOf = (session: Session): string =>
      pane === "test" ? session.test : (modelSource(session, pane)?.text ?? "");
    editor.open(textOf(store.session));
    store.watch(
      (session) => [textOf(session)],
      (session) => (pane === "test" ? editor.replace(textOf(session)) : editor.open(textOf(session))),
    );
    return { pane, tab, panel, editor };
  }

  private showTabs(session: Session, showsIncluded = false): void {
    this.included.tab.hidden = this.included.panel.hidden = !showsIncluded;
    const shown = showsIncluded || session.pane !== "test" ? "cat" : headerOf(session.test).language;
    for (const aid of byId("sources").querySelectorAll<HTMLElement>("[data-for]"))
      aid.hidden = aid.dataset.for !== shown;
    for (const { pane, tab, panel } of this.sheets) {
      const isChosen = pane === session.pane && !showsIncluded;
      tab.textContent = pane === "test" ? "Test" : (fileIn(session, pane) ?? "");
      tab.hidden = tab.textContent === "";
      tab.ariaSelected = String(isChosen);
      tab.tabIndex = isChosen ? 0 : -1;
      panel.hidden = !isChosen;
    }
    byId("discard").hidden = showsIncluded || this.ownModelShown() === undefined;
  }

  private ownModelShown(): Source | undefined {
    const { session } = this.store;
    return session.ownModels.find(({ name }) => session.pane !== "test" && name === modelName(session, session.pane));
  }

  private discard(): void {
    const { store } = this;
    const { pane } = store.session;
    const model = this.ownModelShown();
    if (model === undefined || pane === "test") return;
    store.change((session) => discardModel(session, model.name));
    const restore = (): void => {
      store.change((session) => addModel(session, pane, stemOf(model.name), model.text));
      dismiss();
    };
    const control = button("Undo", restore);
    notify(`${model.name} was discarded.`, { control });
    control.focus();
  }

  private mark(status: TaskStatus<FinalStates>): void {
    if (status.kind === "asked") return;
    const warnings = status.kind === "answer" ? status.answer.warnings : [];
    const diagnostics = status.kind === "fault" ? [status.diagnostic] : warnings;
    for (const { pane, tab, editor } of this.sheets) {
      const own = diagnostics.filter((diagnostic) => this.holds(pane, diagnostic));
      const worded = own.map((diagnostic) => ({ ...diagnostic, message: forPage(diagnostic.message) }));
      editor.mark(worded, status.kind === "fault" ? "error" : "warning");
      tab.classList.toggle("faulty", status.kind === "fault" && own.length > 0);
    }
  }
}
