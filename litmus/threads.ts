import { type CodeCell, END_OF_CODE, expectHeading } from "./columns.js";
import type { Scanner } from "./scanner.js";

/** The heading of a table: `P0 |`, or a `P0 ;` that no `P1 ;` follows. */
const FIRST_COLUMN = /[Pp]0\b(?:[ \t]*:)?(?:\s|\(\*.*?\*\)|\/\*.*?\*\/|\/\/[^|;\n]*)*(?:\||;(?![ \t]*@))/y;
const SECOND_THREAD = /^[ \t]*[Pp]1[ \t:]*;/gm;
/** As we write it, as a compiler does, or as objdump does. */
const HEADING = /(?:[\da-f]+ +<|_)?(?=[Pp]\d+\b>?[ \t]*(?:[:;]|\(.*\):|$))/my;
const AFTER_HEADING = />?[ \t]*(?:\(.*\))?:?/y;
const ANY_HEADING = /^[ \t]*(?:[\da-f]+ +<|_)?[Pp]0\b>?[ \t]*(?:[:;]|\(.*\):|$|\/[/*]|\(\*)/gm;
/** Lines of objdump and gdb that hold no code. */
const DUMP_TEXT =
  /(?:Disassembly of section|Dump of assembler code|End of assembler dump|\S+:[ \t]+file format ).*|=>/y;
/** The last two are objdump's and a C++ compiler's names for a function. */
const LABEL = /(?:([\w.$]+)(?: <[^\n>]*>)?|[\w:~]+\(.*\))[ \t]*:(?!:)/y;
const DUMPED_FUNCTION = /^[\da-f]+ <([\w.$]+)>:$/;
const STATEMENT = /[^;\n]*[^;\s]/y;

/** Whether the cores' code stands one after another, and not in columns. */
export function seesThreads(scanner: Scanner): boolean {
  const isTable = scanner.seesMatch(FIRST_COLUMN);
  if (isTable && scanner.text[FIRST_COLUMN.lastIndex - 1] === "|") return false;
  const proof = isTable ? SECOND_THREAD : ANY_HEADING;
  proof.lastIndex = scanner.text.lastIndexOf("\n", scanner.offset) + 1;
  return proof.test(scanner.text) || (!isTable && scanner.seesMatch(HEADING));
}

/** Reads threads whose comments are blanked. A statement ends with its line, or with `;`. */
export function parseThreads(scanner: Scanner): CodeCell[][] {
  const threads: CodeCell[][] = [];
  while (!scanner.seesMatch(END_OF_CODE)) {
    if (scanner.accept(";") || scanner.match(DUMP_TEXT) !== undefined) continue;
    if (scanner.match(HEADING) !== undefined) {
      expectHeading(scanner, threads.length);
      AFTER_HEADING.lastIndex = scanner.offset;
      scanner.offset += AFTER_HEADING.exec(scanner.text)?.[0].length ?? 0;
      threads.push([]);
      continue;
    }
    const cell = parseStatement(scanner);
    if (cell === undefined) continue;
    if (threads.length > 0) threads[threads.length - 1].push(cell);
    else if (!cell.text.startsWith(".")) scanner.fail("expected the heading P0: before the code", cell.position);
  }
  if (threads.length === 0) scanner.expected("the heading P0");
  return threads;
}

function parseStatement(scanner: Scanner): CodeCell | undefined {
  const position = scanner.position();
  const label = scanner.match(LABEL);
  if (label !== undefined) {
    const name = DUMPED_FUNCTION.exec(label)?.[1] ?? /^[\w.$]+(?=[ \t:<][^(]*$)/.exec(label)?.[0];
    return name === undefined ? undefined : { isLabel: true, text: name, position };
  }
  const text = scanner.match(STATEMENT) as string;
  if (text.includes("|")) {
    const where = scanner.offset - text.length + text.indexOf("|");
    scanner.fail('code in columns starts with a row of headings, such as "P0 | P1 ;"', where);
  }
  return { isLabel: false, text, position };
}
