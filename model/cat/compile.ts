import { LitmusError, type Source } from "../../litmus/diagnostic.js";
import { termsUnder } from "../check/recursion.js";
import type { Intrinsics, Model, Term } from "../model.js";
import { BRANCH_SETS, REGISTER_NAMES } from "../vocabulary.js";
import { type Scope, termOf, visible } from "./meaning.js";
import { baseScope, PRELUDE } from "./standard.js";
import { Compilation, type CompileOptions, includeKey } from "./statements.js";

export type { CompileOptions };

let standardScope: Scope | undefined;

/** Compiles a model in herd7's cat language. */
export function compileModel(source: Source, options: CompileOptions = {}): Model {
  // It would allow everything, and is far more likely a file that failed to save.
  if (source.text.trim() === "")
    throw new LitmusError({ kind: "input", message: "the file is empty", file: source.name });
  standardScope ??= visible(
    new Compilation({ name: "stdlib.cat", text: PRELUDE }, "standard", {}).read(baseScope()).scope,
  );
  const compilation = new Compilation(source, "user", options);
  try {
    const { title, computesDependencies, scope } = compilation.read(standardScope);
    const definitions = new Map<string, Term>();
    visible(scope).forEach((meaning, name) => {
      const term = termOf(meaning);
      if (term) definitions.set(name, term);
    });
    const { axioms, shown, choices, warnings, variants, includes, limits } = compilation;
    const terms = axioms.map(({ term }) => term);
    compilation.elaborator.refuseUnfilled(terms);
    const intrinsics = computesDependencies ? "registers" : intrinsicsIn(terms);
    return {
      name: source.name,
      title: title ?? source.name,
      axioms,
      definitions,
      shown,
      ...(intrinsics && { intrinsics }),
      ...(choices.length > 0 && { choices }),
      ...(variants.size > 0 && { recipe: { source, includes, limits, variants } }),
      ...(warnings.size > 0 && { warnings: [...warnings.values()] }),
    };
  } catch (error) {
    // The nesting limit keeps the stack safe, unless it has been raised.
    if (!(error instanceof RangeError)) throw error;
    throw new LitmusError({ kind: "limit", message: "the model is nested too deeply to compile", file: source.name });
  }
}

function intrinsicsIn(roots: readonly Term[]): Intrinsics | undefined {
  const names = [...termsUnder(roots)].flatMap((term) => (term.op === "base" ? [term.name] : []));
  if (names.some((name) => REGISTER_NAMES.includes(name))) return "registers";
  return names.some((name) => BRANCH_SETS.includes(name)) ? "branches" : undefined;
}

const variations = new WeakMap<Model, Map<string, Model>>();

/** The model with these variants set as well. It is the model itself unless that tests for one which it lacks. */
export function underVariants(model: Model, names: readonly string[]): Model {
  const { recipe } = model;
  const added = names.filter((name) => recipe?.variants.get(name.toLowerCase()) === false);
  if (!recipe || added.length === 0) return model;
  const known = variations.get(model) ?? new Map<string, Model>();
  variations.set(model, known);
  const variants = [...names, ...[...recipe.variants].flatMap(([name, isSet]) => (isSet ? [name] : []))];
  const resolveInclude: CompileOptions["resolveInclude"] = (name, from) => recipe.includes.get(includeKey(name, from));
  const varied = known.get(names.join()) ?? {
    ...compileModel(recipe.source, { variants, resolveInclude, limits: recipe.limits }),
    name: model.name,
  };
  known.set(names.join(), varied);
  return varied;
}
