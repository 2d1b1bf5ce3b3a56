/**
 * A path is one way for a relation to hold, as a sequence of terms: `(addr | data); lrs` has the path `data; lrs`. Paths
 * only propose tests, so they may claim too much: `a & b` and `a \ b` are followed as `a`, or as `b`.
 */
import { operandsOf, termsUnder } from "../../model/check/recursion.js";
import type { Term } from "../../model/model.js";
import type { ClauseChange } from "./clauses.js";
import type { ProbeMove, Trail } from "./probes.js";
import type { Random } from "./random.js";
import { branchesOf, termsOver } from "./terms.js";

const LONGEST_PATH = 24;
/** How often a path may go through one recursive definition. */
const MOST_TURNS = 2;
const SECOND_TURN = 0.2;
const DETOUR = 0.05;
const PROLONGED = 0.3;

/** A run of a path's terms that one move can make. The moves are all links, or all inside an access. */
interface Stretch {
  readonly end: number;
  readonly moves: readonly ProbeMove[];
}

export interface ClausePath {
  /** For each term, the stretches that start at it and from which the rest can be made too. */
  readonly stretches: readonly (readonly Stretch[])[];
  /** The fewest edges of a cycle that make it. */
  readonly links: number;
}

interface Goal {
  readonly change: ClauseChange;
  /** The terms through which it can be reached. */
  readonly over: ReadonlySet<Term>;
}

/** Draws paths through the axioms of one model. */
export class PathFinder {
  private readonly numbers = new Map<Term, number>();
  private readonly composite = new Map<Term, boolean>();
  private readonly recursions = new Map<Term, Term[]>();
  private turns = new Map<Term, number>();
  private terms: Term[] = [];

  constructor(
    private readonly roots: readonly Term[],
    private readonly start: Trail,
    private readonly random: Random,
  ) {}

  /** The different paths that instructions can make, among this many attempts. With a change, those through it. */
  paths(attempts: number, change?: ClauseChange): ClausePath[] {
    const goal = change && { change, over: termsOver(change.version.term, this.roots) };
    const roots = this.roots.filter((root) => goal?.over.has(root) ?? true);
    const found = new Map<string, ClausePath | undefined>();
    for (let attempt = 0; attempt < attempts && roots.length > 0; attempt++) {
      this.terms = [];
      this.turns = new Map();
      // A change may lie among events that no cycle names, as registers' do. Then a term around it must stand for it.
      const mayStopShort = attempt >= attempts / 2 && ![...found.values()].some(Boolean);
      if (!this.follow(this.random.pick(roots) as Term, goal, mayStopShort)) continue;
      const key = this.terms.map((term) => this.numberOf(term)).join();
      if (!found.has(key)) found.set(key, this.pathOf(this.terms));
    }
    return [...found.values()].filter((path) => path !== undefined);
  }

  /** Adds one path of the term. False if it came to nothing. */
  private follow(term: Term, wanted: Goal | undefined, mayStopShort: boolean): boolean {
    const { random } = this;
    const goal = wanted?.over.has(term) ? wanted : undefined;
    const into = (next: Term | undefined, toward = goal): boolean =>
      next !== undefined && this.follow(next, toward, mayStopShort);
    const leads = (next: Term): boolean => goal?.over.has(next) ?? true;
    const whole = (): boolean => this.terms.push(term) <= LONGEST_PATH;
    // Program order may pass through an access, as it must to get from one barrier to another.
    if (term.op === "base" && term.name === "po" && random.chance(DETOUR)) this.terms.push(term);
    if (term.sort === "set" || !this.isComposite(term)) return whole();
    if (term === goal?.change.version.term) return this.follow(goal.change.branch, undefined, false);
    const stays = (!goal || mayStopShort) && random.chance(goal ? 0.2 : 0.4);
    if (stays && this.isLink(term)) return whole() && this.prolong(term);
    switch (term.op) {
      case "named":
        this.turns.set(term, (this.turns.get(term) ?? 0) + 1);
        return (!term.recursive || (this.turns.get(term) as number) <= MOST_TURNS) && into(term.body);
      case "union":
        return into(random.pick(branchesOf(term).filter(leads)));
      case "sequence":
      case "closure": {
        const [first, second = random.chance(SECOND_TURN) ? first : undefined] = operandsOf(term);
        const parts = second === undefined ? [first] : [first, second];
        const carrier = random.pick([...parts.keys()].filter((i) => leads(parts[i])));
        return parts.every((part, i) => this.follow(part, i === carrier ? goal : undefined, mayStopShort));
      }
      default: {
        const parts = operandsOf(term).filter((operand) => this.isComposite(operand));
        const isOneMove = this.start.along(term).moves.length > 0;
        return isOneMove && random.chance(0.6) ? whole() : into(random.pick(parts, (part) => (leads(part) ? 4 : 1)));
      }
    }
  }

  private isLink(term: Term): boolean {
    return this.start.along(term).moves.some((move) => "link" in move);
  }

  /**
   * A term that was taken as one link may hide a recursion with longer paths, as a dependency does that runs through
   * registers and also through memory. So it sometimes gets one more step of that recursion.
   */
  private prolong(term: Term): boolean {
    let hidden = this.recursions.get(term);
    if (!hidden) {
      const isRecursive = (each: Term): boolean => each.op === "named" && each.recursive;
      hidden = isRecursive(term)
        ? []
        : [...termsUnder([term])].filter((each) => isRecursive(each) && this.isLink(each));
      this.recursions.set(term, hidden);
    }
    if (hidden.length === 0 || !this.random.chance(PROLONGED)) return true;
    return this.terms.push(this.random.pick(hidden) as Term) <= LONGEST_PATH;
  }

  /** Whether it has paths other than itself. */
  private isComposite(term: Term): boolean {
    if (!this.composite.has(term)) {
      this.composite.set(term, true);
      const isOpaque = term.sort === "set" || term.op === "inverse";
      const branches = ["union", "sequence", "closure"].includes(term.op);
      this.composite.set(term, !isOpaque && (branches || operandsOf(term).some((each) => this.isComposite(each))));
    }
    return this.composite.get(term) as boolean;
  }

  private pathOf(terms: readonly Term[]): ClausePath | undefined {
    const stretches: Stretch[][] = terms.map(() => []);
    const links = [...terms.map(() => Infinity), 0];
    for (let from = terms.length - 1; from >= 0; from--) {
      let trail = this.start;
      for (let end = from + 1; end <= terms.length && !trail.isDead; end++) {
        trail = trail.along(terms[end - 1]);
        const { moves } = trail;
        if (moves.length === 0 || links[end] === Infinity) continue;
        const sorts = [true, false].map((isLink) => moves.filter((move) => "link" in move === isLink));
        stretches[from].push(...sorts.filter((each) => each.length > 0).map((each) => ({ end, moves: each })));
        links[from] = Math.min(links[from], links[end] + (moves.every((move) => "link" in move) ? 1 : 0));
      }
    }
    return links[0] === Infinity ? undefined : { stretches, links: links[0] };
  }

  private numberOf(term: Term): number {
    if (!this.numbers.has(term)) this.numbers.set(term, this.numbers.size);
    return this.numbers.get(term) as number;
  }
}
