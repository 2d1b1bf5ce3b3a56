import { parseThread } from "./c/parse.js";
import type { CThread } from "./c/syntax.js";
import { parseCode } from "./code.js";
import { expectHeading } from "./columns.js";
import { ConditionParser } from "./condition.js";
import type { Source } from "./diagnostic.js";
import { parseHeader } from "./header.js";
import { parseInitialState, resolveInitialState } from "./initial.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import { Scanner } from "./scanner.js";
import { Scope } from "./scope.js";
import { NO_SYMBOLS } from "./symbolic.js";
import type { Proposition, Test } from "./test.js";
import { normaliseText, withAsciiLogic } from "./text.js";

export interface ParseOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  readonly limits?: Partial<Limits>;
}

const RESULT_TYPE = /void\b\s*\*?/y;
const C_HEADING = /(?:void\b[\s*]*)?P\d+\b/y;

/** Reads an AArch64 or a C test in herd7's format. */
export function parse(text: string, { name = "<input>", limits }: ParseOptions = {}): Test {
  const scanner = scan({ name, text }, limits);
  const { language, name: testName, description, info } = parseHeader(scanner);
  const entries = parseInitialState(scanner, language);
  scanner.accept(";");
  const { cores, symbols } =
    language === "C" ? { cores: parseThreads(scanner), symbols: NO_SYMBOLS } : parseCode(scanner);
  const { initial, scope } = resolveInitialState(scanner, symbols.expand(entries), { language, cores });
  scanner.text = withAsciiLogic(scanner.text);
  const { locations, filter, condition } = new ConditionParser(scope, symbols).ending();
  const { source } = scanner;
  const warnings = scanner.warnings.length === 0 ? undefined : scanner.warnings;
  return {
    language,
    name: testName,
    source,
    description,
    info,
    initial,
    cores,
    locations,
    filter,
    condition,
    warnings,
  } as Test;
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

export function scan({ name, text }: Source, limits: Partial<Limits> | undefined): Scanner {
  const source = { name, text: normaliseText(text) };
  return new Scanner(source, ["ml", "block", "slashes"], limits ? { ...DEFAULT_LIMITS, ...limits } : DEFAULT_LIMITS);
}

function parseThreads(scanner: Scanner): CThread[] {
  const threads: CThread[] = [];
  do {
    scanner.match(RESULT_TYPE);
    expectHeading(scanner, threads.length);
    threads.push(parseThread(scanner));
    scanner.accept(";");
  } while (scanner.seesMatch(C_HEADING));
  return threads;
}
