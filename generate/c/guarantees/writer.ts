import type { MemoryOrder } from "../../../litmus/c/syntax.js";
import { integerType, printType } from "../../../litmus/c/types.js";
import type { Source } from "../../../litmus/diagnostic.js";
import { type Call, showsRead } from "./call.js";

/** What a call is given. A text is an expression of C. */
export interface Arguments {
  readonly value?: bigint | string;
  readonly expected?: bigint | string;
}

export function hex(value: bigint): string {
  return value < 10n ? String(value) : `0x${value.toString(16)}`;
}

/** The type of the object that the call takes. */
export function typeOf({ operation: { width, signed = true } }: Call): string {
  return printType(integerType(width, signed));
}

/** Puts a C test together. It observes its locations and every result, so it needs no condition. */
export class TestWriter {
  /** By name, the type that a parameter points to. */
  private readonly locations = new Map<string, string>();
  private readonly initial: string[] = [];
  private readonly overlooked = new Set<string>();
  private readonly threads: CThreadWriter[] = [];

  /** With several values it is an array. */
  declare(name: string, type: string, ...values: readonly bigint[]): void {
    const list = values.map(hex).join(",");
    this.locations.set(name, type);
    const plainType = type.replace("_Atomic ", "");
    this.initial.push(
      values.length === 1 ? `${plainType} ${name}=${list};` : `${plainType} ${name}[${values.length}]={${list}};`,
    );
  }

  /** The object of a call. */
  declareFor(name: string, call: Call, ...values: readonly bigint[]): void {
    this.declare(name, `_Atomic ${typeOf(call)}`, ...values);
  }

  /** Leaves a location out of the final state. */
  overlook(name: string): void {
    this.overlooked.add(name);
  }

  thread(): CThreadWriter {
    const thread = new CThreadWriter();
    this.threads.push(thread);
    return thread;
  }

  write(...nameParts: readonly (string | number)[]): Source {
    const name = nameParts.join("+");
    const threads = this.threads.map(({ lines }, core) => {
      const words = new Set(lines.join(" ").split(/\W+/));
      const parameters = [...this.locations].flatMap(([each, type]) => (words.has(each) ? `${type}* ${each}` : []));
      return [`P${core}(${parameters.join(", ")}) {`, ...lines.map((line) => `  ${line}`), "}"].join("\n");
    });
    const results = this.threads.flatMap(({ results }, core) => results.map((local) => `${core}:${local}`));
    const observed = [...this.locations.keys()].filter((each) => !this.overlooked.has(each));
    const ending = `locations [${[...results, ...observed].join("; ")};]\nexists (true)`;
    return { name, text: `C ${name}\n{ ${this.initial.join(" ")} }\n\n${threads.join("\n\n")}\n\n${ending}\n` };
  }
}

export class CThreadWriter {
  readonly lines: string[] = [];
  readonly results: string[] = [];
  private locals = 0;

  /** Declares a local, and gives its name. */
  local(type: string, value: string, { observed = true } = {}): string {
    const name = `r${this.locals++}`;
    this.lines.push(`${type} ${name} = ${value};`);
    if (observed) this.results.push(name);
    return name;
  }

  /** Gives the local that holds what it read, if the result is used. */
  call(call: Call, pointer: string, { value, expected = 0n }: Arguments = {}): string | undefined {
    const observed = showsRead(call);
    const holder = call.comparison && this.local(typeOf(call), spell(expected), { observed });
    const text = callText(call, pointer, value, holder);
    if (!observed) this.lines.push(`${text};`);
    else if (holder) this.local("int", text);
    else return this.local(typeOf(call), text);
    return observed ? holder : undefined;
  }

  fence(order: MemoryOrder | undefined): void {
    if (order !== undefined) this.lines.push(`atomic_thread_fence(memory_order_${order});`);
  }

  /** A relaxed load of an `int`. */
  load(location: string): void {
    this.local("int", `atomic_load_explicit(${location}, memory_order_relaxed)`);
  }

  /** A relaxed store of 1 to an `int`. */
  store(location: string): void {
    this.lines.push(`atomic_store_explicit(${location}, 1, memory_order_relaxed);`);
  }
}

function spell(value: bigint | string): string {
  return typeof value === "string" ? value : hex(value);
}

/** `holder` is the local that a compare-exchange expects. */
export function callText(
  { operation, comparison }: Call,
  pointer: string,
  value: bigint | string = 0n,
  holder?: string,
): string {
  const name = comparison ? `compare_exchange_${comparison.weak ? "weak" : "strong"}` : operation.name;
  const orders = comparison ? [comparison.success, comparison.failure] : [operation.order];
  const list = [
    pointer,
    ...(comparison ? [`&${holder}`] : []),
    ...(name === "load" ? [] : [spell(value)]),
    ...orders.map((order) => (name === "fetch_nand" ? `__ATOMIC_${order.toUpperCase()}` : `memory_order_${order}`)),
  ];
  return name === "fetch_nand" ? `__atomic_${name}(${list.join(", ")})` : `atomic_${name}_explicit(${list.join(", ")})`;
}
