import type { CStatement, IfStatement, Loop } from "../../litmus/c/syntax.js";
import { assignedIn, substatements } from "../../litmus/c/walk.js";
import type { Core } from "../program.js";
import { dependingOn, type Value } from "../value.js";
import type { CEvaluator } from "./evaluator.js";
import type { LoopPlan } from "./loops.js";
import type { Recorder } from "./recorder.js";

interface Path {
  readonly core: Core;
  readonly recorder: Recorder;
  readonly evaluator: CEvaluator;
  planOf(loop: Loop): LoopPlan & { readonly site: number };
}

/** Returns false if a `break` left the block. */
export function runBlock(body: readonly CStatement[], path: Path): boolean {
  return body.every((statement) => runStatement(statement, path));
}

function runStatement(statement: CStatement, path: Path): boolean {
  const { evaluator, recorder } = path;
  evaluator.statement = statement;
  switch (statement.kind) {
    case "break":
      return false;
    case "if":
      return runChoice(statement, path);
    case "while":
    case "do":
      runLoop(statement, path);
      break;
    case "assign":
      evaluator.locals.set(statement.local.name, evaluator.evaluate(statement.value));
      break;
    case "evaluate":
      evaluator.evaluate(statement.value);
      break;
    case "store":
      evaluator.store(statement);
      break;
    case "fence":
      recorder.fence(statement, statement.order);
  }
  return true;
}

function conditionOf(statement: IfStatement | Loop, { evaluator, recorder }: Path): Value {
  evaluator.statement = statement;
  const condition = evaluator.evaluate(statement.condition);
  recorder.begin(statement);
  return condition;
}

/**
 * A control dependency ends with its `if`, and lives on only in the locals that either branch assigns: a compiler
 * keeps no more than that. An `if` that holds a loop or a `break` also decides whether later code is reached.
 */
function runChoice(choice: IfStatement, path: Path): boolean {
  const { core, evaluator, recorder } = path;
  const condition = conditionOf(choice, path);
  const decidesReach = substatements([choice]).some((inner) => inner.kind === "break" || "body" in inner);
  const taken = decidesReach ? core.branch(condition) : core.decide(condition);
  const { control } = recorder;
  recorder.control |= condition.sources;
  const finished = runBlock(taken ? choice.consequent : choice.alternative, path);
  recorder.control = control;
  for (const name of assignedIn([choice])) evaluator.locals.set(name, dependingOn(evaluator.local(name), condition));
  return finished;
}

function runLoop(loop: Loop, path: Path): void {
  const { site, live, rotated } = path.planOf(loop);
  const goesOn = (): boolean => path.core.branch(conditionOf(loop, path));
  const testsFirst = loop.kind === "while" && !rotated;
  if (rotated && !goesOn()) return;
  for (;;) {
    const state = live.map((name) => path.evaluator.local(name));
    path.recorder.begin(loop);
    path.core.loopHead(site, state);
    if (testsFirst && !goesOn()) return;
    if (!runBlock(loop.body, path)) return;
    if (!testsFirst && !goesOn()) return;
  }
}
