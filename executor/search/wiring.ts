import type { Place, Proposition } from "../../litmus/test.js";
import type { Expression } from "../expression.js";
import { truthOf } from "../proposition.js";
import type { Subject } from "../subject.js";
import { concatenateBytes, sliceBytes } from "./bytes.js";
import { Network, type Scope, type Wire } from "./network.js";
import type { Numbers } from "./numbers.js";
import type { Skeleton } from "./skeleton.js";

/** The values of a skeleton's events and of its final state, as wires of one network. */
export class Wiring {
  readonly network: Network;
  /** By event: what a write stores, or the input that a read receives. */
  readonly events: Wire[] = [];
  /** By cell: the input that receives its last write's value, if the final state needs that. */
  readonly finals: (Wire | undefined)[];
  private readonly subject: Subject;
  private readonly skeleton: Skeleton;
  private readonly cores: Scope[] = [];
  /** A scope whose reads are any wires, for arithmetic that belongs to no core. */
  private readonly shared: Scope & { reads: Wire[] } = { reads: [], built: new Map() };

  constructor(subject: Subject, skeleton: Skeleton, numbers: Numbers) {
    this.subject = subject;
    this.skeleton = skeleton;
    this.network = new Network(numbers);
    this.finals = skeleton.cells.map(() => undefined);
    for (const { address, size } of skeleton.cells) {
      this.events.push(this.network.constant(subject.layout.initialBytes(address, size)));
    }
    for (let core = 0; core < skeleton.traces.length; core++) this.wireCore(core);
  }

  /** All the bits that the place ends with. Every core must have finished. */
  finalValue(place: Place): Wire {
    if (place.kind === "memory") return this.network.wire(this.finalBytes(place), this.shared);
    return this.network.wire(this.register(place), this.cores[place.core]);
  }

  require(proposition: Proposition): void {
    const truth = truthOf(proposition, this.subject.layout, (place) =>
      place.kind === "memory"
        ? this.finalBytes(place)
        : this.operand(this.finalValue(place), this.register(place).bits),
    );
    this.network.require(this.network.wire(truth, this.shared), true);
  }

  private wireCore(core: number): void {
    const { network, skeleton } = this;
    const { accesses, constraints } = skeleton.traces[core];
    const first = skeleton.firstEvents[core];
    const reads: Wire[] = [];
    const scope = { reads, built: new Map() };
    this.cores.push(scope);
    for (let access = 0; access < accesses.length; access++) {
      const { kind, value, address } = accesses[access];
      const isOpen = value.kind === "read" && value.access === access;
      if (first[access + 1] === first[access] + 1) {
        const wire = isOpen ? network.input() : network.wire(value, scope);
        this.events.push(wire);
        reads.push(wire);
        continue;
      }
      const parts = skeleton.events.slice(first[access], first[access + 1]).map(({ cell }) => skeleton.cells[cell]);
      const wires = parts.map((part) =>
        isOpen ? network.input() : network.wire(sliceBytes(value, part.address - address, part.size), scope),
      );
      this.events.push(...wires);
      const pieces = parts.map(({ size }, i) => ({ value: this.operand(wires[i], size * 8), size }));
      reads.push(kind === "read" ? network.wire(concatenateBytes(pieces), this.shared) : wires[0]);
    }
    for (const { expression, holds } of constraints) network.require(network.wire(expression, scope), holds);
  }

  private register({ core, name }: Place & { kind: "register" }): Expression {
    return this.skeleton.traces[core].registers.get(name) as Expression;
  }

  private finalBytes(place: Place & { kind: "memory" }): Expression {
    const { layout } = this.subject;
    const { cells } = this.skeleton;
    const pieces: { value: Expression; size: number }[] = [];
    let at = layout.addressOf(place);
    const end = at + layout.widthOf(place) / 8;
    const keepInitial = (until: number): void => {
      if (until <= at) return;
      const size = until - at;
      pieces.push({ value: this.operand(this.network.constant(layout.initialBytes(at, size)), size * 8), size });
      at = until;
    };
    for (let cell = this.skeleton.cellFrom(at); cell < cells.length && cells[cell].address < end; cell++) {
      const { address, size } = cells[cell];
      keepInitial(address);
      const last = this.finals[cell] ?? this.network.input();
      this.finals[cell] = last;
      const taken = Math.min(address + size, end) - at;
      pieces.push({ value: sliceBytes(this.operand(last, size * 8), at - address, taken), size: taken });
      at += taken;
    }
    keepInitial(end);
    return concatenateBytes(pieces);
  }

  /** The wire as an expression of the shared scope. */
  private operand(wire: Wire, bits: number): Expression {
    return { kind: "read", bits, access: this.shared.reads.push(wire) - 1 };
  }
}
