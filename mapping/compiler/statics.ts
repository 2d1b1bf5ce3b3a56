// A test over static variables whose addresses do not escape. The optimiser then sees every access, and may fold,
// split or shrink a variable, so the compiled test's memory is read from the assembly.

import { bytesOf, sizeOf } from "../../compiler/object.js";
import { objectType } from "../../litmus/c/operation.js";
import { bitsOf, integerType } from "../../litmus/c/types.js";
import { accessesIn } from "../../litmus/c/walk.js";
import { Declarations } from "../../litmus/declarations.js";
import { observedPlaces } from "../../litmus/places.js";
import type { CTest, Initialiser, Literal, ValueType } from "../../litmus/test.js";
import { type CompiledMemory, NOWHERE } from "../assembly.js";
import { refuse } from "../lowering/assembler.js";
import type { CompiledFunction } from "./batch.js";
import { NAME, number, typeName } from "./operations.js";
import { type Style, THREAD_NAME, type ThreadSource, writeThread } from "./source.js";

/** A whole test as one text, since each thread's code depends on what the others do. */
export interface StaticSource {
  readonly text: string;
  readonly threads: readonly ThreadSource[];
  /** The number of each thread's function. Threads with one text share one, as they would in a program. */
  readonly functions: readonly number[];
  /** The test's locations, in the order that their variables are numbered. */
  readonly locations: readonly (readonly [name: string, type: ValueType])[];
}

const variableName = (prefix: string, index: number): string => `${prefix}_x${index}`;

export const threadName = (prefix: string, index: number): string => `${prefix}_P${index}`;

export function writeOverStatics(test: CTest, { replacing }: Pick<Style, "replacing"> = {}): StaticSource {
  const declarations = new Declarations(test);
  const observed = new Set(observedPlaces(test).flatMap(({ kind, name }) => (kind === "memory" ? [name] : [])));
  for (const name of observed) declarations.mention(name);
  const locations = [...declarations.locations];
  const names = new Map(locations.map(([name], i) => [name, variableName(NAME, i)]));
  const addressOf = ({ name, offset }: Literal & { kind: "address" }): string =>
    `((char *)&${names.get(name)} + ${offset})`;
  const threads = test.cores.map((_, core) => writeThread(test, core, { replacing, addressOf }));
  const functions = [...new Set(threads.map(({ text }) => text))];
  // A plain byte that takes two values may be kept as a flag, which nothing in the assembly would show.
  const hasPlainBytes = accessesIn(test.cores.flatMap(({ body }) => body)).some(
    (access) => access.order === "plain" && bitsOf(objectType(access)) === 8,
  );
  const heads = locations.map(([name, type]) => {
    const kept = hasPlainBytes && type.bits === 8 ? "__attribute__((used)) " : "";
    return `${kept}static ${elementType(type)} ${names.get(name)}${type.length === undefined ? "" : `[${type.length}]`}`;
  });
  const spell = (value: Literal, type: ValueType): string => {
    if (value.kind === "list") return `{${value.items.map((item) => spell(item, type)).join(", ")}}`;
    if (value.kind === "label") return refuse("a C test has no labels");
    const text = value.kind === "address" ? addressOf(value) : number(value.value, integerType(type.bits, type.signed));
    return `(${elementType(type)})${text}`;
  };
  const definitions = locations.map(([name, type], i) => {
    const { value } =
      test.initial.find((each) => each.place.kind === "memory" && each.place.name === name && each.value) ?? {};
    return value === undefined ? `${heads[i]};` : `${heads[i]} = ${spell(value, type)};`;
  });
  // Something must read what is observed, or its stores would be dead.
  const readings = locations.flatMap(([name, type], i) => {
    const variable = names.get(name);
    if (!observed.has(name)) return [];
    if (type.length === undefined) return `*(${elementType(type)} *)out[${i}] = ${variable};`;
    return `__builtin_memcpy(out[${i}], ${variable}, sizeof ${variable});`;
  });
  const text = [
    ...heads.map((head) => `${head};`),
    ...definitions,
    ...functions.map((each, i) => each.replace(THREAD_NAME, threadName(NAME, i))),
    `void ${NAME}(void **out) { ${readings.join(" ")} }`,
  ].join("\n");
  return { text, threads, functions: threads.map((thread) => functions.indexOf(thread.text)), locations };
}

function elementType({ name, bits, signed }: ValueType): string {
  return name.includes("*") ? "void *" : typeName(integerType(bits, signed));
}

export interface StaticMemory extends CompiledMemory {
  /** The location that stands for a symbol of the assembly. */
  locationOf(symbol: string): string;
  /** Puts the test's names in place of the symbols in a line. */
  rename(line: string): string;
}

/** `symbols` are those that the threads name. */
export function memoryOf(
  { locations }: StaticSource,
  { name, object }: CompiledFunction,
  symbols: readonly string[],
): StaticMemory {
  const whole = new Map<string, string>();
  const lost = new Set<string>();
  for (const [i, [location, { bits, length = 1 }]] of locations.entries()) {
    const symbol = variableName(name, i);
    const definition = object.symbols.get(symbol);
    if (definition && sizeOf(definition) === (bits / 8) * length) whole.set(symbol, location);
    else lost.add(location);
  }
  const extra: Initialiser[] = [];
  for (const symbol of new Set(symbols)) {
    if (whole.has(symbol)) continue;
    const definition = object.symbols.get(symbol);
    const bytes =
      (definition && bytesOf(definition)) ?? refuse("the compiler has reshaped a variable that holds an address");
    let location = `part${extra.length}`;
    while (locations.some(([taken]) => taken === location)) location += "_";
    whole.set(symbol, location);
    extra.push({
      place: { kind: "memory", name: location },
      type: { name: "uint8_t", bits: 8, signed: false, length: bytes.length },
      value: { kind: "list", items: bytes.map((byte) => ({ kind: "integer", value: BigInt(byte) })) },
      position: NOWHERE,
    });
  }
  const variable = new RegExp(`${name}_x(\\d+)`, "g");
  return {
    lost,
    extra,
    locationOf: (symbol) => whole.get(symbol) as string,
    rename: (line) => line.replace(variable, (_, index) => locations[Number(index)][0]),
  };
}
