import { placeKey, placesOf } from "../../litmus/places.js";
import type { Place, Proposition } from "../../litmus/test.js";
import { Formula } from "../formula.js";
import type { Cell, Cells } from "../paths/cells.js";
import { type Code, UNKNOWN } from "../paths/numbers.js";
import { truthOf } from "../proposition.js";
import type { Subject } from "../subject.js";
import type { ExecutionGraph } from "./graph.js";
import type { Values } from "./values.js";

/** Gives the bits that a place ends with, or `UNKNOWN`. For memory, every write must have its place in co. */
export type FinalReader = () => Code;

/** A part of the filter, or of the outcome that is sought. */
export interface Requirement {
  readonly readsMemory: boolean;
  /** Nothing if the execution has not got far enough to say. */
  isMet(): boolean | undefined;
}

/** The final state of an execution graph. */
export class Finals {
  constructor(
    private readonly subject: Subject,
    private readonly graph: ExecutionGraph,
    private readonly values: Values,
    private readonly cells: Cells,
  ) {}

  readerOf(place: Place): FinalReader {
    if (place.kind === "memory") return this.memoryReader(place);
    const thread = this.graph.threads[place.core];
    const index = this.subject.registers[place.core].indexOf(place.name);
    return () => (thread.path.registers.length === 0 ? UNKNOWN : this.values.of(thread, thread.path.registers[index]));
  }

  requirementOf(proposition: Proposition): Requirement {
    const { layout } = this.subject;
    const { numbers } = this.graph;
    const readsMemory = placesOf(proposition).some(({ kind }) => kind === "memory");
    if (proposition.kind === "equals") {
      const { place, value } = proposition;
      const read = this.readerOf(place);
      const wanted = numbers.encode(layout.encode(place, value));
      const width = layout.widthOf(place);
      const isWanted = (code: Code): boolean =>
        code === wanted || (code >= 256 && numbers.encode(BigInt.asUintN(width, numbers.decode(code))) === wanted);
      return {
        readsMemory,
        isMet: () => {
          const code = read();
          return code === UNKNOWN ? undefined : isWanted(code);
        },
      };
    }
    const places = [...new Map(placesOf(proposition).map((place) => [placeKey(place), place])).values()];
    const columns = new Map(places.map((place, column) => [placeKey(place), column]));
    const formula = new Formula(
      truthOf(proposition, layout, (place) => {
        return { kind: "read", bits: layout.widthOf(place), access: columns.get(placeKey(place)) ?? 0 };
      }),
    );
    const inputs = formula.reads.map((column) => ({
      read: this.readerOf(places[column]),
      width: layout.widthOf(places[column]),
    }));
    return {
      readsMemory,
      isMet: () => {
        if (inputs.some(({ read }) => read() === UNKNOWN)) return undefined;
        return formula.evaluate(inputs.map(({ read, width }) => BigInt.asUintN(width, numbers.decode(read())))) !== 0n;
      },
    };
  }

  private memoryReader(place: Place & { kind: "memory" }): FinalReader {
    const { layout } = this.subject;
    const { graph, cells, values } = this;
    const { numbers } = graph;
    const address = layout.addressOf(place);
    const width = layout.widthOf(place);
    let parts: Cell[] = [];
    let cellsSeen = -1;
    return () => {
      if (cellsSeen !== cells.list.length) parts = cells.within(address, width / 8);
      cellsSeen = cells.list.length;
      let bits: bigint | undefined;
      for (const cell of parts) {
        const last = graph.cells[cell.id]?.coherence.at(-1);
        if (!last) continue;
        const code = values.ofEvent(last);
        if (code === UNKNOWN || (cell.address === address && cell.size * 8 === width)) return code;
        // A cell may start before the place, which makes the shift one to the right.
        const shift = BigInt((cell.address - address) * 8);
        const mask = ((1n << BigInt(cell.size * 8)) - 1n) << shift;
        bits = ((bits ?? layout.initialBytes(address, width / 8)) & ~mask) | (numbers.decode(code) << shift);
      }
      return numbers.encode(BigInt.asUintN(width, bits ?? layout.initialBytes(address, width / 8)));
    };
  }
}
