import { type HelperLibrary, type HelperPath, helperCode } from "../../litmus/outline-atomics.js";
import { asSymbolAndOffset } from "../assembly/expression.js";
import { readAssembly } from "../assembly/reader.js";
import type { ObjectFile } from "../object.js";

/** Which code stands for the outline-atomics helpers, which come from no compiler. */
export interface Helpers {
  readonly library: HelperLibrary;
  readonly path: HelperPath;
}

export const DESCRIPTOR_FUNCTION = "__litmus_tlsdesc";

/** Each takes a descriptor of a thread-local variable. ELF's gives the variable's offset, and Apple's its address. */
const THREAD_LOCAL_ACCESS: Readonly<Record<string, readonly string[]>> = {
  [DESCRIPTOR_FUNCTION]: ["ldr x0, [x0, #8]"],
  _tlv_bootstrap: ["ldr x0, [x0, #16]", "mrs x16, tpidr_el0", "add x0, x0, x16"],
};

/** The functions that a toolchain links unasked. They are weak, so a program's own take their place. */
export function supportFor(files: readonly ObjectFile[], { library, path }: Helpers): ObjectFile {
  const items = files.flatMap(({ sections }) => sections.flatMap((section) => section.items));
  const named = items.map(
    (item) => "reference" in item && item.reference && asSymbolAndOffset(item.reference.value)?.symbol,
  );
  const helpers = [...new Set(named)].flatMap((name) => {
    const code = name ? helperCode(name, path, library) : undefined;
    return code ? [[name, code.map((line) => line.replace(/\.L\w+/, `$&${name}`))] as const] : [];
  });
  const functions = [...Object.entries(THREAD_LOCAL_ACCESS), ...helpers];
  const lines = functions.flatMap(([name, code]) => [`.weak ${name}`, `${name}:`, ...code, "ret"]);
  return readAssembly({ name: "the support library", text: lines.join("\n") });
}
