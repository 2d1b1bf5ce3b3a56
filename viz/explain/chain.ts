import { printTerm } from "../../model/cat/print.js";
import type { NamedTerm, Term } from "../../model/model.js";
import type { DerivedEdge } from "./explanation.js";

/** A path of links, which is empty from an event to itself. */
export interface Derivation {
  readonly links: readonly DerivedEdge[];
  /** One for each link, and a little for the steps inside it, so that of two cycles as short the plainer wins. */
  readonly weight: number;
  /** True for a relation such as `rfe` that a union offers by name: it keeps that name as its label. */
  readonly listed?: boolean;
}

export const STAY: Derivation = { links: [], weight: 0 };

const STEP_SHARE = 1 / 64;

export function concatenate(chains: readonly Derivation[]): Derivation {
  if (chains.length === 1) return chains[0];
  return { links: chains.flatMap(({ links }) => links), weight: chains.reduce((sum, { weight }) => sum + weight, 0) };
}

/** One link for `term`, which follows `path`. */
export function linkOver(term: Term, from: number, to: number, path: Derivation = STAY): Derivation {
  const steps = path.links.flatMap((link) =>
    link.clauses.length === 0 && link.steps.length > 0 ? link.steps : [link],
  );
  const telling = steps.length > 1 || steps.some(({ clauses }) => clauses.length > 0);
  return {
    links: [{ from, to, label: labelOf(term), clauses: [], term, steps: telling ? steps : [] }],
    weight: 1 + path.weight * STEP_SHARE,
  };
}

export function asAlternative(chain: Derivation): Derivation {
  const [link] = chain.links;
  const isBare = chain.links.length === 1 && link.clauses.length === 0 && "name" in link.term;
  return isBare && !chain.listed ? { ...chain, listed: true } : chain;
}

export function underName({ name, recursive }: NamedTerm, chain: Derivation): Derivation {
  const links = chain.links.map((link): DerivedEdge => {
    const keepsLabel = link.clauses.length > 0 || chain.listed || (chain.links.length > 1 && "name" in link.term);
    const inner = recursive ? link.clauses.slice(link.clauses.indexOf(name) + 1) : link.clauses;
    return { ...link, label: keepsLabel ? link.label : name, clauses: [name, ...inner] };
  });
  return { links, weight: chain.weight };
}

/** Whether the chain holds something that one link over it would hide. */
export function isInformative({ links, listed }: Derivation): boolean {
  return listed === true || links.length > 1 || links.some(({ clauses }) => clauses.length > 0);
}

/** Puts a lone link's steps in its place, for as long as it has any and `opens`. */
export function unfold(links: readonly DerivedEdge[], opens: (link: DerivedEdge) => boolean): readonly DerivedEdge[] {
  if (links.length !== 1 || links[0].steps.length === 0 || !opens(links[0])) return links;
  return unfold(links[0].steps, opens);
}

const labels = new WeakMap<Term, string>();

/** The label of a link until it is given the name of a clause. */
function labelOf(term: Term): string {
  const label = labels.get(term) ?? printTerm(term);
  labels.set(term, label);
  return label;
}
