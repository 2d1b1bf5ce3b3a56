import { parseThread } from "./c/parse.js";
import type { CThread } from "./c/syntax.js";
import { parseCode } from "./code.js";
import { expectHeading } from "./columns.js";
import { ConditionParser, type Ending } from "./condition.js";
import type { Source } from "./diagnostic.js";
import { type Header, parseHeader } from "./header.js";
import { type Entry, parseInitialState, resolveInitialState } from "./initial.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { Scanner } from "./scanner.js";
import { Scope } from "./scope.js";
import type { SymbolicRegisters } from "./symbolic.js";
import type { AArch64Test, CTest, Proposition, Test } from "./test.js";
import { normaliseText, withAsciiLogic } from "./text.js";

export interface ParseOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  readonly limits?: Partial<Limits>;
}

const C_HEADING = /P\d+\b/y;

/** Reads an AArch64 or a C test in herd7's format. */
export function parse(text: string, { name = "<input>", limits }: ParseOptions = {}): Test {
  const scanner = scan({ name, text }, limits);
  const header = parseHeader(scanner);
  const entries = parseInitialState(scanner, header.language);
  scanner.accept(";");
  const test = header.language === "C" ? parseC(scanner, header, entries) : parseAArch64(scanner, header, entries);
  return scanner.warnings.length === 0 ? test : { ...test, warnings: scanner.warnings };
}

/** Reads a proposition about the final state of `test`, such as `1:X0=1 /\ x=2`. A leading `exists` is passed over. */
export function parseProposition(
  text: string,
  test: Test,
  { name = "<outcome>", limits }: ParseOptions = {},
): Proposition {
  const scanner = scan({ name, text }, limits);
  scanner.text = withAsciiLogic(scanner.text);
  scanner.accept("exists");
  const proposition = new ConditionParser(new Scope(scanner, test)).outcome();
  if (!scanner.atEnd()) scanner.expected("/\\, \\/ or the end of the condition");
  return proposition;
}

function scan({ name, text }: Source, limits: Partial<Limits> | undefined): Scanner {
  const source = { name, text: normaliseText(text) };
  return new Scanner(source, ["ml", "block", "slashes"], limits ? { ...DEFAULT_LIMITS, ...limits } : DEFAULT_LIMITS);
}

function parseAArch64(scanner: Scanner, header: Header, entries: readonly Entry[]): AArch64Test {
  const language = "AArch64";
  const { cores, symbols } = parseCode(scanner);
  const { initial, scope } = resolveInitialState(scanner, symbols.expand(entries), { language, cores });
  return { ...header, language, source: scanner.source, initial, cores, ...parseEnding(scope, symbols) };
}

function parseC(scanner: Scanner, header: Header, entries: readonly Entry[]): CTest {
  const language = "C";
  const cores: CThread[] = [];
  do {
    expectHeading(scanner, cores.length);
    cores.push(parseThread(scanner));
    scanner.accept(";");
    C_HEADING.lastIndex = scanner.skip();
  } while (C_HEADING.test(scanner.text));
  const { initial, scope } = resolveInitialState(scanner, entries, { language, cores });
  return { ...header, language, source: scanner.source, initial, cores, ...parseEnding(scope) };
}

function parseEnding(scope: Scope, symbols?: SymbolicRegisters): Ending {
  scope.scanner.text = withAsciiLogic(scope.scanner.text);
  return new ConditionParser(scope, symbols).ending();
}
