import type { Register } from "../../litmus/isa/register.js";
import type { CodeLine } from "../../litmus/test.js";
import { codeLine } from "../assembly.js";
import { spell } from "./flow.js";
import { withoutFrame } from "./frame.js";
import { type Linked, outputRegister } from "./linker.js";
import { allocate } from "./registers.js";

/** A compiled function, as a core can run it. */
export interface CompiledThread {
  readonly code: readonly CodeLine[];
  /** Where each argument starts. */
  readonly inputs: readonly Register[];
  /** Where each marked value ends. */
  readonly outputs: readonly Register[];
  readonly listing: readonly string[];
  /** Equal for threads that differ only in their listings. */
  readonly identity: string;
}

/** The procedure call standard passes later arguments on the stack. */
const ARGUMENT_REGISTERS = 8;

/** The function takes `argumentCount` pointers, and marks `valueCount` values. */
export function threadOf(linked: Linked, argumentCount: number, valueCount: number): CompiledThread {
  const passed = Array.from({ length: argumentCount }, (_, i) => (i < ARGUMENT_REGISTERS ? `X${i}` : `%input${i}`));
  const pushes = passed.slice(ARGUMENT_REGISTERS).map((register, i) => `str ${register}, [sp, #${8 * i}]`);
  const marked = Array.from({ length: valueCount }, (_, i) => outputRegister(i));
  const frameless = withoutFrame({ lines: [...pushes, ...linked.lines], constants: linked.constants });
  const { lines, registerFor } = allocate(frameless, passed, marked);
  const code = lines.map(codeLine);
  const [inputs, outputs] = [passed.map(registerFor), marked.map(registerFor)];
  return { code, inputs, outputs, listing: linked.listing, identity: [...inputs, spell(lines), ...outputs].join() };
}
