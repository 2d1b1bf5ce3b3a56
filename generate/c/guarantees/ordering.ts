// Each test is a cycle through one thread that makes the call and one partner thread. The partner is relaxed around a
// seq_cst fence: C then promises all that it can, and the outcome rests on the first thread alone. The call's own
// neighbours are relaxed, so that any order that is seen comes from the call.
import { acquires, isReduction, releases } from "../../../litmus/c/operation.js";
import type { MemoryOrder } from "../../../litmus/c/syntax.js";
import type { Source } from "../../../litmus/diagnostic.js";
import { SHORT_ORDERS } from "../outline.js";
import { actionOf, type Call, nameOfCall, partnerOf, showsRead } from "./call.js";
import { argumentsFor, type Effect, effectsOf, staysByIdentity, valuesFor } from "./effects.js";
import { type CThreadWriter, hex, TestWriter } from "./writer.js";

/** A call, with the effect that it has in the outcome that C forbids. */
interface Use {
  readonly call: Call;
  readonly effect: Effect;
}

/** `loopsOnCas`: the call may be compiled to a CAS that fails, writing back what it read, and then to another. */
export function* orderingTests(call: Call, loopsOnCas: boolean): Generator<Source> {
  const action = actionOf(call);
  const uses: Use[] = effectsOf(call).map((effect) => ({ call, effect }));
  if (["and", "or", "min", "max"].includes(action))
    uses.push({ call: { ...call, special: "identity" }, effect: "stays" });
  if (["load", "store", "exchange", "compare"].includes(action)) {
    const zero = { ...uses[0], call: { ...call, special: "zero" } } as const;
    if (action !== "load" && releases(orderOf(zero))) yield releasing(zero, undefined);
    if (action !== "store" && acquires(orderOf(zero)) && showsRead(call)) yield acquiring(zero, undefined);
  }
  for (const use of uses) {
    const { effect } = use;
    const order = orderOf(use);
    const writes = effect === "changes" || effect === "stays";
    if (writes) {
      const fences = releases(order) ? [undefined] : (["release", "acq_rel", "seq_cst"] as const);
      for (const fence of fences) yield releasing(use, fence);
    }
    if (action !== "store") {
      const isAcquire = acquires(order) && !isReduction(call.operation.name);
      const fences = isAcquire ? [undefined] : (["acquire", "acq_rel", "seq_cst"] as const);
      // A load by CASP and then a loop of them take minutes to search. The same loop is tried when the value changes.
      const isCostly =
        loopsOnCas && call.operation.width === 128 && effect === "stays" && isSilent(use) && !changesInitial(use);
      if (!isCostly) for (const fence of fences) yield acquiring(use, fence);
      if (isAcquire && showsRead(call)) yield acquiringPlain(use);
    }
    yield afterFullFence(use);
    if (effect !== "changes") continue;
    yield beforeFullFence(use);
    if (releases(order)) yield releasingPlain(use);
    if (action !== "store") yield* releaseSequences(use, loopsOnCas);
  }
}

function orderOf({ call: { operation, comparison }, effect }: Use): MemoryOrder {
  if (comparison === undefined) return operation.order;
  return effect === "fails" ? comparison.failure : comparison.success;
}

function nameOf({ call, effect }: Use): string {
  return nameOfCall(call) + (effect === "stays" || effect === "fails" ? `.${effect}` : "");
}

function fenceName(fence: MemoryOrder | undefined): string[] {
  return fence === undefined ? [] : [`F.${SHORT_ORDERS[fence]}`];
}

/** With the call's object x, and some flags. */
function start(call: Call, ...flags: readonly string[]): TestWriter {
  const test = new TestWriter();
  test.declareFor("x", call, valuesFor(call).initial);
  for (const flag of flags) test.declare(flag, "_Atomic int", 0n);
  return test;
}

/** Whether the final state says nothing of which write the call came after. */
function isSilent({ call, effect }: Use): boolean {
  return effect !== "changes" && !showsRead(call);
}

/** Makes the call on the initial value. A later load that still sees that value shows that a silent call did. */
function callFirst(thread: CThreadWriter, use: Use, object = "x"): void {
  const { call, effect } = use;
  thread.call(call, object, argumentsFor(call, effect, valuesFor(call).initial));
  if (isSilent(use)) thread.call(partnerOf(call, "load"), object);
}

/** A store and a load stay before the call's write. */
function releasing(use: Use, fence: MemoryOrder | undefined): Source {
  const { call, effect } = use;
  const test = start(call, "y", "z");
  const [own, partner] = [test.thread(), test.thread()];
  own.store("y");
  own.load("z");
  own.fence(fence);
  callFirst(own, use);
  // A write that changes nothing is seen only by the read-modify-write that comes next.
  partner.call(partnerOf(call, effect === "stays" ? "exchange" : "load"), "x", { value: valuesFor(call).other });
  partner.fence("seq_cst");
  partner.load("y");
  partner.store("z");
  return test.write("release", ...fenceName(fence), nameOf(use));
}

/** Whether a call that leaves the other thread's value as it is would have changed the initial one. */
function changesInitial({ call, effect }: Use): boolean {
  return (
    !staysByIdentity(call) && !["load", "min"].includes(actionOf(call)) && (effect === "fails" || !call.comparison)
  );
}

