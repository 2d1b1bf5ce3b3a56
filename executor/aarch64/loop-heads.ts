import type { Instruction } from "../../litmus/isa/instruction.js";
import { isCall } from "../../litmus/isa/results.js";

interface Placed {
  readonly instruction: Instruction;
  readonly distance: number | undefined;
}

/**
 * Where one turn of a loop is compared with the next. Every loop passes the destination of a backward branch, unless an
 * indirect branch closes it. But clang puts that between a load-exclusive and its store, where no two turns are alike,
 * since each has a reservation of its own. So a load-exclusive in a loop is a head too.
 */
export function loopHeadsOf(statements: readonly (Placed | undefined)[], callsLoop: boolean): Set<number> {
  const heads = new Set<number>();
  let earliest = Infinity;
  for (let index = statements.length - 1; index >= 0; index--) {
    const statement = statements[index];
    if (!statement) continue;
    const { instruction, distance = 1 } = statement;
    if (instruction.kind === "load-exclusive" && index >= earliest) heads.add(index);
    if (distance > 0 || instruction.kind === "label-address" || (isCall(instruction) && !callsLoop)) continue;
    heads.add(index + distance);
    earliest = Math.min(earliest, index + distance);
  }
  return heads;
}
