import { operandsOf, termsUnder } from "./check/recursion.js";
import type { Model } from "./model.js";
import { AARCH64_TAGS, ACCESS_TAGS, C_TAGS } from "./vocabulary.js";

type Language = "AArch64" | "C";

const languages = new WeakMap<Model, Language | undefined>();

/** The language whose sets of events the model's axioms name, unless they name those of both or of neither. */
export function languageOf(model: Model): Language | undefined {
  if (!languages.has(model)) {
    const terms = termsUnder(model.axioms.map((axiom) => axiom.term));
    const names = [...terms].flatMap((term) => (term.op === "base" ? [term.name] : []));
    const [forAArch64, forC] = [AARCH64_TAGS, C_TAGS].map((tags) => tags.some((tag) => names.includes(tag)));
    languages.set(model, forAArch64 === forC ? undefined : forC ? "C" : "AArch64");
  }
  return languages.get(model);
}

const tagged = new WeakMap<Model, boolean>();

/** Whether the model's axioms name the accesses to tags or the implicit ones, other than by the standard `Exp`. */
export function knowsOfTags(model: Model): boolean {
  if (!tagged.has(model)) {
    const terms = new Set(model.axioms.map((axiom) => axiom.term));
    for (const term of terms) {
      if (term.op !== "named" || term.name !== "Exp") for (const operand of operandsOf(term)) terms.add(operand);
    }
    tagged.set(
      model,
      [...terms].some((term) => term.op === "base" && ACCESS_TAGS.includes(term.name)),
    );
  }
  return tagged.get(model) as boolean;
}

const tagging = new WeakMap<Model, Model>();

/** The model as it runs on a test with memory tags. */
export function meetingTags(model: Model): Model {
  if (model.meetsTags) return model;
  if (!tagging.has(model)) tagging.set(model, { ...model, axioms: [...model.axioms], meetsTags: true });
  return tagging.get(model) as Model;
}

const interpreted = new WeakMap<Model, boolean>();

/** Whether some of the model is interpreted on each execution. */
export function isInterpreted(model: Model): boolean {
  if (!interpreted.has(model))
    interpreted.set(
      model,
      [...termsUnder(model.axioms.map(({ term }) => term))].some(({ op }) => op === "computed"),
    );
  return interpreted.get(model) as boolean;
}
