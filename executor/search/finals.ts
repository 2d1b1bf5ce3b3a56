import { placesOf } from "../../litmus/places.js";
import type { Place, Proposition } from "../../litmus/test.js";
import type { Cell, Cells } from "../paths/cells.js";
import { type Code, UNKNOWN } from "../paths/numbers.js";
import { type PreparedTest, registerOf } from "../prepare.js";
import { judgeOf } from "../proposition.js";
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

interface FinalParts {
  readonly graph: ExecutionGraph;
  readonly values: Values;
  readonly findings: { readonly cells: Cells };
}

/** The final state of an execution graph. */
export class Finals {
  private readonly prepared: PreparedTest;
  private readonly graph: ExecutionGraph;
  private readonly values: Values;
  private readonly cells: Cells;

  constructor(prepared: PreparedTest, { graph, values, findings }: FinalParts) {
    this.prepared = prepared;
    this.graph = graph;
    this.values = values;
    this.cells = findings.cells;
  }

  readerOf(place: Place): FinalReader {
    const read = place.kind === "memory" ? this.memoryReader(place) : this.registerReader(place);
    const normalise = this.prepared.layout.normaliserOf(place);
    if (!normalise) return read;
    const { numbers } = this.graph;
    const reduced = new Map<Code, Code>([[UNKNOWN, UNKNOWN]]);
    return () => {
      const code = read();
      if (!reduced.has(code)) reduced.set(code, numbers.encode(normalise(numbers.decode(code))));
      return reduced.get(code) as Code;
    };
  }

  private registerReader(place: Place & { core: number }): FinalReader {
    const thread = this.graph.threads[place.core];
    const index = this.prepared.registers[place.core].indexOf(registerOf(place));
    return () => (thread.path.registers.length === 0 ? UNKNOWN : this.values.of(thread, thread.path.registers[index]));
  }

  requirements(): Requirement[] {
    return this.prepared.requirements.map((proposition) => this.requirementOf(proposition));
  }

  private requirementOf(proposition: Proposition): Requirement {
    const places = placesOf(proposition);
    const readers = places.map((place) => this.readerOf(place));
    const judge = judgeOf(proposition, this.prepared.layout, places);
    const bits = places.map(() => 0n);
    const isMet = (): boolean | undefined => {
      for (let i = 0; i < readers.length; i++) {
        const code = readers[i]();
        if (code === UNKNOWN) return undefined;
        bits[i] = this.graph.numbers.decode(code);
      }
      return judge(bits);
    };
    return { readsMemory: places.some(({ kind }) => kind === "memory"), isMet };
  }

  private memoryReader(place: Place & { kind: "memory" }): FinalReader {
    const { layout } = this.prepared;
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
