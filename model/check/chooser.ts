import type { Interpreter } from "../interpreter/interpreter.js";
import type { CatValue } from "../interpreter/values.js";
import type { Model } from "../model.js";
import type { Evaluator } from "./evaluator.js";
import { checkOf, circuitOf, type GateCheck, passes } from "./plan.js";

/**
 * Settles a model's `with … from` on a whole execution. It takes the first options that pass all the axioms, or else those
 * that get furthest through them. Each axiom can then be checked, and explained, by itself.
 */
export class Chooser {
  private readonly requirements: readonly GateCheck[];
  private isSettled = false;

  constructor(
    private readonly model: Model,
    private readonly evaluator: Evaluator,
    private readonly interpreter: Interpreter,
  ) {
    const required = model.axioms.filter(({ role }) => role === "require");
    this.requirements = required.map((axiom) => checkOf(circuitOf(model), axiom));
  }

  forget(): void {
    this.isSettled = false;
  }

  settle(): void {
    if (this.isSettled) return;
    const { chosen } = this.interpreter;
    let best = { passed: -1, chosen: new Map(chosen) };
    const isAllowed = this.some(() => {
      const passed = this.countPassed();
      if (passed > best.passed) best = { passed, chosen: new Map(chosen) };
      return passed === this.requirements.length;
    });
    this.isSettled = true;
    if (isAllowed) return;
    chosen.clear();
    for (const [choice, option] of best.chosen) chosen.set(choice, option);
    this.touch();
  }

  /** A flag is raised, and an assertion broken, if that happens under any options that pass the axioms. */
  passes(check: GateCheck): boolean {
    const { role } = check.axiom;
    if (role === "require") {
      this.settle();
      return passes(this.evaluator, check);
    }
    const raises = role === "flag";
    this.isSettled = this.some(
      () => this.countPassed() === this.requirements.length && passes(this.evaluator, check) === raises,
    );
    return this.isSettled === raises;
  }

  private countPassed(): number {
    const failed = this.requirements.findIndex((check) => !passes(this.evaluator, check));
    return failed < 0 ? this.requirements.length : failed;
  }

  /** Tries the options of the choices from `first` on, and leaves them as they are when `isGood`. */
  private some(isGood: () => boolean, first = 0): boolean {
    const { interpreter } = this;
    const choices = this.model.choices ?? [];
    const choice = choices[first];
    if (!choice) return isGood();
    const takes = (option: CatValue): boolean => {
      interpreter.chosen.set(choice, option);
      this.touch();
      return this.some(isGood, first + 1);
    };
    const options = interpreter.optionsOf(choice);
    if (options.length > 0) return options.some(takes);
    for (const later of choices.slice(first)) interpreter.chosen.delete(later);
    this.touch();
    return isGood();
  }

  private touch(): void {
    this.evaluator.touch();
    this.interpreter.forget();
  }
}
