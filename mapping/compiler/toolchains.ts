import { type Compiler, openCompiler } from "../../compiler/compiler.js";
import { plainError } from "../../litmus/diagnostic.js";
import { DEFAULT_HELPER_LIBRARY, HELPER_LIBRARIES, type HelperLibrary } from "../../litmus/outline-atomics.js";

/** Compilers whose code can be linked together. Plain data. */
export interface Toolchains {
  readonly compilers: readonly Compiler[];
  /** Only if one of them calls outline-atomics helpers. */
  readonly helpers?: HelperLibrary;
}

export function openToolchains(
  commands: readonly string[],
  helpers: HelperLibrary = DEFAULT_HELPER_LIBRARY,
): Toolchains {
  if (!HELPER_LIBRARIES.includes(helpers))
    throw plainError(`the helpers are those of ${HELPER_LIBRARIES.join(" or ")}`);
  const compilers = commands.map(openCompiler);
  if (new Set(compilers.map(({ isApple }) => isApple)).size > 1) {
    throw plainError("code for one of Apple's systems cannot be linked with code for another, so they cannot be mixed");
  }
  return { compilers, helpers: compilers.some(({ callsHelpers }) => callsHelpers) ? helpers : undefined };
}
