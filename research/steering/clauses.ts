import { termsUnder } from "../../model/check/recursion.js";
import type { Axiom, Model, Term } from "../../model/model.js";
import { type Both, mapBoth } from "../compare.js";
import { branchesOf, Shapes } from "./terms.js";

/** A definition or an axiom, in one model. */
export interface Version {
  readonly name: string;
  /** The named term of a definition, or the term that an axiom checks. */
  readonly term: Term;
  readonly body: Term;
  readonly axiom?: Axiom;
}

/** What one name stands for in each model. A model may lack the name, or define it more than once. */
export interface Clause {
  readonly name: string;
  readonly versions: Both<readonly Version[]>;
  /** For each model, the alternatives that the other's versions lack. */
  readonly changes: Both<readonly ClauseChange[]>;
}

export interface ClauseChange {
  readonly version: Version;
  readonly branch: Term;
}

/** Flags change no state. */
export function decidingAxioms(model: Model): Axiom[] {
  return model.axioms.filter(({ role }) => role !== "flag");
}

/**
 * The clauses that were themselves edited, added or removed. One that only uses such a clause is not among them, nor one
 * that was only renamed, nor one that no axiom uses.
 */
export function differingClauses(models: Both<Model>): Clause[] {
  const [wording, meaning] = [new Shapes(false), new Shapes(true)];
  const all = mapBoth(models, versionsIn);
  const terms = mapBoth(models, (model) => [...termsUnder(decidingAxioms(model).map(({ term }) => term))]);
  const alike = (a: Term, b: Term): boolean => wording.of(a) === wording.of(b) || meaning.of(a) === meaning.of(b);

  function differs(version: Version, side: number): boolean {
    const rivals = all[1 - side].filter((other) =>
      version.axiom ? other.axiom !== undefined : other.axiom === undefined && other.name === version.name,
    );
    if (rivals.length === 0 && !version.axiom) {
      // It takes the place of a built-in name, or else it may be a new name for what the other model has too.
      const builtIn = terms[1 - side].filter((term) => "name" in term && term.name === version.name);
      const same = builtIn.length > 0 ? builtIn : terms[1 - side];
      return !same.some((term) => meaning.of(term) === meaning.of(version.body));
    }
    return !rivals.some((other) => demandOf(other) === demandOf(version) && alike(other.body, version.body));
  }

  const edited = mapBoth(all, (versions, side) => versions.filter((version) => differs(version, side)));
  const names = new Set(edited.flat().map(({ name }) => name));
  // Names that only change places, as when each of two stands for what the other did, leave every clause as it reads.
  const demands = mapBoth(all, (versions) =>
    versions.flatMap((version) => (version.axiom ? `${demandOf(version)} ${meaning.of(version.body)}` : [])).sort(),
  );
  // The same words can mean more under a model that sees more events, as `po; po` does.
  if (demands[0].join() === demands[1].join() && models[0].intrinsics === models[1].intrinsics) return [];
  if (names.size === 0) for (const { name, axiom } of all.flat()) if (axiom) names.add(name);

  return Array.from(names, (name) => {
    const versions = mapBoth(all, (each) => each.filter((version) => version.name === name));
    const changes = mapBoth(versions, (own, side) => {
      const rivals = versions[1 - side].flatMap(({ body }) => branchesOf(body));
      return own
        .flatMap((version) => branchesOf(version.body).map((branch) => ({ version, branch })))
        .filter(({ branch }) => !rivals.some((rival) => alike(rival, branch)));
    });
    if (changes.flat().length > 0) return { name, versions, changes };
    const whole = mapBoth(versions, (own) => own.map((version) => ({ version, branch: version.body })));
    return { name, versions, changes: whole };
  });
}

function versionsIn(model: Model): Version[] {
  const axioms = decidingAxioms(model);
  const definitions = [...termsUnder(axioms.map(({ term }) => term))].flatMap((term) =>
    term.op === "named" && !term.standard ? [{ name: term.name, term, body: term.body }] : [],
  );
  return [...definitions, ...axioms.map((axiom) => ({ name: axiom.name, term: axiom.term, body: axiom.term, axiom }))];
}

function demandOf({ axiom }: Version): string {
  return axiom === undefined ? "" : `${axiom.role} ${axiom.negated} ${axiom.check}`;
}
