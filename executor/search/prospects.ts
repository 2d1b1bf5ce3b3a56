import type { Guarantees } from "../../model/check/guarantees.js";
import { membersOfSet } from "../../model/check/preimage.js";
import { type EventSet, membersOf } from "../../model/events.js";
import type { Cell } from "../paths/cells.js";
import { eventsUpTo, goesOn, type Path } from "../paths/path.js";
import type { CellEvents, GraphEvent, Thread } from "./graph.js";

/** Writes that a thread may issue later, and some of its present reads that an order puts before them. */
interface Prospect {
  /** One write to a cell, or all that can come beyond a path. */
  readonly writes: Cell | Path;
  /** Indices in the thread, the latest first. */
  readonly after: readonly number[];
}

/** Far enough to get from a compare-and-swap, through the choices that it makes, to the branch on its result. */
const LOOKAHEAD = 5;
const MOST_READS = 16;

/** Finds what the writes that a thread has not issued yet must wait for. */
export class Prospects {
  private readonly guarantees: readonly Guarantees[];
  /** By order and depth of lookahead. */
  private readonly known = new Map<Path, (readonly Prospect[] | undefined)[]>();

  constructor(guarantees: readonly Guarantees[]) {
    this.guarantees = guarantees;
  }

  /** Whether each write to the cell that the thread may issue later is ordered after an event that `isHeld`. */
  areHeld(thread: Thread, cells: CellEvents, order: number, isHeld: (event: GraphEvent) => boolean): boolean {
    const { cell } = cells;
    const { readThenOverwrite, writeThenOverwrite, readThenRelease } = this.guarantees[order];
    const comesBefore = ({ isRead, cell: own }: GraphEvent): boolean =>
      (isRead && readThenRelease && cells.isPublished) ||
      (own === cells && (isRead ? readThenOverwrite : writeThenOverwrite));
    const followsHeldAccess = ({ step }: Path): boolean =>
      thread.events.some((event) => comesBefore(event) && (event.origin?.access.step ?? step) < step && isHeld(event));
    const isSafe = ({ writes, after }: Prospect): boolean =>
      ("ending" in writes ? !thread.tree.mayWrite(writes, cell) || followsHeldAccess(writes) : writes !== cell) ||
      after.some((index) => isHeld(thread.events[index]));
    return this.of(thread, order, false).every(isSafe) || this.of(thread, order, true).every(isSafe);
  }

  /** The same for writes to any cell. */
  areAllHeld(thread: Thread, order: number, isHeld: (event: GraphEvent) => boolean): boolean {
    if (thread.path.ending.kind === "finished") return true;
    const isSafe = ({ after }: Prospect): boolean => after.some((index) => isHeld(thread.events[index]));
    return this.of(thread, order, false).every(isSafe) || this.of(thread, order, true).every(isSafe);
  }

  private of(thread: Thread, order: number, looksAhead: boolean): readonly Prospect[] {
    const lists = this.known.get(thread.path) ?? [];
    this.known.set(thread.path, lists);
    const key = 2 * order + Number(looksAhead);
    lists[key] ??= this.gather(thread, order, looksAhead ? LOOKAHEAD : 0);
    return lists[key];
  }

  private gather({ tree, path: start, events }: Thread, order: number, lookahead: number): Prospect[] {
    const reads = events.length === 0 ? 0n : membersOfSet("R", events[events.length - 1].local);
    const latestOf = (some: EventSet): number[] =>
      membersOf(some & reads)
        .slice(-MOST_READS)
        .reverse();
    const [latestRead] = latestOf(reads);
    const { unsequenced } = tree.setting.program.outlook();
    const prospects: Prospect[] = [];
    const visit = (path: Path, depth: number): void => {
      if (!goesOn(path) && path.ending.kind !== "cut") return;
      const after = latestOf(this.beforeLaterWrites(path, order, unsequenced));
      const hasTwoAnswers = path.ending.kind === "condition" || path.ending.kind === "choice";
      if (depth === lookahead || !hasTwoAnswers || after[0] === latestRead) {
        prospects.push({ writes: path, after });
        return;
      }
      for (const child of [tree.child(path, 0), tree.child(path, 1)]) {
        for (const { access, cell, local } of child.events) {
          if (cell && access.kind === "write")
            prospects.push({ writes: cell, after: latestOf(local.ancestors[order]) });
        }
        visit(child, depth + 1);
      }
    };
    visit(start, 0);
    return prospects;
  }

  /** The events that the order puts before every write beyond the path. */
  private beforeLaterWrites(path: Path, order: number, unsequenced: boolean): EventSet {
    const { branchThenWrite, addressThenWrite, readThenWrite } = this.guarantees[order];
    let direct = branchThenWrite ? path.branchedOn : 0n;
    if (addressThenWrite && !unsequenced) direct |= path.addressedBy;
    let all = 0n;
    for (const { access, local } of eventsUpTo(path)) {
      const isEarlierRead = readThenWrite && access.kind === "read" && access.step < path.step;
      if (isEarlierRead || (direct & local.self) !== 0n) all |= local.self | local.ancestors[order];
    }
    return all;
  }
}
