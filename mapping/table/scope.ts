import type { SuiteScope } from "../../generate/c/suite.js";
import { ALL_OPERATIONS, type Operation, printOperation } from "../../litmus/c/operation.js";
import { isInC11, type MappingRow, type MappingTable } from "./table.js";
import { withOrder } from "./template.js";

/** An access, a barrier, a branch or a label. */
const ORDERS_SOMETHING = /\[|:$|^(?:D[MS]B|ISB|B\b|[CT]BN?Z|CLREX)/i;
const ATOMIC_OPERATOR = /^(LD|ST)(?:ADD|CLR|EOR|SET|(?:[SU]|\{sign\})M(?:AX|IN))/i;

/** What to generate for a mix of tables. */
export function tableScope(tables: readonly MappingTable[]): SuiteScope {
  const rowsFor = (operation: Operation): MappingRow[] =>
    tables.flatMap(({ rows }) => rows.get(printOperation(operation)) ?? []);
  const own = new Set(tables.flatMap((table) => table.ownRows));
  const describe = (operation: Operation, abstract: (lines: string[]) => string[]): string =>
    [...new Set(rowsFor(operation).map(({ lines }) => abstract(withOrder(lines, operation)).join(";")))].join("\n");
  return {
    operations: ALL_OPERATIONS.filter((operation) => isRequired(operation) || rowsFor(operation).length > 0),
    isSuspect: (operation) => rowsFor(operation).some((row) => own.has(row)),
    shapeOf: (operation) => describe(operation, (lines) => lines),
    accessesOf: (operation) => describe(operation, accessesIn),
    hasWeakForms: false,
    loadsWideConstants: tables.every((table) => table.lse2),
  };
}

/** A table that lacks one of these is incomplete. Any other that it lacks is only outside it. */
function isRequired(operation: Operation): boolean {
  const { name, order, unused } = operation;
  return isInC11(name) && !(name === "load" && unused) && !(name === "fence" && order === "relaxed");
}

/** The lines that can order anything, with no word of the arithmetic that an atomic does. */
function accessesIn(lines: readonly string[]): string[] {
  return lines
    .filter((line) => ORDERS_SOMETHING.test(line))
    .map((line) => line.replace(ATOMIC_OPERATOR, "$1op").replace(/\{(?:value|t\d)\b/g, "{t"));
}
