import { type Operation, printOperation } from "../../litmus/c/operation.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../../litmus/limits.js";
import type { CTest } from "../../litmus/test.js";
import { assembleTest } from "../assembly.js";
import { culprits } from "../blame.js";
import { combinations, countCombinations } from "../combinations.js";
import { refuse } from "../lowering/assembler.js";
import { lowerThread } from "../lowering/thread.js";
import { TEXTS } from "../texts.generated.js";
import { type CompiledTest, type FaultyRow, orReason, type Translation, type Translator } from "../translator.js";
import { isInC11, type MappingRow, type MappingTable } from "./table.js";
import { expand, sample } from "./template.js";

const OUTSIDE = ", which is outside the table: only `mapping 2` inherits such rows";

/** An atomic operation of a test, and the row that compiles it. */
interface Use {
  readonly operation: Operation;
  readonly row: MappingRow;
}

/** With several tables, each operation of a test takes the row of each, in every combination. */
export function tableTranslator(tables: readonly MappingTable[], limits?: Partial<Limits>): Translator {
  const allLimits = { ...DEFAULT_LIMITS, ...limits };
  const lse2 = tables.some((table) => table.lse2);
  const known = new Map<string, readonly MappingRow[]>();

  function rowsFor(operation: Operation): readonly MappingRow[] {
    const key = printOperation(operation);
    const rows = known.get(key) ?? distinctRows(tables, operation);
    known.set(key, rows);
    return rows;
  }

  function translateOne(test: CTest): Translation {
    const first = compile(test, lse2, (operation) => rowsFor(operation)[0]);
    const keys = first.uses.map(({ operation }) => printOperation(operation));
    // A thread by itself has no other to disagree with, so equal operations take the same row.
    const choosers = keys.map((key, i) => (test.cores.length === 1 ? keys.indexOf(key) : i));
    const choices = first.uses.map(({ operation }, i) =>
      rowsFor(operation).slice(0, choosers[i] === i ? undefined : 1),
    );
    if (countCombinations(choices) > allLimits.paths)
      return { reason: pastLimit(allLimits, "paths", "ways to mix the mappings") };
    function* programs(): Generator<CompiledTest> {
      for (const rows of combinations(choices)) {
        const isFirst = rows.every((row, i) => row === choices[i][0]);
        yield isFirst ? first : compile(test, lse2, (_, i) => rows[choosers[i]]);
      }
    }
    return { programs: programs(), operations: [...new Set(keys)] };
  }

  return { batchSize: 1, translate: (tests) => tests.map((test) => orReason(() => translateOne(test))) };
}

function distinctRows(tables: readonly MappingTable[], operation: Operation): MappingRow[] {
  const byText = new Map<string, MappingRow>();
  const key = printOperation(operation);
  for (const row of tables.flatMap((table) => table.rows.get(key) ?? [])) {
    const text = sample(row.lines, operation).join("\n");
    if (!byText.has(text)) byText.set(text, row);
  }
  return byText.size > 0 ? [...byText.values()] : refuse(`no row for ${key}${isInC11(key) ? "" : OUTSIDE}`);
}

/** `choose` is asked once about each atomic operation, always in the same order. */
function compile(
  source: CTest,
  lse2: boolean,
  choose: (operation: Operation, index: number) => MappingRow,
): CompiledTest & { readonly uses: readonly Use[] } {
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
    blame: (reference, goesWrong) => ({ faults: blame(source, lse2, uses, reference, goesWrong) }),
  };
}

function blame(
  source: CTest,
  lse2: boolean,
  uses: readonly Use[],
  { rows }: MappingTable,
  goesWrong: (other: CompiledTest) => boolean,
): FaultyRow[] {
  const isCured = (replaced: readonly Use[]): boolean => {
    const choose = (operation: Operation, index: number): MappingRow =>
      (replaced.includes(uses[index]) ? rows.get(printOperation(operation)) : undefined) ?? uses[index].row;
    return !goesWrong(compile(source, lse2, choose));
  };
  // Where either of two rows could take the blame, the shipped one is cleared first.
  const isShipped = ({ row }: Use): number => Number(TEXTS.has(row.file));
  const suspects = culprits(
    uses.toSorted((a, b) => isShipped(b) - isShipped(a)),
    isCured,
  );
  const faults = suspects.map(({ operation, row: { file, line, lines } }) => {
    const fault = { file, line, operation: printOperation(operation), instructions: lines };
    return [`${file}:${line}:${fault.operation}`, fault] as const;
  });
  return [...new Map(faults).values()];
}
