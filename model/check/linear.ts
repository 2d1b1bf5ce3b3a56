import { COMMUNICATION } from "../vocabulary.js";
import type { Circuit } from "./circuit.js";
import { FIXED, type Gate } from "./gate.js";

/**
 * `before; (relation & mask); after`, where only the relation is not fixed. A part that is absent changes nothing.
 * One new edge of the relation then adds a block of edges that is known at once.
 */
export interface LinearTerm {
  /** An index into `COMMUNICATION`. */
  readonly relation: number;
  readonly mask?: Gate;
  readonly before?: Gate;
  readonly after?: Gate;
}

/** The union of these parts lies within the gate that they came from, and is all of it if `exact`. */
interface LinearForm {
  readonly fixed: readonly Gate[];
  readonly terms: readonly LinearTerm[];
  readonly exact: boolean;
}

const UNKNOWN: LinearForm = { fixed: [], terms: [], exact: false };

/** Past this, a form costs more than it saves. */
const MOST_PARTS = 256;

export class Lineariser {
  private readonly circuit: Circuit;
  private readonly forms = new Map<Gate, LinearForm>();

  constructor(circuit: Circuit) {
    this.circuit = circuit;
  }

  /** A form with the same cycles as the gate, which lets it drop the closures at the top. */
  cyclesOf(gate: Gate): LinearForm {
    const alternatives = new Set([gate]);
    const parts: LinearForm[] = [];
    for (const each of alternatives) {
      if (each.op === "closure") alternatives.add(each.left);
      else if (each.op === "union" && each.trend !== FIXED) alternatives.add(each.left).add(each.right);
      else parts.push(this.formOf(each));
    }
    return this.join(parts);
  }

  formOf(gate: Gate): LinearForm {
    const form = this.forms.get(gate) ?? this.split(gate);
    this.forms.set(gate, form);
    return form;
  }

  private split(gate: Gate): LinearForm {
    if (gate.trend === FIXED) return { fixed: [gate], terms: [], exact: true };
    const { circuit } = this;
    const { left, right } = gate;
    switch (gate.op) {
      case "base": {
        const relation = (COMMUNICATION as readonly string[]).indexOf(gate.name);
        return { fixed: [], terms: [{ relation }], exact: true };
      }
      case "union":
        return this.join([this.formOf(left), this.formOf(right)]);
      case "intersection":
        return left.trend === FIXED ? this.masked(right, left) : UNKNOWN;
      case "difference":
        return right.trend === FIXED ? this.masked(left, circuit.unary("complement", right)) : UNKNOWN;
      case "from":
        return left.trend === FIXED ? this.preceded(circuit.unary("identity", left), right) : UNKNOWN;
      case "to":
        return left.trend === FIXED ? this.followed(right, circuit.unary("identity", left)) : UNKNOWN;
      case "sequence":
        if (left.trend === FIXED) return this.preceded(left, right);
        return right.trend === FIXED ? this.followed(left, right) : UNKNOWN;
      default:
        return UNKNOWN;
    }
  }

  private masked(gate: Gate, mask: Gate): LinearForm {
    const { circuit } = this;
    if (mask.op === "product") {
      return this.followed(circuit.binary("from", mask.left, gate), circuit.unary("identity", mask.right));
    }
    const { fixed, terms, exact } = this.formOf(gate);
    const bare = terms.filter((term) => !term.before && !term.after);
    return {
      fixed: fixed.map((part) => circuit.binary("intersection", part, mask)),
      terms: bare.map((term) => this.narrowed(term, mask)),
      exact: exact && bare.length === terms.length,
    };
  }

  private narrowed(term: LinearTerm, mask: Gate): LinearTerm {
    return { ...term, mask: term.mask ? this.circuit.binary("intersection", term.mask, mask) : mask };
  }

  private preceded(first: Gate, gate: Gate): LinearForm {
    const { circuit } = this;
    const { fixed, terms, exact } = this.formOf(gate);
    const extend = (term: LinearTerm): LinearTerm => {
      if (term.before) return { ...term, before: circuit.binary("sequence", first, term.before) };
      if (first.op !== "identity") return { ...term, before: first };
      return this.narrowed(term, circuit.binary("product", first.left, circuit.base("_", "set")));
    };
    return { fixed: fixed.map((part) => circuit.binary("sequence", first, part)), terms: terms.map(extend), exact };
  }

  private followed(gate: Gate, last: Gate): LinearForm {
    const { circuit } = this;
    const { fixed, terms, exact } = this.formOf(gate);
    const extend = (term: LinearTerm): LinearTerm => {
      if (term.after) return { ...term, after: circuit.binary("sequence", term.after, last) };
      if (last.op !== "identity") return { ...term, after: last };
      return this.narrowed(term, circuit.binary("product", circuit.base("_", "set"), last.left));
    };
    return { fixed: fixed.map((part) => circuit.binary("sequence", part, last)), terms: terms.map(extend), exact };
  }

  /** Terms that differ only in their masks become one. */
  private join(forms: readonly LinearForm[]): LinearForm {
    const merged = new Map<string, LinearTerm>();
    for (const term of forms.flatMap((form) => form.terms)) {
      const key = `${term.relation} ${term.before?.id} ${term.after?.id}`;
      const earlier = merged.get(key) ?? term;
      merged.set(key, {
        ...term,
        mask: earlier.mask && term.mask && this.circuit.binary("union", earlier.mask, term.mask),
      });
    }
    if (merged.size > MOST_PARTS) return UNKNOWN;
    const fixed = this.circuit.unionOf(forms.flatMap((form) => form.fixed));
    return { fixed: [fixed], terms: [...merged.values()], exact: forms.every((form) => form.exact) };
  }
}
