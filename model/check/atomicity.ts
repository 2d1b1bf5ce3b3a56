import { inverse } from "./algebra.js";
import { type Arena, lowestBit } from "./arena.js";
import type { Evaluator } from "./evaluator.js";
import { type Atomicity, CO, FR } from "./plan.js";

/** Watches, edge by edge, for a write that comes between the halves of a read-modify-write. */
export class AtomicityWatch {
  private readonly arena: Arena;
  private readonly co: number;
  private readonly fr: number;
  private readonly frMask: number;
  private readonly coMask: number;
  private readonly writesOf: number;
  private readonly readsOf: number;

  constructor(evaluator: Evaluator, { pairs, frMask, coMask }: Atomicity) {
    this.arena = evaluator.arena;
    this.co = evaluator.communication[CO];
    this.fr = evaluator.communication[FR];
    // A relation masked by itself is unchanged.
    this.frMask = frMask ? evaluator.valueOf(frMask) : this.fr;
    this.coMask = coMask ? evaluator.valueOf(coMask) : this.co;
    this.writesOf = evaluator.valueOf(pairs);
    this.readsOf = this.arena.allocate(this.arena.size);
    inverse(this.arena, this.readsOf, this.writesOf);
  }

  /** Call when the read's row of fr has been set. */
  allowsRead(read: number): boolean {
    const { words, stride } = this.arena;
    const row = read * stride;
    if (this.arena.isEmpty(this.writesOf + row, 1)) return true;
    for (let word = 0; word < stride; word++) {
      for (let rest = words[this.fr + row + word] & words[this.frMask + row + word]; rest !== 0; rest &= rest - 1) {
        const between = ((word << 5) + lowestBit(rest)) * stride;
        for (let i = 0; i < stride; i++) {
          if (words[this.co + between + i] & words[this.coMask + between + i] & words[this.writesOf + row + i])
            return false;
        }
      }
    }
    return true;
  }

  /** Call when the write's row of co has been set. */
  allowsWrite(between: number): boolean {
    const { arena } = this;
    const { words, stride } = arena;
    const row = between * stride;
    for (let word = 0; word < stride; word++) {
      for (let rest = words[this.co + row + word] & words[this.coMask + row + word]; rest !== 0; rest &= rest - 1) {
        const reads = this.readsOf + ((word << 5) + lowestBit(rest)) * stride;
        for (let i = 0; i < stride; i++) {
          for (let others = words[reads + i]; others !== 0; others &= others - 1) {
            const read = (i << 5) + lowestBit(others);
            if (arena.has(this.fr, read, between) && arena.has(this.frMask, read, between)) return false;
          }
        }
      }
    }
    return true;
  }
}
