import { formsNamed } from "./isa/table.js";
import type { Scanner } from "./scanner.js";

/** Offsets into the source. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const COMMENT_START = /\(\*|\/[/*]/g;
/** Clang for Apple's systems starts its comments with `;`. No instruction starts as they do. */
const ASSEMBLER_COMMENT_START =
  /\(\*|\/[/*]|(?<=^[ \t]*)#.*|;[ \t]*(?:[=%@-]|\d+-byte |kill:|(?:in|Parent|Child) Loop\b).*/gm;
const ENDING = /^[ \t]*(?:~\s*)?(?:locations|filter|exists|forall)\b/gm;
const END_OF_ROW = /;[ \t]*(?:$|\/[/*]|\(\*)/;

/**
 * Replaces each comment from here on by spaces, since it may hold `|` and `;`, and may lie inside an instruction.
 * In columns, `//` inside a row ends with its cell.
 */
export function blankComments(scanner: Scanner, inColumns: boolean): Span[] {
  const { text } = scanner;
  const comments: Span[] = [];
  const starts = inColumns ? COMMENT_START : ASSEMBLER_COMMENT_START;
  let blanked = "";
  let ending: number | undefined;
  /** The last character of code before the comment, on its line. */
  let previous = "\n";
  starts.lastIndex = scanner.offset;
  for (let found = starts.exec(text); found !== null; found = starts.exec(text)) {
    const start = found.index;
    const code = text.slice(blanked.length, start);
    previous = code.replace(/[ \t]+/g, "").at(-1) ?? previous;
    let end = Math.max(scanner.endOfComment(start), starts.lastIndex);
    if (inColumns && found[0] === "//" && previous !== ";") {
      ending ??= startOfEnding(scanner);
      if (start < ending) end = start + lengthInRow(text.slice(start, end), previous === "\n");
    }
    blanked += code + text.slice(start, end).replace(/[^\n]/g, " ");
    comments.push({ start, end });
    starts.lastIndex = end;
  }
  scanner.text = blanked + text.slice(blanked.length);
  return comments;
}

function startOfEnding({ text, offset }: Scanner): number {
  ENDING.lastIndex = offset;
  return ENDING.exec(text)?.index ?? text.length;
}

/** `rest` runs from the `//` to the end of its line. */
function lengthInRow(rest: string, startsLine: boolean): number {
  const semicolon = rest.search(END_OF_ROW);
  if (semicolon < 0) return rest.length;
  const [own, ...others] = rest.slice(0, semicolon).split("|");
  // A row that is commented out stays so: only words beside other cores' code are a remark in the first cell.
  const isRemark = /\w/.test(own) && !startsWithCode(own.slice(2)) && others.some(startsWithCode);
  return startsLine && !isRemark ? rest.length : own.length;
}

function startsWithCode(cell: string): boolean {
  const [, word, colon] = /^[\s/]*([\w.$]*)(:?)/.exec(cell) as RegExpExecArray;
  return colon !== "" || !formsNamed(word).next().done;
}
