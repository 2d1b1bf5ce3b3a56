import { guaranteeTests } from "../../generate/c/suite.js";
import { ALL_OPERATIONS, type Operation, printOperation } from "../../litmus/c/operation.js";
import { unlessRefused } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";
import type { CTest } from "../../litmus/test.js";
import { parseMapping, SHIPPED_MAPPINGS, shippedMapping } from "../../mapping/table/parse.js";
import { tableScope } from "../../mapping/table/scope.js";
import type { MappingRow, MappingTable } from "../../mapping/table/table.js";
import { expand, withOrder } from "../../mapping/table/template.js";
import { tableTranslator } from "../../mapping/table/translator.js";
import { verifyTests } from "../../mapping/verdict.js";
import { EDITS } from "./edits.js";

/** A shipped table with one line changed, for one operation alone: no other width or order gives it away. */
export interface Mutant {
  readonly base: string;
  readonly operation: Operation;
  readonly edit: string;
  /** Counts the row's lines from 1. */
  readonly line: number;
  readonly before: string;
  readonly after: string;
  readonly lines: readonly string[];
}

export function describe({ base, operation, line, before, after }: Mutant): string {
  return `${base}, ${printOperation(operation)}, line ${line}: ${before} => ${after}`;
}

function tableOf({ base, operation, lines }: Mutant): MappingTable {
  const used = printOperation({ ...operation, unused: true });
  const hasResult = !operation.unused && shippedMapping(base).rows.has(used);
  const heading = printOperation(operation) + (hasResult ? " used" : "");
  return parseMapping({ name: "mutant.map", text: `mapping 2\nextends ${base}\n${heading}:\n${lines.join("\n")}\n` });
}

export function seeded(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/**
 * Every edit of every line of every shipped row that still assembles. An edit of an ordering is made at each order;
 * the rest of its operation is drawn at random from those that the row covers.
 */
export function allMutants(seed: number): Mutant[] {
  const random = seeded(seed);
  const groups = new Map<string, Mutant[]>();
  for (const base of SHIPPED_MAPPINGS) {
    for (const operation of ALL_OPERATIONS) {
      const row = shippedMapping(base).rows.get(printOperation(operation)) as MappingRow;
      if (row.file !== `${base}.map`) continue;
      const lines = withOrder(row.lines, operation).map((line) =>
        line.replace(/\{(?:size|sign|stays|op[.\w]*)\}/g, (word) => expand(word, operation, () => 0)),
      );
      for (const [index, before] of lines.entries()) {
        if (before.endsWith(":")) continue;
        for (const [edit, apply] of Object.entries(EDITS)) {
          for (const [variant, after] of apply(before, operation).entries()) {
            if (after === before) continue;
            const order = /ordering|barrier/.test(edit) ? operation.order : "";
            const key = [base, row.line, index, edit, variant, order, /zero/.test(edit) && operation.unused].join();
            const group = groups.get(key) ?? [];
            groups.set(key, group);
            group.push({ base, operation, edit, line: index + 1, before, after, lines: lines.with(index, after) });
          }
        }
      }
    }
  }
  return [...groups.values()]
    .map((group) => group[random(group.length)])
    .filter((mutant) => unlessRefused(() => tableOf(mutant)));
}

/** Runs what `verify` would run first, the tests of the changed row, up to the first counterexample. */
export function hunt(mutant: Mutant): "caught" | "survived" | "left open" {
  const tables = [tableOf(mutant)];
  const translator = tableTranslator(tables);
  let isOpen = false;
  for (const { text } of guaranteeTests(tableScope(tables), "suspects")) {
    const [{ kind }] = verifyTests([parse(text) as CTest], translator);
    if (kind === "failed") return "caught";
    isOpen ||= kind !== "passed";
  }
  return isOpen ? "left open" : "survived";
}
