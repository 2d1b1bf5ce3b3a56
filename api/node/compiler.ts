import { plainError } from "../../litmus/diagnostic.js";
import { compilerScope } from "../../mapping/compiler/scope.js";
import { openToolchains } from "../../mapping/compiler/toolchains.js";
import { compilerTranslator } from "../../mapping/compiler/translator.js";
import { type Verification, type VerifyOptions, verifyWith } from "../verification.js";

/** As `verify`, for the commands of real compilers, such as `clang --target=aarch64-linux-gnu -O2`. */
export function verifyCompiler(
  commands: string | readonly string[],
  options: VerifyOptions & { readonly helpers?: "libgcc-14" | "libgcc-12" } = {},
): Verification {
  const names = [commands].flat();
  if (names.length === 0) throw plainError("verifyCompiler needs a compiler's command");
  const { compilers, helpers } = openToolchains(names, options.helpers);
  const translator = compilerTranslator(compilers, { ...options, model: undefined, withLines: true });
  return verifyWith({ names, tables: [], helpers, translator, scope: compilerScope(compilers) }, options);
}
