// One thread of a straight-line test. Each access keeps its ordering, and each dependency is rebuilt with an instruction
// that changes no value. What is not rebuilt only leaves the test with less order than the program had.
import { plainError } from "../../litmus/diagnostic.js";
import { NONE } from "../../model/events.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import { FREEING } from "../private.js";
import type { TestLocation, TestLocations } from "./locations.js";
import type { Projection } from "./projection.js";
import { contentAt, partnersIn, runsOf, type Trace } from "./trace.js";

/** The registers that hold nothing for long; a pair of values takes X27 too. The others, from X0 up, keep addresses and results. */
const [ADDRESS, VALUE, SCRATCH] = [25, 26, 28];
const SIZE_LETTERS: Readonly<Record<number, string>> = { 1: "B", 2: "H" };
const WORD = 8;

/** The events of one access that are to be one instruction. */
type Parts = readonly number[];

export class Column {
  readonly code: string[] = [];
  /** Entries of the initial state, and parts of the condition. */
  readonly initial: string[] = [];
  readonly outcome: string[] = [];
  usesWholePairs = false;
  private readonly trace: Trace;
  private readonly partners: ReadonlyMap<number, number>;
  private readonly bases = new Map<TestLocation, number>();
  /** By read. */
  private readonly results = new Map<number, number>();
  private readonly branchedOn = new Set<number>();
  private registers = 0;

  constructor(
    projection: Projection,
    private readonly locations: TestLocations,
    private readonly core: number,
    events: readonly number[],
    private readonly isAddition: (event: number) => boolean,
  ) {
    this.trace = projection.trace;
    this.partners = partnersIn(this.trace);
    const isSecondHalf = (event: number): boolean => this.has(event, "X") && this.trace.events[event].kind === "write";
    const accesses = runsOf(
      events.filter((event) => !isSecondHalf(event)),
      (event) => this.trace.events[event].access,
    );
    for (const parts of accesses.flatMap((access) => this.split(access))) this.add(parts);
  }

  private has(event: number, tag: string): boolean {
    return this.trace.events[event].tags.includes(tag);
  }

  private extentOf(parts: Parts): { readonly address: number; readonly size: number } {
    const [first, last] = [parts[0], parts[parts.length - 1]].map(
      (event) => this.trace.cells[this.trace.events[event].cell],
    );
    return { address: first.address, size: last.address + last.size - first.address };
  }

  /** If some of an access's cells are left out, the rest may need several instructions. */
  private split(access: Parts): Parts[] {
    const { events } = this.trace;
    if (events[access[0]].cell === NONE) return [access];
    const isOneInstruction = (parts: Parts): boolean =>
      Number.isInteger(Math.log2(this.extentOf(parts).size)) &&
      events[parts[parts.length - 1]].cell - events[parts[0]].cell === parts.length - 1;
    if (isOneInstruction(access) && (access.length === 1 || !this.has(access[0], FREEING))) return [access];
    if (access.length === 1) throw plainError("an access to part of a variable has no instruction", "unsupported");
    return access.flatMap((event) => this.split([event]));
  }

  private newRegisters(count: number): number {
    const first = count === 2 ? this.registers + (this.registers % 2) : this.registers;
    this.registers = first + count;
    if (this.registers > ADDRESS) throw plainError("a thread has more accesses than registers", "limit");
    return first;
  }

  /** The registers that hold the earlier reads which these events depend on. */
  private sourcesOf(parts: Parts, relation: CoreRelation): number[] {
    const { links, events } = this.trace;
    const reads = links[relation].filter(([from, to]) => parts.includes(to) && events[from].step < events[to].step);
    return [...new Set(reads.flatMap(([from]) => this.results.get(from) ?? []))];
  }

  private dependOn(sources: readonly number[], target: number, start: number, size = WORD): void {
    const [sum, zero] = [named(target, size), named(SCRATCH, size)];
    for (const [i, source] of sources.map((register) => named(register, size)).entries())
      this.code.push(`EOR ${zero},${source},${source}`, `ADD ${sum},${i === 0 ? named(start, size) : sum},${zero}`);
  }

