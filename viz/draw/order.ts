import { type EventGraph, threadsOf } from "./picture.js";

/** Every order of this many cores can be tried. */
const MOST_CORES = 6;
/** One edge that goes round a column, as in WRC, is easier to read than cores that are out of order. */
const TOLERATED_DETOURS = 1;

interface Slot {
  readonly core: number;
  readonly row: number;
}

function permutations(items: readonly number[]): number[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

/** The order of the columns in which the fewest edges have to go round another core's instructions. */
export function clearestOrder(graph: EventGraph): number[] {
  const slots = new Map<string, Slot>();
  const heights = new Map<number, number>();
  for (const { core, instructions } of threadsOf(graph)) {
    if (core === undefined) continue;
    heights.set(core, instructions.length);
    for (const [row, [key, { events }]] of instructions.entries()) {
      for (const end of [key, ...events]) slots.set(end, { core, row });
    }
  }
  const natural = [...heights.keys()];
  if (natural.length > MOST_CORES) return natural;
  const edges = graph
    .mapEdges((_key, { faint }, source, target) => {
      const [from, to] = [slots.get(source), slots.get(target)];
      return from && to && from.core !== to.core && !faint ? [{ from, to }] : [];
    })
    .flat();

  // An edge from lower down than a column's last instruction passes straight under it.
  const detoursIn = (order: readonly number[]): number =>
    edges.filter(({ from, to }) => {
      const [left, right] = [from, to].map(({ core }) => order.indexOf(core)).sort((a, b) => a - b);
      return order.slice(left + 1, right).some((core) => (heights.get(core) ?? 0) > Math.max(from.row, to.row));
    }).length;
  let [best, fewest] = [natural, detoursIn(natural) - TOLERATED_DETOURS];
  for (const order of permutations(natural)) {
    const detours = detoursIn(order);
    if (detours < fewest) [best, fewest] = [order, detours];
  }
  return best;
}
