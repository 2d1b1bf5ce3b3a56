import { type Operation, printOperation } from "../../litmus/c/operation.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../litmus/limits.js";
import type { CTest } from "../../litmus/test.js";
import { assembleTest } from "../assembly.js";
import { refuse } from "../lowering/assembler.js";
import { lowerThread } from "../lowering/thread.js";
import { TEXTS } from "../texts.generated.js";
import { type FaultyRow, orReason, type Program, type Translation, type Translator } from "../translator.js";
import { shippedMapping } from "./parse.js";
import type { Row, Table } from "./table.js";
import { expand, sample } from "./template.js";

/** The table whose rows stand in for suspects, to see which of those are at fault. */
export const REFERENCE_MAPPING = "armv8";

/** An atomic operation of a test, and the row that compiles it. */
interface Use {
  readonly operation: Operation;
  readonly row: Row;
}

/** With several tables, each operation of a test takes the row of each, in every combination. */
export function tableTranslator(tables: readonly Table[], limits?: Partial<Limits>): Translator {
  const allLimits = { ...DEFAULT_LIMITS, ...limits };
  const lse2 = tables.some((table) => table.lse2);
  const known = new Map<string, readonly Row[]>();

  function rowsFor(operation: Operation): readonly Row[] {
    const key = printOperation(operation);
    const rows = known.get(key) ?? distinctRows(tables, operation);
    known.set(key, rows);
    return rows;
  }

  function translateOne(test: CTest): Translation {
    const first = compile(test, lse2, (operation) => rowsFor(operation)[0]);
    const choices = first.uses.map(({ operation }) => rowsFor(operation));
    const count = choices.reduce((product, rows) => product * rows.length, 1);
    if (count > allLimits.paths) return { reason: pastLimit(allLimits, "paths", "ways to mix the mappings") };
    return { programs: mixtures(test, lse2, first, choices, count) };
  }

  return { batchSize: 1, translate: (tests) => tests.map((test) => orReason(() => translateOne(test))) };
}

function distinctRows(tables: readonly Table[], operation: Operation): Row[] {
  const byText = new Map<string, Row>();
  const key = printOperation(operation);
  for (const row of tables.flatMap((table) => table.rows.get(key) ?? [])) {
    const text = sample(row.lines, operation).join("\n");
    if (!byText.has(text)) byText.set(text, row);
  }
  return byText.size > 0 ? [...byText.values()] : refuse(`no row for ${key}`);
}

function* mixtures(
  test: CTest,
  lse2: boolean,
  first: Program,
  choices: readonly (readonly Row[])[],
  count: number,
): Generator<Program> {
  yield first;
  for (let mixture = 1; mixture < count; mixture++) {
    let digits = mixture;
    yield compile(test, lse2, (_, index) => {
      const rows = choices[index];
      const row = rows[digits % rows.length];
      digits = Math.floor(digits / rows.length);
      return row;
    });
  }
}

/** `choose` is asked once about each atomic operation, always in the same order. */
function compile(
  source: CTest,
  lse2: boolean,
  choose: (operation: Operation, index: number) => Row,
): Program & { readonly uses: readonly Use[] } {
  const uses: Use[] = [];
  const threads = source.cores.map((_, core) =>
    lowerThread(source, core, (operation, registerOf) => {
      const row = choose(operation, uses.length);
      uses.push({ operation, row });
      return row.lines.map((line) => expand(line, operation, registerOf));
    }),
  );
  return {
    ...assembleTest(source, threads, { lse2 }),
    uses,
    listing: () => threads.map((thread) => thread.listing()),
    blame: (goesWrong) => blame(source, lse2, uses, goesWrong),
  };
}

/** A set of rows that must all give way to the reference's before the outcome goes, and from which none can be spared. */
function blame(
  source: CTest,
  lse2: boolean,
  uses: readonly Use[],
  goesWrong: (other: Program) => boolean,
): FaultyRow[] {
  const { rows } = shippedMapping(REFERENCE_MAPPING);
  const isCured = (replaced: readonly Use[]): boolean => {
    const choose = (operation: Operation, index: number): Row =>
      (replaced.includes(uses[index]) ? rows.get(printOperation(operation)) : undefined) ?? uses[index].row;
    return !goesWrong(compile(source, lse2, choose));
  };
  if (!isCured(uses)) return [];
  // Where either of two rows could take the blame, the shipped one is cleared first.
  const isShipped = ({ row }: Use): number => Number(TEXTS.has(row.file));
  let suspects = uses;
  for (const use of uses.toSorted((a, b) => isShipped(b) - isShipped(a))) {
    const others = suspects.filter((suspect) => suspect !== use);
    if (isCured(others)) suspects = others;
  }
  const faults = suspects.map(({ operation, row: { file, line, lines } }) => {
    const fault = { file, line, operation: printOperation(operation), instructions: lines };
    return [`${file}:${line}:${fault.operation}`, fault] as const;
  });
  return [...new Map(faults).values()];
}
