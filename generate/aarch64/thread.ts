import { plainError } from "../../litmus/diagnostic.js";
import type { PlannedAccess } from "../cycles/plan.js";
import type { Access, Order } from "./vocabulary.js";

const REGISTERS = 31;

/** Writes the code of one core, with what it needs of the initial state and asks of the final one. */
export class ThreadWriter {
  readonly code: string[] = [];
  readonly initial: string[] = [];
  readonly outcome: string[] = [];
  private readonly core: number;
  private readonly registers = new Map<string, number>();
  /** The register that holds what the last access read. */
  private result = "";

  constructor(core: number) {
    this.core = core;
  }

  add({ kind, location, order, reads = 0, writes = 0 }: PlannedAccess<Access, Order>): void {
    const zero = order === undefined ? undefined : this.separate(order);
    const source =
      kind.role === "load"
        ? ""
        : this.value(operandOf(kind, reads, writes), order?.through === "value" ? zero : undefined);
    const address = this.address(location, kind, order?.through === "address" ? zero : undefined);
    if (kind.role === "store" || kind.discards) {
      this.code.push(`${kind.mnemonic} ${kind.pair ? `${source},` : ""}${source},${address}`);
      return;
    }
    this.result = this.observed(reads);
    if (kind.role === "load") {
      this.code.push(`${kind.mnemonic} ${this.result},${kind.pair ? `W${this.register("second")},` : ""}${address}`);
    } else this.update(kind, source, address, reads);
  }

  private update({ mnemonic, annotation, update }: Access, source: string, address: string, reads: number): void {
    const { code, result } = this;
    if (update?.operation === "cas") code.push(`MOV ${result},#${reads}`, `${mnemonic} ${result},${source},${address}`);
    else if (update?.operation === "exclusive") {
      code.push(`${annotation[0] === "A" ? "LDAXR" : "LDXR"} ${result},${address}`);
      code.push(`${annotation[1] === "L" ? "STLXR" : "STXR"} ${this.observed(0)},${source},${address}`);
    } else code.push(`${mnemonic} ${source},${result},${address}`);
  }

  /** Puts the order in place. For an address or a value, it gives a register that is zero and depends on the result. */
  private separate({ through, picked, barrier }: Order): string | undefined {
    const { code, result } = this;
    const zero = picked || through === "address" || through === "value" ? `W${this.register("zero")}` : undefined;
    if (picked) code.push(`CMP ${result},${result}`, `CSEL ${zero},WZR,WZR,EQ`);
    else if (zero !== undefined) code.push(`EOR ${zero},${result},${result}`);
    if (through === "branch") {
      const label = `LC${this.core}_${code.length}`;
      code.push(`CBNZ ${zero ?? result},${label}`, `${label}:`);
    }
    if (barrier !== undefined) code.push(barrier);
    return zero;
  }

  private value(value: number, zero: string | undefined): string {
    const register = `W${this.register("value")}`;
    this.code.push(zero === undefined ? `MOV ${register},#${value}` : `ADD ${register},${zero},#${value}`);
    return register;
  }

  private address(location: string, { indexed }: Access, zero: string | undefined): string {
    const known = this.registers.has(`&${location}`);
    const base = `X${this.register(`&${location}`)}`;
    if (!known) this.initial.push(`${this.core}:${base}=${location};`);
    if (zero === undefined) return `[${base}]`;
    if (indexed) return `[${base},${zero},SXTW]`;
    const sum = `X${this.register("address")}`;
    this.code.push(`ADD ${sum},${base},${zero},SXTW`);
    return `[${sum}]`;
  }

  /** A new register, which the outcome asks to end with this value. */
  private observed(value: number): string {
    const register = this.register(`result ${this.outcome.length}`);
    this.outcome.push(`${this.core}:X${register}=${value}`);
    return `W${register}`;
  }

  private register(purpose: string): number {
    const register = this.registers.get(purpose) ?? this.registers.size;
    if (register === REGISTERS)
      throw plainError(`P${this.core} would need more than ${REGISTERS} registers`, "unsupported");
    this.registers.set(purpose, register);
    return register;
  }
}

/** What the source register must hold for memory to go from `reads` to `writes`. */
function operandOf({ update }: Access, reads: number, writes: number): number {
  switch (update?.operation) {
    case "add":
      return writes - reads;
    case "eor":
    case "set":
    case "clr":
      return writes ^ reads;
    default:
      return writes;
  }
}
