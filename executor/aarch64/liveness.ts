import type { Register } from "../../litmus/isa/register.js";
import type { Tagging } from "../../litmus/tags.js";
import { only, type Value } from "../value.js";
import { NOTHING, small } from "./bits.js";
import type { TestCode } from "./code.js";
import { contentsOfFlags } from "./flags.js";
import type { Processor } from "./processor.js";
import { FLAGS, RESERVATION, type Resource, usageOf } from "./usage.js";

/** For each statement, what may be read from there on before it is overwritten. Finishing reads `observed`. */
export function liveResources(
  { statements }: Pick<TestCode, "statements">,
  observed: readonly Register[],
  tagging?: Tagging,
): Resource[][] {
  const usages = statements.map((statement) => {
    const usage = statement && usageOf(statement.instruction);
    if (!usage || !tagging || tagging.checks === "async" || !("address" in statement.instruction)) return usage;
    // An access that takes an exception overwrites nothing. The core then ends, skips it, or runs it again.
    if (tagging.onFault === "fatal") return { ...usage, reads: [...usage.reads, ...observed] };
    return tagging.onFault === "skip" ? { ...usage, writes: [] } : usage;
  });
  const live = usages.map((usage) => new Set(usage?.reads ?? observed));
  // An indirect branch may go to any statement, so it goes to one more node that comes before them all.
  const anywhere = live.push(new Set()) - 1;
  const predecessors = live.map((_, index): number[] => (index === anywhere ? [] : [anywhere]));
  for (const [index, statement] of statements.entries()) {
    if (statement === undefined) continue;
    const { instruction, distance } = statement;
    if (instruction.kind === "branch-register") predecessors[anywhere].push(index);
    else if (instruction.kind !== "branch") predecessors[index + 1].push(index);
    if (distance !== undefined && instruction.kind !== "label-address") predecessors[index + distance].push(index);
  }

  const pending = live.flatMap((resources, index) => [...resources].map((resource) => ({ index, resource })));
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    const { resource } = item;
    for (const index of predecessors[item.index]) {
      if (live[index].has(resource) || usages[index]?.writes.includes(resource)) continue;
      live[index].add(resource);
      pending.push({ index, resource });
    }
  }
  return live.map((resources) => [...resources]);
}

/** What `Core.loopHead` compares from one turn to the next. */
export function liveValues(processor: Processor, resources: readonly Resource[]): Value[] {
  return resources.flatMap((resource) => {
    if (resource === FLAGS) return contentsOfFlags(processor.flags);
    return resource === RESERVATION ? contentsOfReservation(processor) : [processor.read(resource)];
  });
}

/** Two reservations of one address still differ: a store-exclusive pairs with the very read that made its own. */
function contentsOfReservation({ reservation }: Processor): Value[] {
  if (reservation === undefined) return [NOTHING];
  const read = only(reservation.read);
  return [{ ...small(reservation.read + 1), sources: read, pickers: read }];
}
