import { DirectedGraph } from "graphology";
import { singleSource } from "graphology-shortest-path/dijkstra.js";
import { operandsOf, unnamed } from "../../model/cat/print.js";
import type { NamedTerm, Term } from "../../model/model.js";
import { asAlternative, concatenate, type Derivation, isInformative, linkOver, STAY, underName } from "./chain.js";
import { isBase, isFilter, isSlight } from "./guards.js";
import type { Relations } from "./relations.js";

/** The lightest chain from one event to each that a term relates it to. */
type Row = ReadonlyMap<number, Derivation>;

type Graph = DirectedGraph<Record<string, never>, Derivation>;

/** One chain for each factor of a sequence so far. */
interface Partial {
  readonly parts: readonly Derivation[];
  readonly weight: number;
}

/** Weights. A link whose steps can be shown is better than a hidden one, and any path than a first guess. */
const HIDDEN_PATH = 1.5;
const NOT_YET_DERIVED = 1e12;

/** Evaluates terms as the model does, but keeps for each pair the shortest path of clauses that gives it. */
export class Derivations {
  private readonly relations: Relations;
  private readonly rows = new Map<Term, Row[]>();
  private readonly graphs = new Map<Term, Graph>();
  /** What has been found so far for each `let rec`. */
  private readonly approximations = new Map<NamedTerm, Map<number, Derivation>[]>();
  private settled = 0;

  constructor(relations: Relations) {
    this.relations = relations;
  }

  from(term: Term, source: number): Row {
    const row = this.row(term, source);
    if (this.settled === this.approximations.size) return row;
    do this.forget();
    while (this.improveRecursions());
    this.settled = this.approximations.size;
    return this.from(term, source);
  }

  private forget(): void {
    this.rows.clear();
    this.graphs.clear();
  }

  private improveRecursions(): boolean {
    let improved = false;
    for (const [term, rows] of this.approximations) {
      for (const [source, row] of rows.entries()) {
        for (const [target, chain] of this.row(term.body, source)) {
          improved = offer(row, target, underName(term, chain)) || improved;
        }
      }
    }
    return improved;
  }

  private row(term: Term, source: number): Row {
    const rows = this.rows.get(term) ?? [];
    this.rows.set(term, rows);
    rows[source] ??= this.withHiddenPaths(term, source, this.derive(term, source), HIDDEN_PATH);
    return rows[source];
  }

  /** Where the only paths lead through register accesses or branches, which are not shown, the term is one link. */
  private withHiddenPaths(term: Term, source: number, row: Row, weight: number): Row {
    if (!this.relations.execution.hidesIntrinsics) return row;
    const missing = [...this.relations.successors(term, source)].filter((target) => !row.has(target));
    if (missing.length === 0) return row;
    return new Map([
      ...row,
      ...missing.map((target) => [target, { ...linkOver(term, source, target), weight }] as const),
    ]);
  }

  private derive(term: Term, source: number): Row {
    switch (term.op) {
      case "named":
        if (term.standard) return this.leaf(term, source);
        if (term.recursive) return this.approximation(term)[source];
        return mapped(this.row(term.body, source), (chain) => underName(term, chain));
      case "union":
        return this.union(term, source);
      case "sequence":
        return this.sequence(term, source);
      case "closure":
        return this.closure(term.operand, source);
      case "intersection":
        if (isFilter(term.left)) return this.filtered(term, term.right, term.left, source);
        return this.filtered(term, term.left, term.right, source);
      case "difference":
        return this.filtered(term, term.left, term.right, source);
      default:
        return this.leaf(term, source);
    }
  }

  private approximation(term: NamedTerm): readonly Row[] {
    const start = (source: number): Map<number, Derivation> =>
      new Map(this.withHiddenPaths(term, source, new Map(), NOT_YET_DERIVED));
    const rows = this.approximations.get(term) ?? this.relations.execution.events.map((_, source) => start(source));
    this.approximations.set(term, rows);
    return rows;
  }

