import { type Register, ZERO } from "../../litmus/isa/register.js";
import type { Tagging } from "../../litmus/tags.js";
import type { Intrinsics } from "../../model/model.js";
import type { Variant } from "../options.js";
import type { AccessRequest, Core } from "../program.js";
import { type AccessSet, constant, truncate, type Value } from "../value.js";
import { NOTHING } from "./bits.js";
import { type Flags, flagsOfBits } from "./flags.js";

/** What a load-exclusive leaves for the next store-exclusive. */
interface Reservation {
  readonly address: number;
  /** In bytes, of each register. */
  readonly size: number;
  /** The load's access. */
  readonly read: number;
}

/** What an instruction's accesses must pass before they are made. */
export interface AccessChecks {
  /** Checks what the instruction has not checked yet of these bytes. Returns the reads that the access waits for. */
  check(access: Pick<AccessRequest, "address" | "size" | "via">): AccessSet;
}

/** What is the same for all the cores of a test. */
export interface Behaviour {
  readonly intrinsics?: Intrinsics;
  readonly hasLse2: boolean;
  readonly hasLoops: boolean;
  readonly isBigEndian?: boolean;
  /** These two are only for a tagged test. The second says how many bytes from a granule's start belong to a location. */
  readonly tagging?: Tagging;
  readonly bytesInGranule?: (address: number) => number;
  /** Asked where a variant would make a difference. */
  takes(variant: Variant): boolean;
}

const CLEAR_FLAGS = flagsOfBits(NOTHING);

/** The architectural state of one core, on one path through its code. */
export class Processor {
  reservation: Reservation | undefined = undefined;
  /** Those of the present instruction, if it is checked. */
  checks: AccessChecks | undefined = undefined;
  private nzcv = CLEAR_FLAGS;
  private readonly registers = new Map<Register, Value>();

  constructor(
    readonly core: Core,
    readonly behaviour: Behaviour,
    private readonly initial: ReadonlyMap<Register, bigint>,
  ) {}

  get flags(): Flags {
    return this.nzcv;
  }

  set flags(flags: Flags) {
    this.nzcv = flags;
  }

  /** The whole register, or its low `width` bits. */
  read(register: Register, width?: number): Value {
    const value = this.registers.get(register) ?? this.readInitial(register);
    return width === undefined ? value : truncate(value, width);
  }

  /** Replaces the whole register, so `value` must already be cut to the width that the instruction writes. */
  write(register: Register, value: Value): void {
    if (register !== ZERO) this.registers.set(register, value);
  }

  /** The registers that have been read or written. */
  touched(): ReadonlyMap<Register, Value> {
    return this.registers;
  }

  /** Returns what puts the registers and the reservation back as they are now. */
  save(): () => void {
    const { reservation } = this;
    const saved = [...this.registers];
    return () => {
      this.reservation = reservation;
      this.registers.clear();
      for (const [register, value] of saved) this.registers.set(register, value);
    };
  }

  private readInitial(register: Register): Value {
    const bits = this.initial.get(register);
    const value = bits === undefined ? NOTHING : constant(bits);
    if (register !== ZERO) this.registers.set(register, value);
    return value;
  }
}
