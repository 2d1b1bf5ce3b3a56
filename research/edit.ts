import type { Position } from "../litmus/diagnostic.js";

/** Puts `text` in the place of all from `start` up to `end`. The edits of one answer are in order, and never overlap. */
export interface TextEdit {
  readonly start: Position;
  readonly end: Position;
  readonly text: string;
}

const LINE_ENDING = /\r\n?|[\n\u0085\u2028\u2029]/g;

/** The offset at which each line starts. A byte-order mark takes no column. */
export function lineStarts(text: string): number[] {
  const first = text.search(/[^\ufeff]|$/);
  return [first, ...Array.from(text.matchAll(LINE_ENDING), (ending) => ending.index + ending[0].length)];
}

export function offsetOf(starts: readonly number[], { line, column }: Position): number {
  return starts[line - 1] + column - 1;
}

/** New lines end as the text's first line does. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const starts = lineStarts(text);
  const newline = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  let result = "";
  let copied = 0;
  for (const edit of edits) {
    result += text.slice(copied, offsetOf(starts, edit.start)) + edit.text.replaceAll("\n", newline);
    copied = offsetOf(starts, edit.end);
  }
  return result + text.slice(copied);
}
