import { isVector, printRegister, type Register } from "../../litmus/isa/register.js";
import { refuse } from "../lowering/assembler.js";
import { type MemoryTransfer, privateTransfers, STACK } from "./addresses.js";
import { statementsOf } from "./flow.js";
import type { Linked } from "./linker.js";

const DOUBLEWORD = 8;
const SCRATCH = "%scratch";

/**
 * Gives each slot of the stack a symbolic register, and turns loads of constants into moves. Dependencies pass through
 * a register as they do through memory, so no ordering is gained, and a loop that spills is still seen only to wait.
 */
export function withoutFrame({ lines, constants }: Pick<Linked, "lines" | "constants">): string[] {
  const transfers = privateTransfers(statementsOf(lines));
  const frame = new Frame(
    transfers.flatMap((own) => own ?? []),
    constants,
  );
  return lines.flatMap((line, i) => transfers[i]?.flatMap((transfer) => frame.moves(transfer)) ?? line);
}

/** Bytes of the stack that every access takes whole or not at all. `lowBit` is their place in one such access. */
interface Slot {
  readonly register: Register;
  readonly lowBit: number;
  readonly bits: number;
}

class Frame {
  private readonly boundaries: readonly number[];
  private readonly constants: Linked["constants"];

  constructor(transfers: readonly MemoryTransfer[], constants: Linked["constants"]) {
    const onStack = transfers.filter(({ region }) => region === STACK).flatMap(doublewordsOf);
    this.boundaries = [...new Set(onStack.flatMap(({ offset, size }) => [offset, offset + size]))].sort(
      (a, b) => a - b,
    );
    this.constants = constants;
  }

  moves(transfer: MemoryTransfer): string[] {
    const { register, load } = transfer;
    if (!isVector(register)) return load ? this.load(transfer) : this.store(transfer);
    return doublewordsOf(transfer).flatMap((part, lane) => {
      const general = { ...part, register: SCRATCH };
      if (!load) return [`umov ${SCRATCH}, ${register}.d[${lane}]`, ...this.store(general)];
      const insert = lane === 0 ? `fmov ${printRegister(register, 64)}` : `ins ${register}.d[1]`;
      return [...this.load(general), `${insert}, ${SCRATCH}`];
    });
  }

  private store(transfer: MemoryTransfer): string[] {
    return this.slotsOf(transfer).map(({ register, lowBit, bits }) => {
      if (bits === 64) return `mov ${register}, ${transfer.register}`;
      return `ubfx ${register}, ${transfer.register}, #${lowBit}, #${bits}`;
    });
  }

  private load(transfer: MemoryTransfer): string[] {
    const { register, region, size, load } = transfer;
    const moves = region === STACK ? this.gather(transfer) : this.moveConstant(transfer);
    if (!load?.signed) return moves;
    const name = printRegister(register, load.width);
    return [...moves, `sbfx ${name}, ${name}, #0, #${8 * size}`];
  }

  private gather(transfer: MemoryTransfer): string[] {
    return this.slotsOf(transfer).map(({ register, lowBit, bits }) => {
      if (lowBit === 0) return `mov ${transfer.register}, ${register}`;
      return `bfi ${transfer.register}, ${register}, #${lowBit}, #${bits}`;
    });
  }

  private moveConstant({ register, region, offset, size }: MemoryTransfer): string[] {
    const bytes = this.constants.get(region)?.slice(offset, offset + size) ?? [];
    if (offset < 0 || bytes.length < size) refuse("the compiled code reads data that is not among its constants");
    const moves = [`mov ${register}, #0`];
    for (let i = 0; i < size; i += 2) {
      const chunk = bytes[i] + 256 * (bytes.at(i + 1) ?? 0);
      if (chunk !== 0) moves.push(`movk ${register}, #${chunk}, lsl #${8 * i}`);
    }
    return moves;
  }

  private slotsOf({ offset, size }: MemoryTransfer): Slot[] {
    const edges = this.boundaries.filter((boundary) => boundary >= offset && boundary <= offset + size);
    return edges.slice(0, -1).map((start, i) => ({
      register: `%slot${this.boundaries.indexOf(start)}`,
      lowBit: 8 * (start - offset),
      bits: 8 * (edges[i + 1] - start),
    }));
  }
}

function doublewordsOf(transfer: MemoryTransfer): MemoryTransfer[] {
  if (transfer.size <= DOUBLEWORD) return [transfer];
  return [0, DOUBLEWORD].map((step) => ({ ...transfer, offset: transfer.offset + step, size: DOUBLEWORD }));
}
