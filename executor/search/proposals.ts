import { EXTERNAL, INTERNAL } from "../../model/check/edges.js";
import { mayEqual } from "../expression.js";
import type { Findings } from "../paths/findings.js";
import { UNRESOLVED } from "../paths/recording.js";
import type { ExecutionGraph, Thread } from "./graph.js";
import { firstOfClass } from "./scheduler.js";

/**
 * An address may come from a read of the very write that goes there, and then no unresolved access ever shows it. So
 * each cell that the thread may write is a guess too, if the access would split none there.
 */
export function proposeAddresses(thread: Thread, graph: ExecutionGraph, findings: Findings): void {
  if (forbidsAddressCycles(graph)) return;
  const { path, tree } = thread;
  const { events } = tree.child(path, UNRESOLVED);
  const size = events.find(({ access }) => access.size > 0 && !access.tags.includes("NExp"))?.access.size;
  const { ending } = path;
  if (size === undefined || ending.kind !== "address") return;
  for (const { cell } of graph.cells.filter((each) => each !== undefined)) {
    const { address } = cell;
    const isAligned = cell.size === size || address % size === 0;
    if (!isAligned || !mayEqual(ending.expression, BigInt(address))) continue;
    if (!tree.mayWrite(path, cell) || !tree.setting.layout.locate(address, size)) continue;
    if (findings.cells.within(address, size).every((part) => part.address + part.size <= address + size))
      findings.propose(firstOfClass(thread).core, path.site, cell);
  }
}

function forbidsAddressCycles({ checker }: ExecutionGraph): boolean {
  const scopes = checker.readsOwnFuture ? EXTERNAL | INTERNAL : EXTERNAL;
  return checker.plan.acyclicities.some(
    ({ guarantees: { rf, addressThenWrite } }) => addressThenWrite && (rf & scopes) === scopes,
  );
}
