import { isReduction } from "../../litmus/c/operation.js";
import type {
  Binary,
  CExpression,
  CompareExchange,
  Conditional,
  CStore,
  ReadModifyWrite,
} from "../../litmus/c/syntax.js";
import { bitsOf } from "../../litmus/c/types.js";
import type { Layout } from "../layout.js";
import type { Core } from "../program.js";
import { apply, constant, dependingOn, type Value } from "../value.js";
import {
  applyBinary,
  applyUnary,
  applyUpdate,
  convert,
  isZero,
  ONE,
  truthOf,
  undefinedCase,
  ZERO,
} from "./arithmetic.js";
import { touchesMemory } from "./outlook.js";
import type { CSite, Recorder } from "./recorder.js";

/** Evaluates the expressions of one path through a thread. */
export class CEvaluator {
  readonly locals = new Map<string, Value>();
  /** Takes the blame for arithmetic that is undefined. */
  statement: CSite | undefined;
  private readonly core: Core;
  private readonly recorder: Recorder;
  private readonly layout: Layout;

  constructor(core: Core, recorder: Recorder, layout: Layout) {
    this.core = core;
    this.recorder = recorder;
    this.layout = layout;
  }

  local(name: string): Value {
    return this.locals.get(name) ?? ZERO;
  }

  evaluate(node: CExpression): Value {
    switch (node.kind) {
      case "number":
        return constant(BigInt.asUintN(bitsOf(node.type), node.value));
      case "address":
        return constant(BigInt(this.layout.addressOf({ kind: "memory", name: node.name })));
      case "local":
        return this.local(node.name);
      case "cast":
        return convert(this.evaluate(node.operand), node.operand.type, node.type);
      case "unary":
        return applyUnary(node.operator, node.type, this.evaluate(node.operand));
      case "binary":
        return node.operator === "&&" || node.operator === "||" ? this.logical(node) : this.arithmetic(node);
      case "conditional":
        return this.conditional(node);
      case "load":
        return this.recorder.read({ site: node, pointer: this.evaluate(node.pointer), type: node.type }, node.order)
          .value;
      case "update":
        return this.update(node);
      case "compare-exchange":
        return this.compareExchange(node);
    }
  }

  store(node: CStore): void {
    const [pointer, value] = this.operands(node, [node.pointer, node.value]);
    this.recorder.write({ site: node, pointer, type: node.value.type }, node.order, value);
  }

  private operands(site: CSite, operands: readonly CExpression[]): Value[] {
    if (operands.filter(touchesMemory).length < 2) return operands.map((operand) => this.evaluate(operand));
    const evaluations = operands.map((operand) => (): Value => this.evaluate(operand));
    return this.recorder.unsequenced(site, evaluations);
  }

  private arithmetic(node: Binary): Value {
    const [left, right] = this.operands(node, [node.left, node.right]);
    const hazard = undefinedCase(node, right);
    if (hazard && this.core.decide(hazard.when)) {
      this.recorder.begin(this.statement ?? node);
      this.core.fault(hazard.cause);
    }
    return applyBinary(node, left, right);
  }

  private logical(node: Binary): Value {
    const left = truthOf(this.evaluate(node.left));
    const settles = node.operator === "||";
    if (this.core.decide(left) === settles) return dependingOn(settles ? ONE : ZERO, left);
    const { control } = this.recorder;
    this.recorder.control |= left.sources;
    const right = truthOf(this.evaluate(node.right));
    this.recorder.control = control;
    return dependingOn(right, left);
  }

  private conditional(node: Conditional): Value {
    const condition = truthOf(this.evaluate(node.condition));
    const taken = this.core.decide(condition) ? node.consequent : node.alternative;
    const { control } = this.recorder;
    this.recorder.control |= condition.sources;
    const value = this.evaluate(taken);
    this.recorder.control = control;
    return dependingOn(value, condition);
  }

  private update(node: ReadModifyWrite): Value {
    const { update, type, order } = node;
    const [pointer, operand] = this.operands(node, [node.pointer, node.value]);
    const target = { site: node, pointer, type };
    const old = isReduction(update) ? this.recorder.readToReduce(target) : this.recorder.readToModify(target, order);
    const value = applyUpdate(update, type, old.value, operand);
    this.recorder.writeModified(target, order, old.access, value);
    return node.returns === "new" ? value : old.value;
  }

  /** The read's order depends on the outcome, so the path chooses the outcome first and then holds the read to it. */
  private compareExchange(node: CompareExchange): Value {
    const { core, recorder } = this;
    const expected = node.returns ? undefined : node.expected;
    const where = expected?.kind === "load" ? expected.pointer : node.expected;
    const [pointer, holder, desired] = this.operands(node, [node.pointer, where, node.value]);
    const target = { site: node, pointer, type: node.value.type };
    const holderTarget = { ...target, pointer: holder };
    const wanted = expected?.kind === "load" ? recorder.read(holderTarget, "plain").value : holder;
    const succeeds = core.choose();
    const old = succeeds ? recorder.readToModify(target, node.order) : recorder.read(target, node.failureOrder);
    const equal = apply("eq", bitsOf(target.type), old.value, wanted);
    if (succeeds) {
      core.assume(equal);
      core.relate("ctrl", equal.sources, recorder.writeModified(target, node.order, old.access, desired));
      return node.returns === "old" ? old.value : dependingOn(ONE, equal);
    }
    if (!node.weak) core.assume(isZero(equal));
    else if (core.decide(equal)) core.failSpuriously();
    if (expected?.kind === "load") recorder.write(holderTarget, "plain", old.value);
    else if (expected) this.locals.set(expected.name, old.value);
    return node.returns === "old" ? old.value : dependingOn(ZERO, equal);
  }
}