  private addressOf(parts: Parts): string {
    const location = this.locations.locationOf(this.trace.events[parts[0]].cell);
    if (!this.bases.has(location)) {
      this.bases.set(location, this.newRegisters(1));
      this.initial.push(`${this.core}:X${this.bases.get(location)}=${location.name}`);
    }
    let base = this.bases.get(location) as number;
    const offset = this.extentOf(parts).address - location.address;
    if (offset !== 0) {
      this.code.push(`ADD X${ADDRESS},X${base},#${offset}`);
      base = ADDRESS;
    }
    const sources = this.sourcesOf(parts, "addr");
    this.dependOn(sources, ADDRESS, base);
    return `[X${sources.length > 0 ? ADDRESS : base}]`;
  }

  private bitsOf(parts: Parts): bigint {
    const contents = parts.map((event) => [this.trace.events[event].cell, contentAt(this.trace, event)] as const);
    return this.locations.bitsOf(contents, this.extentOf(parts).address);
  }

  /** Fills one register, or two for 16 bytes, and gives them as operands. */
  private set(first: number, bits: bigint, size: number, sources: readonly number[] = []): string {
    for (const [i, word] of wordsOf(bits, size).entries()) {
      this.code.push(`MOV ${named(first + i, size)},#${word & 0xffffn}`);
      for (let shift = 16n; word >> shift !== 0n; shift += 16n) {
        const part = (word >> shift) & 0xffffn;
        if (part !== 0n) this.code.push(`MOVK ${named(first + i, size)},#${part},LSL #${shift}`);
      }
    }
    this.dependOn(sources, first, first, size);
    return operands(first, size);
  }

  /** Takes registers for what a read gives, and asks for its value. */
  private resultOf(parts: Parts, size: number): number {
    const words = wordsOf(this.bitsOf(parts), size);
    const first = this.newRegisters(words.length);
    const { address } = this.extentOf(parts);
    for (const event of parts)
      this.results.set(event, first + Math.floor((this.extentOf([event]).address - address) / WORD));
    for (const [i, word] of words.entries()) {
      if (size >= WORD) this.initial.push(`uint64_t ${this.core}:X${first + i}`);
      this.outcome.push(`${this.core}:X${first + i}=${word}`);
    }
    return first;
  }

  private add(parts: Parts): void {
    const [first] = parts;
    const { kind, tags } = this.trace.events[first];
    for (const source of new Set([...this.sourcesOf(parts, "ctrl"), ...this.pickedBranches(parts)])) {
      if (this.branchedOn.has(source)) continue;
      const label = `L${this.core}_${this.branchedOn.add(source).size}`;
      this.code.push(`CBNZ X${source},${label}`, `${label}:`);
    }
    if (kind === "fence") this.code.push(tags[0].replace(".", " "));
    else if (this.has(first, "X")) this.atomic(parts);
    else if (kind === "read") this.load(parts);
    else this.store(parts);
  }

  /** A branch on the result of a compare-and-swap that succeeds is a pick dependency, here as in the program. */
  private pickedBranches(parts: Parts): number[] {
    const swaps = this.trace.links.iico_ctrl.flatMap(([read]) => this.results.get(read) ?? []);
    return this.sourcesOf(parts, "pick-ctrl").filter((source) => swaps.includes(source));
  }

  private load(parts: Parts): void {
    const { size } = this.extentOf(parts);
    const [isExclusive, acquires, isPc] = ["EX", "A", "Q"].map((tag) => this.has(parts[0], tag));
    const isPair = size > WORD;
    const stem = isExclusive
      ? `LD${acquires ? "A" : ""}X`
      : acquires
        ? "LDA"
        : isPc
          ? isPair
            ? "LDIAP"
            : "LDAP"
          : "LD";
    this.usesWholePairs ||= isPair && !isExclusive;
    const address = this.addressOf(parts);
    this.code.push(`${stem}${ending(size)} ${operands(this.resultOf(parts, size), size)},${address}`);
  }

