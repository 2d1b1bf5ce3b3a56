import type { Source } from "../../../litmus/diagnostic.js";
import { actionOf, type Call, nameOfCall, partnerOf, showsRead } from "./call.js";
import { argumentsFor, effectsOf, filled, valuesFor } from "./effects.js";
import { type Arguments, TestWriter } from "./writer.js";

/** The call races with one access of another thread. A torn value or a lost update is a state that C does not have. */
export function* atomicityTests(call: Call): Generator<Source> {
  const action = actionOf(call);
  const { initial, other } = valuesFor(call);
  const [load, store, exchange] = (["load", "store", "exchange"] as const).map((name) => partnerOf(call, name));
  const usual = argumentsFor(call, "changes", initial);
  const race = (name: string, own: Arguments, rival: Call, theirs: Arguments): Source => {
    const test = new TestWriter();
    test.declareFor("x", call, initial);
    test.thread().call(call, "x", own);
    test.thread().call(rival, "x", theirs);
    return test.write("atomic", nameOfCall(call), name);
  };
  // Past the operand of a minimum or a maximum, which then must not replace it.
  const beyond = action === "max" ? filled(call, 0x7f) : action === "min" ? filled(call, 0x01) : other;

  yield race("store", usual, store, { value: beyond });
  yield besideNeighbours(call, usual);
  if (action === "load") {
    if (showsRead(call) && call.operation.width < 128) yield inOneFunction(call);
    return;
  }
  yield race("load", usual, load, {});
  yield race("exchange", usual, exchange, { value: other });
  if (action === "store") return;
  yield race("itself", usual, call, { value: action === "and" ? filled(call, 0xf1) : beyond, expected: initial });
  if (effectsOf(call).includes("stays")) {
    yield race("stays+store", argumentsFor(call, "stays", initial), store, { value: other });
  }
  // A loop that compares only a part of the object misses a write to the rest.
  const low = (1n << BigInt(call.operation.width / 2)) - 1n;
  const halves = { low: (initial & ~low) | (other & low), high: (other & ~low) | (initial & low) };
  for (const [half, value] of Object.entries(halves)) {
    yield race(`store-${half}`, usual, store, { value });
    if (action === "compare") yield race(`expects-${half}`, { ...usual, expected: value }, store, { value: other });
  }
}

/** A row that reads a wider word and writes it back undoes these stores. */
function besideNeighbours(call: Call, own: Arguments): Source {
  const { initial, other } = valuesFor(call);
  const test = new TestWriter();
  test.declareFor("x", call, initial, initial, initial, initial);
  test.thread().call(call, "x + 2", own);
  const rival = test.thread();
  // Nothing else touches them, so they can be plain, and take no row.
  rival.lines.push(...[1, 3].map((index) => `x[${index}] = ${other};`));
  return test.write("atomic", nameOfCall(call), "neighbours");
}

/**
 * Two threads run one function, which stores and then loads. An optimiser that sees no other function use the object
 * may take it for a local. The counter shows when the other thread's store lies between the two.
 */
function inOneFunction(call: Call): Source {
  const test = new TestWriter();
  test.declareFor("x", call, 0n);
  test.declare("c", "_Atomic int", 0n);
  test.overlook("x");
  for (const thread of [test.thread(), test.thread()]) {
    const turn = thread.local("int", "atomic_load_explicit(c, memory_order_acquire)");
    thread.call(partnerOf(call, "store"), "x", { value: turn });
    thread.lines.push(`atomic_store_explicit(c, ${turn} + 1, memory_order_release);`);
    thread.local("int", "atomic_load_explicit(c, memory_order_acquire)");
    thread.call(call, "x");
  }
  return test.write("atomic", nameOfCall(call), "one-function");
}
