import type { Source } from "../../litmus/diagnostic.js";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import { normaliseText, withAsciiLogic } from "../../litmus/text.js";
import { parseCat } from "../../model/cat/parser.js";
import type { Axiom } from "../../model/model.js";
import { TEXTS as SHIPPED } from "../../model/texts.generated.js";

/** Where a model defines a relation or states an axiom, and what its author says there. */
export interface ClauseSource {
  readonly source: Source;
  readonly line: number;
  readonly column: number;
  readonly comment?: string;
}

const BLOCK_ABOVE = /\(\*+((?:(?!\(\*).)*?)\*+\)[ \t]*\n$/s;
const LINES_ABOVE = /(?:^|\n)((?:[ \t]*(?:\/\/|#).*\n)+)$/;
const BESIDE = /\(\*(.*?)\*\)\s*$|\/\/(.*)$/;
const HEADING = /^\(\*\*(.*?)\*+\)/;
/** Lines. A longer comment is an essay, and is best read in place. */
const LONGEST_COMMENT = 12;

/** The comment beside a line or right above it, or else the heading of its section. */
function commentOn(lines: readonly string[], line: number): string | undefined {
  const beside = BESIDE.exec(lines[line - 1] ?? "");
  const before = lines.slice(0, line - 1);
  const above = `${before.slice(-LONGEST_COMMENT).join("\n")}\n`;
  const block = BLOCK_ABOVE.exec(above);
  const isOwnBlock = block !== null && /(^|\n)[ \t]*$/.test(above.slice(0, block.index));
  const words =
    beside?.[1] ??
    beside?.[2] ??
    (isOwnBlock ? block[1] : LINES_ABOVE.exec(above)?.[1].replace(/^[ \t]*(\/\/|#)/gm, "")) ??
    HEADING.exec(before.findLast((each) => HEADING.test(each)) ?? "")?.[1];
  return words?.replace(/\s+/g, " ").trim();
}

/**
 * The clauses of a model that compiles, and of the files that it includes. A name that is defined more than once has the
 * definition that `axiom` sees.
 */
export function clausesOf(file: string, ownModels: readonly Source[], axiom?: Axiom): Map<string, ClauseSource> {
  const clauses = new Map<string, ClauseSource>();
  const visited = new Set<string>();
  let isPastAxiom = false;

  function visit(name: string): void {
    const text = ownModels.find((own) => own.name === name)?.text ?? SHIPPED.get(name);
    if (text === undefined || visited.has(name)) return;
    visited.add(name);
    const source = { name, text: withAsciiLogic(normaliseText(text)) };
    const lines = source.text.split("\n");
    const define = (defined: string, { line, column }: Axiom["position"]): void => {
      if (isPastAxiom && clauses.has(defined)) return;
      clauses.set(defined, { source, line, column, comment: commentOn(lines, line) });
    };
    for (const statement of parseCat(source, DEFAULT_LIMITS).statements) {
      if (statement.kind === "include") visit(statement.file);
      if (statement.kind === "check" && statement.name !== undefined) define(statement.name, statement.at);
      if (statement.kind === "let") {
        for (const { pattern, at } of statement.definitions.bindings)
          for (const defined of pattern) define(defined, at);
      }
      isPastAxiom ||= axiom?.file === name && axiom.position.line === statement.at.line;
    }
  }

  visit(SHIPPED.has(`${file}.cat`) ? `${file}.cat` : file);
  return clauses;
}
