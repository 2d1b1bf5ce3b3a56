import { type Code, UNKNOWN } from "../paths/numbers.js";
import type { Path } from "../paths/path.js";
import type { ValueTerm } from "../paths/terms.js";
import type { PathTree } from "../paths/tree.js";
import type { GraphEvent, Thread } from "./graph.js";
import type { Values } from "./values.js";

/** A read that sends its thread round the loop again, with nothing changed, unless it gets the value of a term. */
interface Confirmation {
  readonly expected: ValueTerm;
  /** The first access of that turn. */
  readonly idleFrom: number;
}

/**
 * Finds reads that confirm an earlier one, as the compare-and-swap of a retry loop confirms its load (Kokologiannakis,
 * Marmanis and Vafeiadis, "Unblocking Dynamic Partial Order Reduction", CAV 2023). A later write is of use to such a read
 * only if it brings an old value back.
 */
export class Retries {
  private readonly known = new Map<Path, Confirmation | undefined>();

  constructor(private readonly values: Values) {}

  /** The value of the earlier read that this one confirms, or `UNKNOWN`. With any other, its thread does not even hang. */
  valueNeededBy(read: GraphEvent): Code {
    const thread = read.thread as Thread;
    const { events, path } = thread;
    if (events.at(-1) !== read) return UNKNOWN;
    if (!this.known.has(path)) this.known.set(path, confirmationAt(path, read.term, thread.tree));
    const confirmation = this.known.get(path);
    const code: Code = confirmation ? this.values.of(thread, confirmation.expected) : UNKNOWN;
    if (!confirmation || code === UNKNOWN) return UNKNOWN;
    for (let i = events.length - 2; i >= 0 && (events[i].origin?.accessIndex ?? 0) >= confirmation.idleFrom; i--) {
      const earlier = events[i];
      if (earlier.cell === read.cell && this.values.ofEvent(earlier) === code) return code;
    }
    return UNKNOWN;
  }
}

function confirmationAt(path: Path, read: ValueTerm, tree: PathTree): Confirmation | undefined {
  if (path.ending.kind !== "condition") return undefined;
  let question = path.question as ValueTerm;
  let answerIfOther = 0;
  while (isNegation(question)) [question, answerIfOther] = [question.left, 1 - answerIfOther];
  const { operation, left, right } = question;
  if (operation?.operator !== "eq" || (left === read) === (right === read)) return undefined;
  const idleFrom = tree.spinsFrom(tree.child(path, answerIfOther));
  return idleFrom === Infinity ? undefined : { expected: left === read ? right : left, idleFrom };
}

function isNegation({ operation, right }: ValueTerm): boolean {
  if (operation?.left.bits !== 1) return false;
  return operation.operator === "xor" ? right.code === 1 : operation.operator === "eq" && right.code === 0;
}