  /** A store of a little more than was read from the same place is written as the sum that it most likely is. */
  private increment([write, ...rest]: Parts): string | undefined {
    const { links, events } = this.trace;
    const [read, other] = links.data.flatMap(([from, to]) => (to === write && this.results.has(from) ? from : []));
    if (read === undefined || other !== undefined || rest.length > 0 || events[read].cell !== events[write].cell)
      return undefined;
    const { size } = this.extentOf([write]);
    const change = this.bitsOf([write]) - this.bitsOf([read]);
    if (change < 0n || size > WORD || this.locations.locationOf(events[read].cell).cells.length > 1) return undefined;
    this.code.push(`ADD ${named(VALUE, size)},${named(this.results.get(read) ?? 0, size)},#${change}`);
    return named(VALUE, size);
  }

  private store(parts: Parts): void {
    const { size } = this.extentOf(parts);
    const releases = this.has(parts[0], "L");
    const value = this.increment(parts) ?? this.set(VALUE, this.bitsOf(parts), size, this.sourcesOf(parts, "data"));
    const address = this.addressOf(parts);
    if (!this.has(parts[0], "EX") || !this.partners.has(parts[0])) {
      this.usesWholePairs ||= size > WORD;
      this.code.push(`ST${releases ? (size > WORD ? "IL" : "L") : ""}${ending(size)} ${value},${address}`);
      return;
    }
    const status = this.newRegisters(1);
    this.code.push(`ST${releases ? "L" : ""}X${ending(size)} W${status},${value},${address}`);
    this.outcome.push(`${this.core}:X${status}=0`);
  }

  /** An increment stays one, as does a compare-and-swap. Any other atomic becomes a swap with what it wrote. */
  private atomic(reads: Parts): void {
    const writes = reads.flatMap((read) => this.partners.get(read) ?? []);
    const { size } = this.extentOf(reads);
    const [old, updated] = [this.bitsOf(reads), this.bitsOf(writes.length > 0 ? writes : reads)];
    const ordering = `${this.has(reads[0], "A") ? "A" : ""}${writes.some((write) => this.has(write, "L")) ? "L" : ""}`;
    const suffix = ordering + (SIZE_LETTERS[size] ?? "");
    const sources = this.sourcesOf(writes, "data");
    const address = this.addressOf(reads);
    const joins = (relation: CoreRelation): boolean =>
      this.trace.links[relation].some(([read, write]) => read === reads[0] && write === writes[0]);
    if (writes.length === 0 || joins("iico_ctrl") || size > WORD) {
      const fails = writes.length === 0 || (joins("iico_ctrl") && joins("iico_data"));
      const desired = this.set(VALUE, updated, size, sources);
      const expected = this.set(this.resultOf(reads, size), fails ? old ^ 1n : old, size);
      this.code.push(`CAS${size > WORD ? "P" : ""}${suffix} ${expected},${desired},${address}`);
      return;
    }
    const adds = this.isAddition(reads[0]) && reads.length === 1 && updated >= old;
    this.set(VALUE, adds ? updated - old : updated, size, sources);
    // One that returns nothing is not ordered by DMB LD. Its value shows in the next access, or in the final state.
    const target = this.has(reads[0], "NoRet") ? named("ZR", size) : named(this.resultOf(reads, size), size);
    this.code.push(`${adds ? "LDADD" : "SWP"}${suffix} ${named(VALUE, size)},${target},${address}`);
  }
}

function named(register: number | string, size: number): string {
  return `${size >= WORD ? "X" : "W"}${register}`;
}

function operands(first: number, size: number): string {
  return size > WORD ? `X${first},X${first + 1}` : named(first, size);
}

function ending(size: number): string {
  return size > WORD ? "P" : `R${SIZE_LETTERS[size] ?? ""}`;
}

export function wordsOf(bits: bigint, size: number): bigint[] {
  return Array.from({ length: Math.ceil(size / WORD) }, (_, i) => BigInt.asUintN(64, bits >> BigInt(64 * i)));
}
