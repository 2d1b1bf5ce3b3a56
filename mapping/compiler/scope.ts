import type { Scope } from "../../generate/c/suite.js";
import { ALL_OPERATIONS, isMinOrMax, isReduction, printOperation } from "../../litmus/c/operation.js";
import type { Compiler } from "./compiler.js";

/** What to generate for a mix of compilers. Nothing is known of their code beforehand, so little is taken as alike. */
export function compilerScope(compilers: readonly Compiler[]): Scope {
  const hasMinMax = compilers.every((compiler) => compiler.hasMinMax);
  return {
    operations: ALL_OPERATIONS.filter(({ name }) => !isReduction(name) && (hasMinMax || !isMinOrMax(name))),
    isSuspect: () => false,
    shapeOf: printOperation,
    accessesOf: ({ unused }) => String(unused),
    hasWeakForms: true,
    loadsWideConstants: compilers.every((compiler) => compiler.lse2),
  };
}
