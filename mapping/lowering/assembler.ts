import { plainError } from "../../litmus/diagnostic.js";

/** A value in a register, by its number. A 128-bit one has an even number, and its high half in the next. */
export interface Held {
  readonly register: number;
  /** Above 8 or 16 bits the register may hold anything. */
  readonly bits: number;
}

const REGISTERS = 31;
const CHUNK = 16n;

/** Gives up on a test, which then counts as not checked. */
export function refuse(reason: string): never {
  throw plainError(reason, "unsupported");
}

/** The names of a value's registers, the low one first. */
export function namesOf({ register, bits }: Held): string[] {
  return bits === 128 ? [`X${register}`, `X${register + 1}`] : [`${bits === 64 ? "X" : "W"}${register}`];
}

export function nameOf(value: Held): string {
  return namesOf(value)[0];
}

/** Collects one thread's lines of assembly, and hands out its registers and labels. */
export class Assembler {
  readonly lines: string[] = [];
  private nextRegister = 0;
  private labels = 0;

  emit(mnemonic: string, ...operands: readonly string[]): void {
    this.lines.push(`${mnemonic} ${operands.join(",")}`);
  }

  allocate(bits: number): Held {
    const register = bits === 128 ? this.nextRegister + (this.nextRegister % 2) : this.nextRegister;
    this.nextRegister = register + (bits === 128 ? 2 : 1);
    if (this.nextRegister > REGISTERS) refuse(`a thread needs more than ${REGISTERS} registers`);
    return { register, bits };
  }

  /** Frees the registers that `work` allocates. */
  scoped(work: () => void): void {
    const { nextRegister } = this;
    work();
    this.nextRegister = nextRegister;
  }

  newLabel(stem: string): string {
    return `${stem}_${this.labels++}`;
  }

  place(label: string): void {
    this.lines.push(`${label}:`);
  }

  /** Adds the lines of a row, with labels of their own. */
  include(lines: readonly string[]): void {
    const labels = lines.filter((line) => line.endsWith(":")).map((line) => line.slice(0, -1));
    const renamed = new Map(labels.map((label) => [label, this.newLabel(label)]));
    const rename = (word: string): string => renamed.get(word) ?? word;
    for (const line of lines) this.lines.push(labels.length === 0 ? line : line.replace(/\w+(?=:?$)/, rename));
  }

  move(target: Held, source: Held): Held {
    if (target.register === source.register) return target;
    const from = namesOf({ ...source, bits: target.bits });
    for (const [half, name] of namesOf(target).entries()) this.emit("MOV", name, from[half]);
    return target;
  }

  moveNumber(target: Held, value: bigint): Held {
    for (const [half, name] of namesOf(target).entries()) {
      const bits = BigInt.asUintN(Math.min(target.bits, 64), value >> BigInt(64 * half));
      const signed = BigInt.asIntN(Math.min(Math.max(target.bits, 32), 64), bits);
      if (signed < 0n && signed >= -(1n << CHUNK)) {
        this.emit("MOV", name, `#${signed}`);
        continue;
      }
      this.emit("MOV", name, `#${BigInt.asUintN(16, bits)}`);
      for (let shift = CHUNK; bits >> shift !== 0n; shift += CHUNK) {
        const chunk = BigInt.asUintN(16, bits >> shift);
        if (chunk !== 0n) this.emit("MOVK", name, `#${chunk}`, `LSL #${shift}`);
      }
    }
    return target;
  }
}
