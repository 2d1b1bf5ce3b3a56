import type { CodeCell } from "../columns.js";
import { type PastedCore, rewrite } from "./context.js";

/** They say where code goes or what it is called, and never what it does. */
const IGNORED =
  /^\.(?:cfi_\w+|(?:p2|b)?align|globa?l|local|weak\w*|hidden|protected|private_extern|type|size|text|section|file|loc|loh|ident|arch\w*|cpu|addrsig\w*|variant_pcs|build_version|subsections_via_symbols)\b/i;
/** A return address that is signed and then checked is as it was. */
const SIGNING = /^(?:(?:pac|aut)i[ab]sp|hint\s+#?(?:25|27|29|31))$/i;
const DATA = /^\.(?:data|bss|comm|zero\w*|space|skip|set|byte|[hxd]?word|short|long|quad|asci[iz]|string)\b/i;

/** Leaves the labels and the instructions that matter. */
export function withoutDirectives(cells: readonly CodeCell[], { scanner }: PastedCore): CodeCell[] {
  return cells.flatMap((cell): CodeCell[] => {
    const { isLabel, text, position } = cell;
    if (isLabel) return [cell];
    if (DATA.test(text)) {
      scanner.fail(
        "data does not go in the code: give each location its type and value in the initial state",
        position,
      );
    }
    if (SIGNING.test(text)) return [rewrite(cell, "NOP")];
    if (/^reta[ab]$/i.test(text)) return [rewrite(cell, "RET")];
    return IGNORED.test(text) ? [] : [cell];
  });
}