/** A load and a store stay after the call's read. */
function acquiring(use: Use, fence: MemoryOrder | undefined): Source {
  const { call, effect } = use;
  const { other } = valuesFor(call);
  const test = start(call, "y", "z");
  const [partner, own] = [test.thread(), test.thread()];
  // An exchange learns whether a silent call changed the initial value. Where none would, an earlier load has to show
  // that the call came later; that is the second choice, since a barrier may order the load and hide a fault.
  const exchanges = isSilent(use) && changesInitial(use);
  partner.store("y");
  partner.load("z");
  partner.fence("seq_cst");
  partner.call(partnerOf(call, exchanges ? "exchange" : "store"), "x", { value: other });
  if (isSilent(use) && !exchanges) own.call(partnerOf(call, "load"), "x");
  own.call(call, "x", argumentsFor(call, effect, other));
  own.fence(fence);
  own.load("y");
  own.store("z");
  return test.write("acquire", nameOf(use), ...fenceName(fence));
}

/** Plain accesses are the ones that an optimiser moves. */
function releasingPlain(use: Use): Source {
  const { call } = use;
  const test = start(call);
  test.declare("d", "int", 1n);
  const [own, partner] = [test.thread(), test.thread()];
  own.lines.push(`*d = ${own.local("int", "*d")} + 1;`);
  callFirst(own, use);
  const seen = partner.call(partnerOf(call, "load"), "x");
  partner.fence("acquire");
  partner.lines.push(`if (${seen} != ${hex(valuesFor(call).initial)}) *d = *d + 2;`);
  return test.write("release-plain", nameOf(use));
}

function acquiringPlain(use: Use): Source {
  const { call, effect } = use;
  const { other } = valuesFor(call);
  const test = start(call);
  test.declare("d", "int", 1n);
  const [partner, own] = [test.thread(), test.thread()];
  partner.lines.push("*d = 2;");
  partner.fence("release");
  partner.call(partnerOf(call, "store"), "x", { value: other });
  const seen = own.call(call, "x", argumentsFor(call, effect, other));
  const succeeded = call.comparison && effect !== "fails" ? ` && ${own.results.at(-1)}` : "";
  own.lines.push(`if (${seen} == ${hex(other)}${succeeded}) *d = *d + 2;`);
  return test.write("acquire-plain", nameOf(use));
}

/** The call stays after a store and a seq_cst fence. */
function afterFullFence(use: Use): Source {
  const test = start(use.call, "y");
  const [own, partner] = [test.thread(), test.thread()];
  own.store("y");
  own.fence("seq_cst");
  callFirst(own, use);
  partner.call(partnerOf(use.call, "store"), "x", { value: valuesFor(use.call).other });
  partner.fence("seq_cst");
  partner.load("y");
  return test.write("SB", "F.sc", nameOf(use));
}

/** The call's write stays before a seq_cst fence and a load. */
function beforeFullFence(use: Use): Source {
  const test = start(use.call, "y");
  const [own, partner] = [test.thread(), test.thread()];
  callFirst(own, use);
  own.fence("seq_cst");
  own.load("y");
  partner.store("y");
  partner.fence("seq_cst");
  partner.call(partnerOf(use.call, "load"), "x");
  return test.write("SB", nameOf(use), "F.sc");
}

/** What was released passes through the call, to another thread or to a later load of its own, which may be forwarded. */
function* releaseSequences(use: Use, loopsOnCas: boolean): Generator<Source> {
  const { call, effect } = use;
  const { other } = valuesFor(call);
  const load = partnerOf(call, "load");
  for (const reader of ["other", "own-acquire", "own-fence"] as const) {
    // Arm's model orders an acquire after only the last of its core's read-modify-writes, whatever the mapping.
    // docs/mappings.md has the counterexample, and the report says that it was left out.
    if (reader === "own-acquire" && loopsOnCas) continue;
    const test = start(call, "y");
    const [partner, own] = [test.thread(), test.thread()];
    partner.store("y");
    partner.fence("release");
    partner.call(partnerOf(call, "store"), "x", { value: other });
    own.call(call, "x", argumentsFor(call, effect, other));
    const last = reader === "other" ? test.thread() : own;
    last.call(reader === "own-acquire" ? { operation: { ...load.operation, order: "acquire" } } : load, "x");
    last.fence(reader === "own-acquire" ? undefined : "acquire");
    last.load("y");
    yield test.write("sequence", nameOf(use), reader);
  }
}

/**
 * A seq_cst write stays before a seq_cst read. This is the one order that two rows keep between them, as STLR and LDAR
 * do, so every pair has to be tried.
 */
export function* pairTests(writer: Call, reader: Call): Generator<Source> {
  for (const effect of effectsOf(reader)) {
    const [first, second] = [{ call: writer, effect: "changes" } as const, { call: reader, effect }];
    const test = start(writer);
    test.declareFor("y", reader, valuesFor(reader).initial);
    const [own, partner] = [test.thread(), test.thread()];
    callFirst(own, first);
    callFirst(own, second, "y");
    partner.call(partnerOf(reader, "store"), "y", { value: valuesFor(reader).other });
    partner.fence("seq_cst");
    partner.call(partnerOf(writer, "load"), "x");
    yield test.write("SB", nameOf(first), nameOf(second));
  }
}

/** The fence between each two kinds of relaxed access. */
export function* fenceTests(order: MemoryOrder): Generator<Source> {
  const opposite = { load: "store", store: "load" } as const;
  for (const before of ["store", "load"] as const) {
    for (const after of ["store", "load"] as const) {
      const test = new TestWriter();
      for (const flag of ["x", "y"]) test.declare(flag, "_Atomic int", 0n);
      const [own, partner] = [test.thread(), test.thread()];
      own[before]("x");
      own.fence(order);
      own[after]("y");
      partner[opposite[after]]("y");
      partner.fence("seq_cst");
      partner[opposite[before]]("x");
      yield test.write("fence", before, ...fenceName(order), after);
    }
  }
}
