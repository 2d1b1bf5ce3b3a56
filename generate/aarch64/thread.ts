import { plainError } from "../../litmus/diagnostic.js";
import type { AArch64Access, Order } from "./vocabulary.js";

const REGISTERS = 31;
/** Up to here, both MOV and ADD take a value as an immediate. */
const LARGEST_IMMEDIATE = 4095n;
/** No write of a cycle has this value. */
const PASSING_VALUE = 0n;
const SUFFIXES: Readonly<Record<number, string>> = { 1: "B", 2: "H" };

/** An access, with the values that it is to read and to write in its own bytes. */
export interface ValuedAccess {
  readonly kind: AArch64Access;
  readonly location: string;
  readonly order?: Order;
  readonly reads?: bigint;
  readonly writes?: bigint;
  /** For a pair: whether the outcome names its second register too. `reads` then holds both words. */
  readonly usesBoth?: boolean;
}

/** Writes the code of one core, with what it needs of the initial state and asks of the final one. */
export class ThreadWriter {
  readonly code: string[] = [];
  readonly initial: string[] = [];
  readonly outcome: string[] = [];
  private readonly core: number;
  private readonly registers = new Map<string, number>();
  /** The register, by number, that holds what the last access read. For a pair, one for each element in use. */
  private results: number[] = [];

  constructor(core: number) {
    this.core = core;
  }

  add({ kind, location, order, reads = 0n, writes = 0n, usesBoth }: ValuedAccess): void {
    const zero = order === undefined ? undefined : this.separate(order);
    const zeroFor = (through: Order["through"]): string | undefined => (order?.through === through ? zero : undefined);
    const width = widthOf(kind);
    const mnemonic = kind.mnemonic + suffixOf(kind);
    const operand = kind.pair ? BigInt.asUintN(32, writes) : operandOf(kind, reads, writes);
    const source =
      kind.role === "load" ? "" : this.value(`${width}${this.register("value")}`, operand, zeroFor("value"));
    const address = this.address(location, kind, zeroFor("address"));
    if (kind.role === "store" || kind.discards) {
      this.code.push(`${mnemonic} ${kind.pair ? `${source},` : ""}${source},${address}`);
      return;
    }
    const values = kind.pair && usesBoth ? [BigInt.asUintN(32, reads), reads >> 32n] : [reads];
    this.results = values.map((value) => this.observed(value, width));
    const result = width + this.results[0];
    if (kind.role === "load") {
      const second = kind.pair ? `W${this.results[1] ?? this.register("second")},` : "";
      this.code.push(`${mnemonic} ${result},${second}${address}`);
    } else if (kind.update?.operation === "cas") {
      this.value(result, reads, zeroFor("comparison"));
      this.code.push(`${mnemonic} ${result},${source},${address}`);
    } else if (kind.update?.operation === "exclusive") this.exclusives(kind, result, source, address);
    else this.code.push(`${mnemonic} ${source},${result},${address}`);
  }

  private exclusives(kind: AArch64Access, result: string, source: string, address: string): void {
    const { code } = this;
    const { annotation, update } = kind;
    const suffix = suffixOf(kind);
    code.push(`${annotation[0] === "A" ? "LDAXR" : "LDXR"}${suffix} ${result},${address}`);
    if (update?.storesBetween) {
      code.push(`STR${suffix} ${this.value(widthOf(kind) + this.register("passing"), PASSING_VALUE)},${address}`);
    }
    code.push(`${annotation[1] === "L" ? "STLXR" : "STXR"}${suffix} W${this.observed(0n, "W")},${source},${address}`);
  }

  /** Puts the order in place. For an operand, it gives a register that is zero and depends on the result. */
  private separate({ through, picked, barrier }: Order): string | undefined {
    const { code, results } = this;
    const zero = picked || (through !== undefined && through !== "branch") ? `W${this.register("zero")}` : undefined;
    let result = `W${results[0]}`;
    if (through !== undefined && results.length > 1) {
      result = `W${this.register("zero")}`;
      code.push(`ORR ${result},W${results[0]},W${results[1]}`);
    }
    if (picked) code.push(`CMP ${result},${result}`, `CSEL ${zero},WZR,WZR,EQ`);
    else if (zero !== undefined) code.push(`EOR ${zero},${result},${result}`);
    if (through === "branch") {
      const label = `LC${this.core}_${code.length}`;
      code.push(`CBNZ ${zero ?? result},${label}`, `${label}:`);
    }
    if (barrier !== undefined) code.push(barrier);
    return zero;
  }

  private value(register: string, value: bigint, zero?: string): string {
    const [width] = register;
    const operand = value > LARGEST_IMMEDIATE ? width + this.constant(value, width) : `#${value}`;
    this.code.push(
      zero === undefined ? `MOV ${register},${operand}` : `ADD ${register},${width}${zero.slice(1)},${operand}`,
    );
    return register;
  }

  private constant(value: bigint, width: string): number {
    const purpose = `constant ${width} ${value}`;
    if (!this.registers.has(purpose)) {
      const type = width === "X" ? "uint64_t" : "uint32_t";
      this.initial.push(`${type} ${this.core}:X${this.register(purpose)}=${spell(value)};`);
    }
    return this.register(purpose);
  }

  private address(location: string, { indexed, bytes }: AArch64Access, zero: string | undefined): string {
    const known = this.registers.has(`&${location}`);
    let base = `X${this.register(`&${location}`)}`;
    if (!known) this.initial.push(`${this.core}:${base}=${location};`);
    const add = (operand: string): void => {
      const sum = `X${this.register("address")}`;
      this.code.push(`ADD ${sum},${base},${operand}`);
      base = sum;
    };
    if (bytes.offset > 0 && indexed && zero === undefined) return `[${base},#${bytes.offset}]`;
    if (bytes.offset > 0) add(`#${bytes.offset}`);
    if (zero !== undefined && indexed) return `[${base},${zero},SXTW]`;
    if (zero !== undefined) add(`${zero},SXTW`);
    return `[${base}]`;
  }

  /** A new register, which the outcome asks to end with this value. */
  private observed(value: bigint, width: Width): number {
    const register = this.register(`result ${this.outcome.length}`);
    if (width === "X") this.initial.push(`uint64_t ${this.core}:X${register};`);
    this.outcome.push(`${this.core}:X${register}=${spell(value)}`);
    return register;
  }

  private register(purpose: string): number {
    const register = this.registers.get(purpose) ?? this.registers.size;
    if (register === REGISTERS)
      throw plainError(`P${this.core} would need more than ${REGISTERS} registers`, "unsupported");
    this.registers.set(purpose, register);
    return register;
  }
}

type Width = "W" | "X";

function widthOf({ pair, bytes }: AArch64Access): Width {
  return !pair && bytes.size === 8 ? "X" : "W";
}

function suffixOf({ bytes }: AArch64Access): string {
  return SUFFIXES[bytes.size] ?? "";
}

/** A value that is made of several parts shows them best in hexadecimal. */
export function spell(value: bigint): string {
  return value > LARGEST_IMMEDIATE ? `0x${value.toString(16)}` : String(value);
}

/** What the source register must hold for memory to go from `reads` to `writes`. */
function operandOf({ update, bytes }: AArch64Access, reads: bigint, writes: bigint): bigint {
  switch (update?.operation) {
    case "add":
      return BigInt.asUintN(8 * bytes.size, writes - reads);
    case "eor":
    case "set":
    case "clr":
      return writes ^ reads;
    default:
      return writes;
  }
}
