import type { AccessOrder, CExpression, CStatement, CType, MemoryOrder } from "../../litmus/c/syntax.js";
import { bitsOf } from "../../litmus/c/types.js";
import type { AccessRequest, Core } from "../program.js";
import { type AccessSet, only, type Value } from "../value.js";

export type CSite = CExpression | CStatement;

/** In herd7's C models, A is the set of atomic accesses. */
const TAGS: Readonly<Record<AccessOrder, readonly string[]>> = {
  plain: ["NA"],
  relaxed: ["RLX", "A"],
  acquire: ["ACQ", "A"],
  release: ["REL", "A"],
  acq_rel: ["ACQ_REL", "A"],
  seq_cst: ["SC", "A"],
};

/** The object that an access touches. */
interface Target {
  readonly site: CSite;
  readonly pointer: Value;
  readonly type: CType;
}

/**
 * Turns C's accesses into a core's events. Each access is an instruction of its own, so that `po` is C's
 * sequenced-before. Where C leaves operands unsequenced they share one instruction, and `iico_order` gives what
 * order there is among them.
 */
export class Recorder {
  /** The reads that decided the `if`s around the present statement. */
  control: AccessSet = 0n;
  private readonly core: Core;
  private readonly siteOf: (site: CSite) => number;
  /** Inside unsequenced operands, the accesses of the shared instruction that come before the next one. */
  private earlier: AccessSet | undefined;

  constructor(core: Core, siteOf: (site: CSite) => number) {
    this.core = core;
    this.siteOf = siteOf;
  }

  begin(site: CSite): void {
    if (this.earlier === undefined) this.core.begin(this.siteOf(site));
  }

  unsequenced(site: CSite, operands: readonly (() => Value)[]): Value[] {
    this.begin(site);
    const before = this.earlier;
    let after = 0n;
    const values = operands.map((evaluate) => {
      this.earlier = before ?? 0n;
      const value = evaluate();
      after |= this.earlier;
      return value;
    });
    this.earlier = before === undefined ? undefined : after;
    return values;
  }

  read(target: Target, order: AccessOrder): { readonly access: number; readonly value: Value } {
    const read = this.core.load(this.request(target, order));
    this.link(read.access);
    return read;
  }

  write(target: Target, order: AccessOrder, value: Value): number {
    const access = this.core.store(this.request(target, order), value);
    this.link(access);
    return access;
  }

  /** The read of a read-modify-write takes the acquiring half of its order. */
  readToModify(target: Target, order: MemoryOrder): { readonly access: number; readonly value: Value } {
    return this.read(target, order === "acq_rel" ? "acquire" : order === "release" ? "relaxed" : order);
  }

  /** The read of a reduction has no part in its order, and the models keep it from a later fence by `NoRet`. */
  readToReduce(target: Target): { readonly access: number; readonly value: Value } {
    const read = this.core.load({ ...this.request(target, "relaxed"), tags: [...TAGS.relaxed, "NoRet"] });
    this.link(read.access);
    return read;
  }

  /** The write of either takes the releasing half. */
  writeModified(target: Target, order: MemoryOrder, read: number, value: Value): number {
    const write = this.write(target, order === "acq_rel" ? "release" : order === "acquire" ? "relaxed" : order, value);
    this.core.relate("amo", only(read), write);
    return write;
  }

  fence(site: CSite, order: MemoryOrder): void {
    this.begin(site);
    this.core.fence(TAGS[order].slice(0, 1));
  }

  private request({ site, pointer, type }: Target, order: AccessOrder): AccessRequest {
    this.begin(site);
    const address = this.core.resolve(pointer);
    const size = bitsOf(type) / 8;
    if (address % size !== 0) this.core.fault(`this access of ${size} bytes is not aligned`);
    return { address, via: pointer, size, tags: TAGS[order] };
  }

  private link(access: number): void {
    if (this.control !== 0n) this.core.relate("ctrl", this.control, access);
    if (this.earlier === undefined) return;
    this.core.relate("iico_order", this.earlier, access);
    this.earlier |= only(access);
  }
}
