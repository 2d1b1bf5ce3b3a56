import { printStatement } from "../../litmus/c/print.js";
import type { CStatement } from "../../litmus/c/syntax.js";
import type { Passage } from "../translator.js";
import type { ListedLine } from "./linker.js";
import { FIRST_STATEMENT_LINE, type ThreadSource } from "./source.js";
import type { CompiledThread } from "./thread.js";

/** An access that is not to the stack, a barrier or a call. */
const SEEN_BY_OTHERS = /\[(?!sp|x29)(?![^\]]*(?:\.LC|lCPI))x|^(?:d[ms]b|bl?) [a-z_]/i;

/**
 * The instructions stay in the compiler's order. Its scheduler scatters a statement's arithmetic, so only what other
 * threads can see starts a passage, and takes with it the lines that led up to it.
 */
export function passagesOf(
  body: readonly CStatement[],
  thread: CompiledThread,
  source: ThreadSource,
  rename: (line: string) => string = (line) => line,
): Passage[] {
  const statementOf = ({ line = 0 }: ListedLine): number | undefined =>
    body[line - FIRST_STATEMENT_LINE] && line - FIRST_STATEMENT_LINE;
  const starts = (line: ListedLine): boolean => statementOf(line) !== undefined && SEEN_BY_OTHERS.test(line.text);
  const placed = new Set(thread.listing.filter(starts).map(statementOf));
  const passages: { c: string[]; assembly: string[] }[] = [];
  const shown = new Set<number>();
  const show = (index: number): string[] => {
    const isNew = !shown.has(index);
    shown.add(index);
    return isNew ? printStatement(body[index]) : [`// more of ${printStatement(body[index])[0]}`];
  };
  // A statement with no such instruction of its own is shown with the next that has one.
  const unplacedBefore = (end: number): string[] =>
    body.slice(0, end).flatMap((_, index) => (placed.has(index) || shown.has(index) ? [] : show(index)));
  let current: number | undefined;
  let waiting: string[] = [];
  // An access that an optimiser made up has no line. It is for one of the statements that have no access of their own.
  let madeUp = 0;
  for (const line of thread.listing) {
    const statement = statementOf(line);
    waiting.push(rename(describe(line, thread, source)));
    if (statement === undefined && SEEN_BY_OTHERS.test(line.text)) madeUp = waiting.length;
    if (statement !== undefined && statement !== current && starts(line)) {
      current = statement;
      const before = unplacedBefore(statement);
      if (before.length > 0) passages.push({ c: before, assembly: waiting.splice(0, madeUp) });
      passages.push({ c: show(statement), assembly: [] });
    }
    const isInCall = line.text.startsWith(" ") && waiting.length === 1;
    if (current === undefined || (statement !== current && !isInCall)) continue;
    passages.at(-1)?.assembly.push(...waiting);
    [waiting, madeUp] = [[], 0];
  }
  const last = { c: unplacedBefore(body.length), assembly: waiting };
  return last.c.length + waiting.length > 0 ? [...passages, last] : passages;
}

/** A mark says which local it is for, and under which name the outcome shows it. */
function describe({ text, mark }: ListedLine, { outputs }: CompiledThread, { marked }: ThreadSource): string {
  if (mark === undefined) return text;
  const { index, register } = mark;
  const alias = outputs[index] === register.toUpperCase() ? "" : `, shown as ${outputs[index]}`;
  return `// ${valueName(marked, index)} is in ${register}${alias}`;
}

function valueName(marked: readonly string[], index: number): string {
  const local = marked[index];
  if (marked[index + 1] === local) return `the low half of ${local}`;
  return marked[index - 1] === local ? `the high half of ${local}` : local;
}
