import type { Register } from "../../litmus/isa/register.js";
import type { CodeLine } from "../../litmus/test.js";
import { codeLine } from "../assembly.js";
import { spell } from "./flow.js";
import { withoutFrame } from "./frame.js";
import { addressRegister, type Linked, outputRegister } from "./linker.js";
import { allocate } from "./registers.js";

interface Runnable {
  readonly code: readonly CodeLine[];
  /** Where each argument starts, and then the address of each variable. */
  readonly inputs: readonly Register[];
  /** Where each marked value ends. */
  readonly outputs: readonly Register[];
  /** Equal for threads that differ only in their listings and their variables. */
  readonly identity: string;
}

/** A compiled function, as a core can run it. */
export interface CompiledThread extends Runnable, Pick<Linked, "listing" | "variables"> {}

/** The procedure call standard passes later arguments on the stack. */
const ARGUMENT_REGISTERS = 8;
const MOST_REMEMBERED = 20_000;

/** Over static variables each test is compiled by itself, but its threads come out as many others did. */
const known = new Map<string, Runnable>();

/** The function takes `argumentCount` pointers, and marks `valueCount` values. */
export function threadOf(linked: Linked, argumentCount: number, valueCount: number): CompiledThread {
  const { lines, constants, listing, variables } = linked;
  const key = [argumentCount, valueCount, ...lines, ...constants.values()].join("\n");
  const runnable = known.get(key) ?? runnableOf(linked, argumentCount, valueCount);
  if (known.size >= MOST_REMEMBERED) known.clear();
  known.set(key, runnable);
  return { ...runnable, listing, variables };
}

function runnableOf(linked: Linked, argumentCount: number, valueCount: number): Runnable {
  const passed = Array.from({ length: argumentCount }, (_, i) => (i < ARGUMENT_REGISTERS ? `X${i}` : `%input${i}`));
  const pushes = passed.slice(ARGUMENT_REGISTERS).map((register, i) => `str ${register}, [sp, #${8 * i}]`);
  const given = [...passed, ...linked.variables.map((_, i) => addressRegister(i))];
  const marked = Array.from({ length: valueCount }, (_, i) => outputRegister(i));
  const frameless = withoutFrame({ lines: [...pushes, ...linked.lines], constants: linked.constants });
  const { lines, registerFor } = allocate(frameless, given, marked);
  const [inputs, outputs] = [given.map(registerFor), marked.map(registerFor)];
  return { code: lines.map(codeLine), inputs, outputs, identity: [...inputs, spell(lines), ...outputs].join() };
}
