import type { CExpression, CStatement, CThread, Loop } from "../../litmus/c/syntax.js";
import { accessesIn, assignedIn, isAccess, operandsOf, subexpressions } from "../../litmus/c/walk.js";

/** What lets the search tell a turn that only waits from one that does something. */
export interface LoopPlan {
  /** The locals that may be read after the loop's head before they are written. */
  readonly live: readonly string[];
  /** The head lies after the condition: in `while (r == 0) r = load(x);` no local is live there. */
  readonly rotated: boolean;
}

type Names = ReadonlySet<string>;

function localsIn(expressions: readonly CExpression[]): string[] {
  return expressions.flatMap(subexpressions).flatMap((part) => (part.kind === "local" ? [part.name] : []));
}

export function planLoops(thread: CThread, observed: readonly string[]): ReadonlyMap<Loop, LoopPlan> {
  const plans = new Map<Loop, LoopPlan>();
  const liveAtBody = new Map<Loop, readonly string[]>();
  let grown = true;

  const liveBefore = (body: readonly CStatement[], after: Names, afterLoop: Names): Names =>
    body.reduceRight((live, statement) => liveBeforeStatement(statement, live, afterLoop), after);

  function liveBeforeStatement(statement: CStatement, after: Names, afterLoop: Names): Names {
    const read = localsIn(operandsOf(statement));
    if (statement.kind === "break") return afterLoop;
    if (statement.kind === "assign")
      return new Set([...read, ...[...after].filter((name) => name !== statement.local.name)]);
    if (statement.kind === "if") {
      const branches = [statement.consequent, statement.alternative];
      return new Set([...read, ...branches.flatMap((branch) => [...liveBefore(branch, after, afterLoop)])]);
    }
    if (!("body" in statement)) return new Set([...read, ...after]);
    const known = liveAtBody.get(statement) ?? [];
    const atBody = liveBefore(statement.body, new Set([...read, ...after, ...known]), after);
    if (atBody.size > known.length) grown = true;
    liveAtBody.set(statement, [...atBody]);
    const atCondition = new Set([...read, ...after, ...atBody]);
    const rotated = statement.kind === "while" && onlyWaits(statement, atBody);
    const live = [...(rotated || statement.kind === "do" ? atBody : atCondition)];
    plans.set(statement, { live, rotated });
    return statement.kind === "do" ? atBody : atCondition;
  }

  while (grown) {
    grown = false;
    liveBefore(thread.body, new Set(observed), new Set());
  }
  return plans;
}

function onlyWaits(loop: Loop, live: Names): boolean {
  return (
    !subexpressions(loop.condition).some(isAccess) &&
    accessesIn(loop.body).every(({ kind }) => kind === "load" || kind === "compare-exchange") &&
    !assignedIn(loop.body).some((name) => live.has(name))
  );
}
