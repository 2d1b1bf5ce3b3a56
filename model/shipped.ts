import { plainError } from "../litmus/diagnostic.js";
import { didYouMean } from "../litmus/suggestion.js";
import { compileModel } from "./cat/compile.js";
import type { Model } from "./model.js";
import { TEXTS } from "./texts.generated.js";

/** The names that `shippedModel` takes. */
export const SHIPPED_MODELS: readonly string[] = [...TEXTS.keys()].map((file) => file.replace(/\.cat$/, "")).sort();

const compiled = new Map<string, Model>();

/** A model that comes with the package, such as `arm`. Each is compiled once. */
export function shippedModel(name: string): Model {
  const model = compiled.get(name) ?? compileShipped(name);
  compiled.set(name, model);
  return model;
}

function compileShipped(name: string): Model {
  const file = `${name}.cat`;
  const text = TEXTS.get(file);
  if (text === undefined) {
    const hint = didYouMean(name, SHIPPED_MODELS) || `; the models are ${SHIPPED_MODELS.join(", ")}`;
    throw plainError(`there is no model named ${name}${hint}`);
  }
  return { ...compileModel({ name: file, text }), name };
}
