import type { Expression } from "../expression.js";
import { Formula } from "../formula.js";
import type { Layout } from "../layout.js";
import type { Access, Trace } from "./trace.js";

/** A value that a trace computes, and what it is known to be able to come to. */
interface Computation {
  readonly formula: Formula;
  readonly inputs: readonly Domain[];
}

interface Store extends Computation {
  readonly access: Access;
  values: readonly bigint[];
}

/** What a read of some bytes can return. */
interface Domain {
  readonly address: number;
  readonly size: number;
  stores: readonly Store[];
  values: readonly bigint[];
}

/**
 * Finds all the values that an expression can take, and perhaps more, by letting each read return what any write
 * stores. It asks the model nothing, so no ordering that a model permits is missed.
 */
export class Domains {
  private readonly layout: Layout;
  private readonly writes: { trace: Trace; access: Access }[];
  /** A value passes through no more writes than one execution has. */
  private readonly longestChain: number;
  private readonly checkSize: (size: number) => void;
  private readonly domains = new Map<string, Domain>();
  private readonly stores = new Map<Access, Store>();

  /** `checkSize` throws to refuse a set that has grown too large. */
  constructor(layout: Layout, tracesByCore: readonly (readonly Trace[])[], checkSize: (size: number) => void) {
    this.layout = layout;
    this.checkSize = checkSize;
    const writesOf = (trace: Trace): Access[] => trace.accesses.filter((access) => access.kind === "write");
    this.writes = [...new Set(tracesByCore.flat())].flatMap((trace) =>
      writesOf(trace).map((access) => ({ trace, access })),
    );
    const most = (traces: readonly Trace[]): number =>
      traces.reduce((n, trace) => Math.max(n, writesOf(trace).length), 0);
    this.longestChain = tracesByCore.reduce((sum, traces) => sum + most(traces), 0);
  }

  /** For each expression, in its trace, the values that it can take. */
  valuesOf(queries: readonly { trace: Trace; expression: Expression }[]): (readonly bigint[])[] {
    const computations = queries.map(({ trace, expression }) => this.computation(trace, expression));
    for (const domain of this.domains.values()) domain.stores = this.storesInto(domain);
    for (let round = 0, growing = true; growing && round <= this.longestChain; round++) {
      if (round > 0) for (const store of this.stores.values()) store.values = this.results(store);
      growing = false;
      for (const domain of this.domains.values()) {
        const values = this.readable(domain);
        growing ||= values.length > domain.values.length || round === 0;
        domain.values = values;
      }
    }
    return computations.map((computation) => this.results(computation));
  }

  private computation(trace: Trace, expression: Expression): Computation {
    const formula = new Formula(expression);
    const inputs = formula.reads.map((read) => {
      const { address, size } = trace.accesses[read];
      const domain = this.domains.get(`${address} ${size}`) ?? { address, size, stores: [], values: [] };
      this.domains.set(`${address} ${size}`, domain);
      return domain;
    });
    return { formula, inputs };
  }

  private storesInto({ address, size }: Domain): Store[] {
    return this.writes
      .filter(({ access }) => access.address < address + size && address < access.address + access.size)
      .map(({ trace, access }) => {
        const store = this.stores.get(access) ?? { ...this.computation(trace, access.value), access, values: [] };
        this.stores.set(access, store);
        return store;
      });
  }

  private results({ formula, inputs }: Computation): bigint[] {
    return [...new Set(this.product(inputs.map((input) => input.values)).map((values) => formula.evaluate(values)))];
  }

  /** Each run of bytes between the edges of writes may come from a different write. */
  private readable({ address, size, stores }: Domain): bigint[] {
    if (!this.layout.locate(address, size)) return [];
    const edges = stores.flatMap(({ access }) => [access.address, access.address + access.size]);
    const inside = edges.filter((edge) => edge > address && edge < address + size);
    const cuts = [...new Set([address, ...inside, address + size])].sort((a, b) => a - b);
    const parts = cuts.slice(1).map((end, i) => {
      const start = cuts[i];
      const part = new Set([this.layout.initialBytes(start, end - start)]);
      for (const { access, values } of stores) {
        if (access.address > start || access.address + access.size < end) continue;
        for (const value of values)
          part.add(BigInt.asUintN((end - start) * 8, value >> BigInt((start - access.address) * 8)));
      }
      return [...part].map((value) => value << BigInt((start - address) * 8));
    });
    return this.product(parts).map((values) => values.reduce((whole, part) => whole | part));
  }

  private product(sets: readonly (readonly bigint[])[]): bigint[][] {
    this.checkSize(sets.reduce((size, set) => size * set.length, 1));
    return sets.reduce<bigint[][]>((rows, set) => rows.flatMap((row) => set.map((value) => [...row, value])), [[]]);
  }
}
