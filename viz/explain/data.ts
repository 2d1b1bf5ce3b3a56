// An explanation as plain data: what `litmus explain --format json` prints and the library returns. docs/explain.md
// describes the fields. A field whose value is `undefined` is left out of the text.
import type { Result, Shortfall, Verdict } from "../../executor/result.js";
import type { Quantifier } from "../../litmus/test.js";
import type { ValueJson } from "../text/json.js";

export interface EventData {
  readonly name: string;
  readonly kind: "read" | "write" | "fence" | "fault";
  readonly tags: readonly string[];
  /** These three are absent from an initial write. */
  readonly core?: number;
  readonly instruction?: string;
  readonly line?: number;
  /** The rest are absent from a fence. */
  readonly location?: string;
  readonly offset?: number;
  readonly size?: number;
  /** The bytes in words, such as `t[1]`. */
  readonly place?: string;
  readonly value?: ValueJson;
}

/** Two events, by their indices. */
export type Pair = readonly [from: number, to: number];

export interface ExecutionData {
  readonly events: readonly EventData[];
  readonly rf: readonly Pair[];
  /** The writes to each place, from first to last. */
  readonly co: readonly (readonly number[])[];
  readonly places: readonly string[];
  readonly values: readonly ValueJson[];
}

export interface AxiomData {
  readonly name: string;
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

export interface EdgeData {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly clauses: readonly string[];
  readonly definition: string;
  readonly steps: readonly EdgeData[];
}

export interface ViolationData {
  readonly axiom: AxiomData;
  readonly shape: "cycle" | "pair" | "event" | "absence";
  readonly events: readonly number[];
  readonly edges: readonly EdgeData[];
  readonly execution: ExecutionData;
}

interface CycleEdgeData {
  readonly from: number;
  readonly to: number;
  readonly kind: "po" | "same-instruction" | "same-access" | "rf" | "co" | "fr";
}

export interface UnorderedData extends CycleEdgeData {
  readonly axiom: AxiomData;
  readonly order: string;
  readonly nearMisses: readonly {
    readonly clauses: readonly string[];
    readonly definition: string;
    readonly needs: "from" | "to" | "between";
    readonly set: string;
  }[];
}

export interface WitnessData {
  readonly execution: ExecutionData;
  readonly cycle: readonly CycleEdgeData[];
  readonly unordered: readonly UnorderedData[];
}

export interface ObstacleData {
  readonly parts: readonly string[];
  readonly possible?: readonly ValueJson[];
  readonly unwritten?: { readonly value: ValueJson; readonly locations: readonly string[] };
}

export interface ExplanationData {
  readonly format: "litmus-explanation";
  readonly version: number;
  readonly name: string;
  readonly model: string;
  readonly quantifier: Quantifier;
  readonly condition: string;
  readonly outcome: string;
  readonly verdict: Verdict;
  readonly incomplete: readonly Shortfall[];
  readonly witness?: WitnessData;
  readonly groups: readonly (ViolationData & { readonly candidates: number })[];
  readonly cut: readonly string[];
  readonly obstacles: readonly ObstacleData[];
  readonly thinAir: boolean;
  readonly abridged: boolean;
  readonly race?: ViolationData;
  readonly hang?: { readonly hangs: Result["hangs"]; readonly execution: ExecutionData };
  readonly caveats?: Result["caveats"];
}
