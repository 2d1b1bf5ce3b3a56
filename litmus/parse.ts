import { parseThread } from "./c/parse.js";
import type { CThread } from "./c/syntax.js";
import { type ParsedCode, parseCode } from "./code.js";
import { expectHeading } from "./columns.js";
import type { Span } from "./comments.js";
import { ConditionParser } from "./condition.js";
import { LitmusError, type Source } from "./diagnostic.js";
import { parseHeader } from "./header.js";
import { type InitialEntry, parseInitialState, resolveInitialState } from "./initial.js";
import { machineFor } from "./isa/features.js";
import { DEFAULT_LIMITS, type Limits } from "./limits.js";
import type { Addition } from "./pasted/context.js";
import { Scanner } from "./scanner.js";
import { TestScope } from "./scope.js";
import { warnOfSlips } from "./slips.js";
import { NO_SYMBOLS } from "./symbolic.js";
import type { Proposition, Test } from "./test.js";
import { normaliseText, withAsciiLogic } from "./text.js";
import { variantsIn } from "./variants.js";

export interface ParseOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  readonly limits?: Partial<Limits>;
  /** The machine, as in the options of a run. It settles which path an outline-atomics helper takes. */
  readonly arch?: string;
  readonly features?: readonly string[];
}

const RESULT_TYPE = /void\b\s*\*?/y;
const C_HEADING = /(?:void\b[\s*]*)?P\d+\b/y;

/** A test, and what tools that edit its text need to know. */
export interface Reading {
  readonly test: Test;
  /** Its `text` has the comments of the code blanked. */
  readonly scanner: Scanner;
  /** The initial state, with its braces. */
  readonly initialSpan: Span;
  /** Absent from a C test. */
  readonly code?: ParsedCode;
}

/** Reads an AArch64 or a C test in herd7's format. */
export function parse(text: string, options: ParseOptions = {}): Test {
  return read(text, options).test;
}

export function read(text: string, options: ParseOptions = {}): Reading {
  const { name = "<input>", limits } = options;
  const scanner = scan({ name, text }, limits);
  const { language, name: testName, description, info } = parseHeader(scanner);
  const start = scanner.skip();
  const entries = parseInitialState(scanner, language);
  const initialSpan = { start, end: scanner.offset };
  scanner.accept(";");
  const code =
    language === "C"
      ? undefined
      : parseCode(scanner, {
          entries,
          helperPath: machineFor(options).features.has("lse") ? "lse" : "exclusive",
          returnsExit: variantsIn(info).includes("telechat"),
        });
  const { cores, symbols, additions } = code ?? { cores: parseThreads(scanner), symbols: NO_SYMBOLS, additions: [] };
  const allEntries =
    additions.length === 0 ? entries : [...entries, ...additions.map((each) => entryOf(each, scanner))];
  const { initial, scope } = resolveInitialState(scanner, symbols.expand(allEntries), { language, cores });
  scanner.text = withAsciiLogic(scanner.text);
  const endOfCode = scanner.skip();
  const { locations, filter, condition } = new ConditionParser(scope, symbols).ending();
  const { source } = scanner;
  const test = {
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
    warnings: undefined as Test["warnings"],
  };
  warnOfSlips(test as Test, scanner, endOfCode);
  if (scanner.warnings.length > 0) test.warnings = scanner.warnings;
  return { test: test as Test, scanner, initialSpan, code };
}

function entryOf({ text, position }: Addition, outer: Scanner): InitialEntry {
  try {
    return { ...parseInitialState(scan({ name: "", text: `{${text}}` }, undefined), "AArch64")[0], position };
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    outer.fail(error.diagnostic.message, position, error.diagnostic.kind);
  }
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
  const proposition = new ConditionParser(new TestScope(scanner, test)).outcome();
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
