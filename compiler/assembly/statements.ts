import type { Position } from "../../litmus/diagnostic.js";

export type Dialect = "elf" | "apple";

/** A `label` has lost its colon, and a `comment`, which had a line to itself, the sign that began it. */
export interface AssemblerStatement {
  readonly kind: "label" | "comment" | "command";
  readonly text: string;
  readonly position: Position;
}

const APPLE_SIGN = /^\s*\.(?:subsections_via_symbols|build_version|\w+_version_min|section\s+__[A-Z]+,)/m;

/** Strings, comments, and what ends a statement. Apple's comments start with the `;` that ELF puts between statements. */
const DELIMITERS: Readonly<Record<Dialect, RegExp>> = {
  elf: /"(?:[^"\\\n]|\\.)*"|\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|(?<comment>\/\/|^[ \t]*#).*|(?<end>[;\n])/gm,
  apple: /"(?:[^"\\\n]|\\.)*"|\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|(?<comment>\/\/|;|^[ \t]*#).*|(?<end>%%|\n)/gm,
};

const LABEL = /^([\w.$\u0080-\uffff]+|"(?:[^"\\]|\\.)*")\s*:\s*/;

export function dialectOf(text: string): Dialect {
  return APPLE_SIGN.test(text) ? "apple" : "elf";
}

/** Splits a file into labels, whole-line comments, and commands: the instructions and the directives. */
export function statementsIn(assembly: string, dialect: Dialect): AssemblerStatement[] {
  const text = `${assembly.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n")}\n`;
  const statements: AssemblerStatement[] = [];
  let [line, lineStart, start, taken, pending] = [1, 0, 0, 0, ""];
  for (const match of text.matchAll(DELIMITERS[dialect])) {
    const [delimiter] = match;
    const { comment, end } = match.groups ?? {};
    pending += text.slice(taken, match.index);
    taken = match.index + delimiter.length;
    if (end !== undefined) {
      addCommand(statements, pending, line, start - lineStart + 1);
      [start, pending] = [taken, ""];
      if (end === "\n") [line, lineStart] = [line + 1, taken];
    } else if (comment !== undefined) {
      const position = { line, column: match.index - lineStart + 1 };
      const isAlone = pending.trim() === "";
      if (isAlone) statements.push({ kind: "comment", text: delimiter.slice(comment.length).trim(), position });
    } else if (delimiter.startsWith('"')) pending += delimiter;
    else {
      pending += " ";
      line += delimiter.split("\n").length - 1;
    }
  }
  return statements;
}

function addCommand(statements: AssemblerStatement[], written: string, line: number, firstColumn: number): void {
  const end = firstColumn + written.trimEnd().length;
  let text = written.trim();
  for (let label = LABEL.exec(text); label !== null; label = LABEL.exec(text)) {
    statements.push({ kind: "label", text: label[1], position: { line, column: end - text.length } });
    text = text.slice(label[0].length);
  }
  if (text !== "") statements.push({ kind: "command", text, position: { line, column: end - text.length } });
}

/** A directive's operands, parted at the commas that are in no string. */
export function operandsIn(text: string): string[] {
  if (text === "") return [];
  if (!text.includes('"')) return text.split(",").map((operand) => operand.trim());
  return Array.from(`${text},`.matchAll(/((?:"(?:[^"\\]|\\.)*"|[^,])*),/g), ([, operand]) => operand.trim());
}
