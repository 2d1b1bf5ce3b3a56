import type { SuiteScope } from "../generate/c/suite.js";
import { ALL_OPERATIONS, OPERATION_NAMES, operationsNamed, printOperation } from "../litmus/c/operation.js";
import type { MappingTable } from "./table/table.js";

interface RowName {
  readonly file: string;
  readonly line: number;
  readonly heading: string;
}

/** What a run could cover. Plain data, which is stored with its results. */
export interface PossibleCoverage {
  readonly operations: number;
  /** What the tables have no row for, and need not have: an operation's name, or one case of it. */
  readonly outside: readonly string[];
  /** The rows of the user's own files, each with the operations that no later row takes from it. */
  readonly rows: readonly (RowName & { readonly operations: readonly string[] })[];
  readonly loadsWideConstants: boolean;
}

export interface OperationCoverage extends Omit<PossibleCoverage, "rows"> {
  /** How many of the operations are in a test that passed or failed. */
  readonly covered: number;
  readonly unusedRows: readonly (RowName & { readonly overridden: boolean })[];
}

export function extentOf(scope: SuiteScope, tables: readonly MappingTable[]): PossibleCoverage {
  const inside = new Set(scope.operations.map(printOperation));
  const outside = OPERATION_NAMES.flatMap((name) => {
    const all = operationsNamed(name).map(printOperation);
    const missing = all.filter((key) => !inside.has(key));
    return missing.length === all.length ? [name] : missing;
  });
  const keys = ALL_OPERATIONS.map(printOperation);
  // Two tables of a mix may extend one file.
  const rows = new Map<string, PossibleCoverage["rows"][number]>();
  for (const table of tables) {
    for (const row of table.ownRows) {
      const { file, line, heading } = row;
      const place = `${file}:${line}:${heading}`;
      const operations = [...(rows.get(place)?.operations ?? []), ...keys.filter((key) => table.rows.get(key) === row)];
      rows.set(place, { file, line, heading, operations });
    }
  }
  return { operations: inside.size, outside, rows: [...rows.values()], loadsWideConstants: scope.loadsWideConstants };
}

export function coverageOf({ rows, ...extent }: PossibleCoverage, used: ReadonlySet<string>): OperationCoverage {
  const unusedRows = rows
    .filter(({ operations }) => !operations.some((key) => used.has(key)))
    .map(({ operations, ...name }) => ({ ...name, overridden: operations.length === 0 }));
  return { ...extent, covered: used.size, unusedRows };
}
