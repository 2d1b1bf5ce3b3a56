import { openCompiler } from "../../compiler/compiler.js";
import { plainError } from "../../litmus/diagnostic.js";
import { compilerScope } from "../../mapping/compiler/scope.js";
import { compilerTranslator } from "../../mapping/compiler/translator.js";
import { type Verification, type VerifyOptions, verifyWith } from "../verification.js";

/** As `verify`, for the commands of real compilers, such as `clang --target=aarch64-linux-gnu -O2`. */
export function verifyCompiler(commands: string | readonly string[], options: VerifyOptions = {}): Verification {
  const names = [commands].flat();
  if (names.length === 0) throw plainError("verifyCompiler needs a compiler's command");
  const compilers = names.map(openCompiler);
  const translator = compilerTranslator(compilers, { ...options, model: undefined });
  return verifyWith({ names, tables: [], translator, scope: compilerScope(compilers) }, options);
}
