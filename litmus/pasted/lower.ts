/**
 * Code from a compiler, an assembly file or a disassembler is turned into the plain cells that herd7 reads, and entries
 * for the initial state. Running a test and `litmus format` both start from those, so they cannot disagree.
 */
import type { CodeCell } from "../columns.js";
import { isCall } from "../isa/results.js";
import type { Scanner } from "../scanner.js";
import { type Addition, type PasteContext, PastedCore } from "./context.js";
import { withoutDirectives } from "./directives.js";
import { withoutAddresses } from "./dump.js";
import { addStack, type Reader, withoutReturns } from "./frame.js";
import { withHelpersInlined } from "./helpers.js";
import { withNamedLabels } from "./labels.js";
import { withoutNames } from "./names.js";

/** Most tests have no cell like this, and skip all the rest. */
const MAY_BE_PASTED = /^[\d.]|^(?:ret|adr|pac|aut|hint|[\da-f]{8}\s)|^ldr[^[]*$|[:<@]|sp\b|__aarch64_|\b\d+[bf]$/i;

export interface Lowered {
  readonly columns: readonly (readonly CodeCell[])[];
  readonly additions: readonly Addition[];
}

export function lower(scanner: Scanner, typed: Lowered["columns"], setting: PasteContext, read: Reader): Lowered {
  if (!typed.some((cells) => cells.some(({ text }) => MAY_BE_PASTED.test(text))))
    return { columns: typed, additions: [] };
  const cores = typed.map((cells, index) => new PastedCore(scanner, setting, index, cells));
  const labelled = cores.map((core, i) =>
    withNamedLabels(withoutDirectives(withoutAddresses(typed[i], core), core), core),
  );
  const labels = new Set(labelled.flat().flatMap(({ isLabel, text }) => (isLabel ? text : [])));
  const linked = cores.map((core, i) => withHelpersInlined(withoutNames(labelled[i], core, labels), core, labels));
  const hasCodeAddresses =
    setting.entries.some(({ value }) =>
      (value?.kind === "list" ? value.items : [value]).some((item) => item?.kind === "label"),
    ) ||
    linked.flat().some((cell) => {
      const instruction = read(cell);
      return instruction !== undefined && (isCall(instruction) || instruction.kind === "label-address");
    });
  const columns = cores.map((core, i) => {
    addStack(linked[i], core, read);
    return withoutReturns(linked[i], core, read, hasCodeAddresses);
  });
  return { columns, additions: cores.flatMap(({ additions }) => additions) };
}
