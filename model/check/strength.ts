// Proves from a model's shape that a stronger access or barrier never allows more. It writes each axiom as a union of
// paths, and shows that every path through a weaker event is there for the stronger one too.
import type { Model } from "../model.js";
import { AARCH64_TAGS } from "../vocabulary.js";
import type { Circuit } from "./circuit.js";
import type { Gate } from "./gate.js";
import { circuitOf } from "./plan.js";
import { survivesRemoval } from "./removal.js";

/** What strengthening can add to an execution, beside fences. */
const ORDERINGS = ["A", "iico_order", ...AARCH64_TAGS.filter((tag) => tag !== "X" && tag !== "EX")];

/** Pairs of a tag and the next stronger one that can replace it. */
const REPLACEMENTS = [
  ["Q", "A"],
  ...AARCH64_TAGS.filter((tag) => tag.startsWith("DMB")).map((tag) => [tag, tag.replace("DMB", "DSB")]),
  ...AARCH64_TAGS.filter((tag) => /(LD|ST)$/.test(tag)).map((tag) => [tag, tag.slice(0, -2).replace(/\.$/, ".SY")]),
];

/** `steps[i]` leads from an event in all of `sets[i]` to one in all of `sets[i + 1]`. A set has no steps. */
interface Path {
  readonly sets: readonly (readonly Gate[])[];
  readonly steps: readonly Gate[];
}

const MOST_PATHS = 2000;

const answers = new WeakMap<Model, boolean>();

/** False means only that the model's shape does not show it. */
export function strongerOrderOnlyForbids(model: Model): boolean {
  let answer = answers.get(model);
  if (answer === undefined) {
    const circuit = circuitOf(model);
    const gates = model.axioms.map(({ term }) => circuit.gateOf(term));
    const prover = new Prover(circuit);
    answer =
      model.axioms.every(({ role }) => role === "require") &&
      survivesRemoval(model) &&
      gates.every((gate) => prover.isPositive(gate)) &&
      REPLACEMENTS.every(([weak, strong]) =>
        gates.every((gate) => prover.includes(gate, prover.widened(gate, weak, strong, new Map()))),
      );
    answers.set(model, answer);
  }
  return answer;
}

class Prover {
  private readonly paths = new Map<Gate, readonly Path[]>();
  private readonly mentions = new Map<Gate, boolean>();
  private readonly positive = new Map<Gate, boolean>();

  constructor(private readonly circuit: Circuit) {}

  /** Whether no ordering is ever taken away from anything. */
  isPositive(gate: Gate): boolean {
    const { op, left, right } = gate;
    if (op === "base" || op === "empty" || op === "computed") return op !== "computed";
    if (op === "solution" || op === "complement") return !this.mentionsOrdering(gate);
    const answer =
      this.positive.get(gate) ??
      (this.isPositive(left) && (op === "difference" ? !this.mentionsOrdering(right) : this.isPositive(right)));
    this.positive.set(gate, answer);
    return answer;
  }

  /** The gate as it would be if events tagged `strong` were tagged `weak` as well. */
  widened(gate: Gate, weak: string, strong: string, known: Map<Gate, Gate>): Gate {
    const { circuit } = this;
    const { op } = gate;
    if (op === "base") return gate.name === weak ? circuit.binary("union", gate, circuit.base(strong, "set")) : gate;
    if (op === "empty" || op === "solution" || op === "variable" || op === "complement" || op === "computed")
      return gate;
    let result = known.get(gate);
    if (!result) {
      const left = this.widened(gate.left, weak, strong, known);
      const isUnary = op === "closure" || op === "inverse" || op === "identity" || op === "domain" || op === "range";
      result = isUnary
        ? circuit.unary(op, left)
        : circuit.binary(op, left, this.widened(gate.right, weak, strong, known));
      known.set(gate, result);
    }
    return result;
  }

  includes(whole: Gate, part: Gate): boolean {
    if (whole === part) return true;
    const candidates = this.pathsOf(whole);
    return this.pathsOf(part).every((path) =>
      candidates.some(
        ({ sets, steps }) =>
          steps.length === path.steps.length &&
          sets.every((all, i) => all.every((set) => path.sets[i].some((own) => this.includesAtom(set, own)))) &&
          steps.every((step, i) => this.includesAtom(step, path.steps[i])),
      ),
    );
  }

  private includesAtom(whole: Gate, part: Gate): boolean {
    const { op } = whole;
    if (whole === part) return true;
    if (op !== part.op || op === "base" || op === "solution" || op === "complement") return false;
    if (!this.includes(whole.left, part.left)) return false;
    if (op === "difference") return whole.right === part.right;
    return whole.right === whole.left && part.right === part.left ? true : this.includes(whole.right, part.right);
  }

  private pathsOf(gate: Gate): readonly Path[] {
    let paths = this.paths.get(gate);
    if (!paths) {
      paths = this.expand(gate) ?? [
        gate.sort === "set" ? { sets: [[gate]], steps: [] } : { sets: [[], []], steps: [gate] },
      ];
      this.paths.set(gate, paths);
    }
    return paths;
  }

  private expand({ op, sort, left, right }: Gate): readonly Path[] | undefined {
    if (op === "empty") return [];
    if (op === "identity") return this.pathsOf(left);
    if (op === "union") return [...this.pathsOf(left), ...this.pathsOf(right)];
    if (op === "to") return this.joined(right, left);
    if (op === "sequence" || op === "from" || (op === "intersection" && sort === "set"))
      return this.joined(left, right);
    if (op === "difference" && sort === "set") return this.joined(left, this.circuit.unary("complement", right));
    return undefined;
  }

  private joined(first: Gate, second: Gate): Path[] | undefined {
    const [heads, tails] = [this.pathsOf(first), this.pathsOf(second)];
    if (heads.length * tails.length > MOST_PATHS) return undefined;
    return heads.flatMap((head) =>
      tails.map((tail) => ({
        sets: [...head.sets.slice(0, -1), [...head.sets[head.steps.length], ...tail.sets[0]], ...tail.sets.slice(1)],
        steps: [...head.steps, ...tail.steps],
      })),
    );
  }

  private mentionsOrdering(gate: Gate): boolean {
    const { op, left, right } = gate;
    if (op === "base" || op === "empty" || op === "variable") return ORDERINGS.includes(gate.name);
    if (op === "computed") return true;
    const parts = op === "solution" ? (gate.recursion?.bodies ?? []) : [left, right];
    const answer = this.mentions.get(gate) ?? parts.some((part) => this.mentionsOrdering(part));
    this.mentions.set(gate, answer);
    return answer;
  }
}
