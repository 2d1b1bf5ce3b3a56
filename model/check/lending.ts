import type { Axiom, Model } from "../model.js";
import { Checker } from "./checker.js";
import { makePlan, type Plan } from "./plan.js";

/** A plan, and the checkers for it that no search is using. Their arrays serve test after test. */
interface Stock {
  readonly plan: Plan;
  readonly idle: Checker[];
}

const pruningStocks = new WeakMap<readonly Axiom[], Stock>();
const plainStocks = new WeakMap<readonly Axiom[], Stock>();

/** Lends `use` a checker for some of a model's axioms. */
export function withChecker<T>(
  model: Model,
  axioms: readonly Axiom[],
  pruning: boolean,
  use: (checker: Checker) => T,
): T {
  const stocks = pruning ? pruningStocks : plainStocks;
  let stock = stocks.get(axioms);
  if (!stock) {
    stock = { plan: makePlan(model, axioms, pruning), idle: [] };
    stocks.set(axioms, stock);
  }
  const checker = stock.idle.pop() ?? new Checker(stock.plan);
  try {
    return use(checker);
  } finally {
    stock.idle.push(checker);
  }
}