  private leaf(term: Term, source: number): Row {
    const targets = [...this.relations.successors(term, source)];
    return new Map(targets.map((target) => [target, target === source ? STAY : linkOver(term, source, target)]));
  }

  private union(term: Term, source: number): Row {
    const row = new Map<number, Derivation>();
    const alternatives = operandsOf(term, "union");
    const isOptional = alternatives.length === 2 && isBase(alternatives[1], "id");
    for (const alternative of alternatives) {
      for (const [target, chain] of this.row(alternative, source)) {
        offer(row, target, isOptional ? chain : asAlternative(chain));
      }
    }
    return row;
  }

  private filtered(term: Term, main: Term, guard: Term, source: number): Row {
    const row = new Map<number, Derivation>();
    const slight = isSlight(guard);
    for (const [target, chain] of this.row(main, source)) {
      if (!this.relations.holds(term, source, target)) continue;
      const shows = chain.links.length === 0 || (slight && isInformative(chain));
      row.set(target, shows ? chain : linkOver(term, source, target, chain));
    }
    return row;
  }

  private sequence(term: Term, source: number): Row {
    // Most clauses hold nothing in a given execution, and their factors are then not worth deriving.
    if (this.relations.successors(term, source).size === 0) return new Map();
    const factors = operandsOf(term, "sequence");
    let reached = new Map<number, Partial>([[source, { parts: [], weight: 0 }]]);
    for (const factor of factors) {
      const next = new Map<number, Partial>();
      for (const [middle, { parts, weight }] of reached) {
        for (const [target, chain] of this.row(factor, middle)) {
          const total = weight + chain.weight;
          if (total < (next.get(target)?.weight ?? Infinity))
            next.set(target, { parts: [...parts, chain], weight: total });
        }
      }
      reached = next;
    }
    return mapped(reached, ({ parts }, target) => {
      const path = concatenate(parts.filter(({ links }) => links.length > 0));
      return this.isSeeThrough(factors, parts) ? path : linkOver(term, source, target, path);
    });
  }

  /** A sequence is one edge of a cycle, unless it only wraps another clause, as `[M]; lob; sm` and `ob; ob` do. */
  private isSeeThrough(factors: readonly Term[], parts: readonly Derivation[]): boolean {
    if (parts.every(({ links }) => links.length === 0)) return true;
    if (factors.some((factor) => unnamed(factor).op === "identity" && !isSlight(factor))) return false;
    if (factors.some((factor) => factor.op === "named" && factor.recursive)) return true;
    const moving = parts.filter(({ links }, i) => links.length > 0 && !isBase(factors[i], "sm"));
    return moving.length === 1 && isInformative(moving[0]);
  }

  private closure(operand: Term, source: number): Row {
    const graph = this.graphOf(operand);
    const row = new Map<number, Derivation>();
    for (const [target, nodes] of Object.entries(singleSource(graph, source, "weight"))) {
      const hops = nodes.slice(1).map((node, i) => graph.getEdgeAttributes(nodes[i], node));
      if (hops.length > 0) row.set(Number(target), concatenate(hops));
      if (graph.hasEdge(target, source))
        offer(row, source, concatenate([...hops, graph.getEdgeAttributes(target, source)]));
    }
    return row;
  }

  private graphOf(term: Term): Graph {
    const known = this.graphs.get(term);
    if (known) return known;
    const graph: Graph = new DirectedGraph();
    const events = [...this.relations.execution.events.keys()];
    for (const event of events) graph.addNode(event);
    for (const source of events) {
      for (const [target, chain] of this.row(term, source)) graph.addEdge(source, target, chain);
    }
    this.graphs.set(term, graph);
    return graph;
  }
}

function offer(row: Map<number, Derivation>, target: number, chain: Derivation): boolean {
  if (chain.weight >= (row.get(target)?.weight ?? Infinity)) return false;
  row.set(target, chain);
  return true;
}

function mapped<T>(row: ReadonlyMap<number, T>, change: (value: T, target: number) => Derivation): Row {
  return new Map([...row].map(([target, value]) => [target, change(value, target)]));
}
