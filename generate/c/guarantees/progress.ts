// A compiled program that can hang fails any test. These add the loops that programs put round a call.
import type { Source } from "../../../litmus/diagnostic.js";
import { actionOf, type Call, nameOfCall, partnerOf, showsRead } from "./call.js";
import { valuesFor } from "./effects.js";
import { callText, hex, TestWriter, typeOf } from "./writer.js";

export function* progressTests(call: Call): Generator<Source> {
  if (!showsRead(call)) return;
  const action = actionOf(call);
  if (action !== "load" && action !== "compare") return;
  const { initial, other } = valuesFor(call);
  const test = new TestWriter();
  test.declareFor("x", call, initial);
  const own = test.thread();
  if (action === "load") own.lines.push(`while (${callText(call, "x")} == ${hex(initial)});`);
  else {
    const seen = own.local(typeOf(call), hex(initial));
    own.lines.push(`while (!${callText(call, "x", `${seen} + 1`, seen)});`);
  }
  test.thread().call(partnerOf(call, "store"), "x", { value: other });
  yield test.write(action === "load" ? "wait" : "retry", nameOfCall(call));
}

/** A const object may lie in read-only memory. */
export function constantTest(call: Call): Source {
  const test = new TestWriter();
  test.declare("x", `const _Atomic ${typeOf(call)}`, valuesFor(call).initial);
  test.thread().call(call, "x");
  return test.write("const", nameOfCall(call));
}
