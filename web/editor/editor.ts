import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, type Language, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Diagnostic, Position } from "../../litmus/diagnostic.js";

interface Range {
  readonly from: number;
  readonly to: number;
}

const fromOutside = Annotation.define<boolean>();
const pointAt = StateEffect.define<Range | undefined>();
const POINTED = Decoration.mark({ class: "pointed" });

const pointedField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }): DecorationSet {
    const effect = effects.find((each) => each.is(pointAt));
    if (effect === undefined) return docChanged ? Decoration.none : marks;
    const range = effect.value as Range | undefined;
    return range && range.from < range.to ? Decoration.set(POINTED.range(range.from, range.to)) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The text from a position on that matches `extent`. A position past the end is moved back to it. */
function rangeAt(text: Text, { line = 1, column = 1 }: Partial<Position>, extent: RegExp): Range {
  const row = text.line(Math.min(line, text.lines));
  const from = Math.min(row.from + column - 1, row.to);
  return { from, to: from + (extent.exec(text.sliceString(from, row.to))?.[0].length ?? 0) };
}

const WORD = /^([\w.#-]+|\S)/;
const INSTRUCTION = /^[^|;]*[^|;\s]/;

/** The one change that turns `before` into `after`, so that the cursor and the scroll stay where they can. */
function changeBetween(before: string, after: string): Range & { readonly insert: string } {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  /** `onEdit` hears only of what the user does; without it the text is read-only. Tab is left unbound, so that it moves on through the page. */
  constructor(parent: HTMLElement, label: string, language: Language, onEdit?: (text: string) => void) {
    const report = ({ docChanged, transactions, state }: ViewUpdate): void => {
      if (docChanged && !transactions.some((each) => each.annotation(fromOutside))) onEdit?.(state.doc.toString());
    };
    this.extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      search({ top: true }),
      highlightSelectionMatches(),
      EditorState.readOnly.of(onEdit === undefined),
      language,
      syntaxHighlighting(classHighlighter),
      pointedField,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(report),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  /** Replaces the text, as one step that can be undone. */
  replace(text: string): void {
    const [before, after] = [this.view.state.doc, this.view.state.toText(text)].map(String);
    if (before === after) return;
    const annotations = [fromOutside.of(true), isolateHistory.of("full")];
    this.view.dispatch({ changes: changeBetween(before, after), annotations });
  }

  /** Shows another file, with a history of its own. */
  open(text: string): void {
    if (this.view.state.doc.toString() === text) return;
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  mark(diagnostics: readonly Diagnostic[], severity: "error" | "warning"): void {
    const { state } = this.view;
    const marks = diagnostics.map((each) => ({ ...rangeAt(state.doc, each, WORD), severity, message: each.message }));
    this.view.dispatch(setDiagnostics(state, marks));
  }

  pointAtInstruction(position: Position | undefined): void {
    const { view } = this;
    const range = position && rangeAt(view.state.doc, position, INSTRUCTION);
    view.dispatch({ effects: pointAt.of(range) });
    if (range === undefined) return;
    // CodeMirror's own scrolling would move the page too, and the picture from under the pointer.
    const { top, bottom } = view.lineBlockAt(range.from);
    const { scrollTop, clientHeight } = view.scrollDOM;
    const isInView = top >= scrollTop && bottom + view.defaultLineHeight <= scrollTop + clientHeight;
    if (!isInView) view.scrollDOM.scrollTop = top - clientHeight / 2;
  }

  openSearch(): void {
    openSearchPanel(this.view);
  }

  /** Marks a whole line, and puts it in the middle of the editor with the cursor on it. */
  reveal(position: Position): void {
    const { from, to } = rangeAt(this.view.state.doc, { line: position.line }, /.*/);
    const effects = [pointAt.of({ from, to }), EditorView.scrollIntoView(from, { y: "center" })];
    this.view.dispatch({ selection: { anchor: from }, effects });
    this.view.focus();
  }

  goTo(position: Partial<Position>): void {
    const { from } = rangeAt(this.view.state.doc, position, WORD);
    this.view.dispatch({ selection: { anchor: from }, scrollIntoView: true });
    this.view.focus();
  }
}
