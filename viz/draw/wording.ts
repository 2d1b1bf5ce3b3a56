import type { ExecutionEvent } from "../../executor/execution.js";
import { contentOf } from "../explain/events.js";

const LETTERS = { read: "R", write: "W", fence: "F", fault: "Fault" } as const;

/** Tags that are missing here are shown as they are. An atomic's `X` needs no mark beside its `rmw` edge. */
const MARKS: Readonly<Record<string, string>> = {
  A: "acq",
  Q: "acq-pc",
  L: "rel",
  EX: "excl",
  X: "",
  NoRet: "",
  T: "",
  NExp: "check",
};

const C_ORDERS: ReadonlySet<string> = new Set(["RLX", "ACQ", "REL", "ACQ_REL", "SC"]);

function withMarks(text: string, tags: readonly string[], sets: readonly string[]): string {
  // Beside an order of C's, A says only that the access is atomic.
  const telling = C_ORDERS.has(tags[0]) ? [tags[0]] : tags;
  const marks = [...new Set([...telling.map((tag) => MARKS[tag] ?? tag.toLowerCase()), ...sets])].filter(Boolean);
  return marks.length === 0 ? text : `${text} [${marks.join(", ")}]`;
}

/** Such as `W y=1 [rel]`. `sets` are further marks. */
export function eventText({ kind, access, tags }: ExecutionEvent, sets: readonly string[]): string {
  if (kind === "fault") return withMarks("Tag fault", [tags.includes("EXC-ENTRY") ? "sync" : "async"], sets);
  const subject = access === undefined ? "" : ` ${contentOf(access)}`;
  return withMarks(LETTERS[kind] + subject, tags, sets);
}

/** Such as `12 × W x`, for a run of like events. */
export function runText(run: readonly ExecutionEvent[]): string {
  const [{ kind, access, tags }] = run;
  return withMarks(`${run.length} × ${LETTERS[kind]} ${access?.location}`, tags, []);
}

const SYMBOLS: readonly (readonly [ascii: string, symbol: string])[] = [
  [" /\\ ", " ∧ "],
  [" \\/ ", " ∨ "],
  [" => ", " ⇒ "],
  ["not (", "¬("],
];

/** A printed condition as a paper sets it. */
export function inSymbols(condition: string): string {
  return SYMBOLS.reduce((text, [ascii, symbol]) => text.replaceAll(ascii, symbol), condition);
}

/** The reverse, for a terminal, and for pasting into a test. */
export function inAscii(caption: string): string {
  return SYMBOLS.reduce((text, [ascii, symbol]) => text.replaceAll(symbol, ascii), caption);
}
