import { instructionOf } from "../litmus/code.js";
import { Declarations } from "../litmus/declarations.js";
import type { Position } from "../litmus/diagnostic.js";
import { observedPlaces } from "../litmus/places.js";
import type { CodeLine, CTest, Initialiser, Literal, Place, ValueType } from "../litmus/test.js";
import type { CompiledTest } from "./translator.js";

/** One compiled thread. */
export interface ThreadCode {
  readonly code: readonly CodeLine[];
  /** What registers hold at the start, such as the address of a location. */
  readonly inputs: ReadonlyMap<string, Literal>;
  /** For each observed local, the register that holds it at the end, or two for its low and high 64 bits. */
  readonly outputs: ReadonlyMap<string, readonly string[]>;
}

/** How a compiled test's memory differs from that of its source. */
export interface CompiledMemory {
  /** The locations that an optimiser did away with, whose final values cannot be observed. */
  readonly lost: ReadonlySet<string>;
  /** Those that it made up. */
  readonly extra: readonly Initialiser[];
}

/** Built tests have no text for a position to point into. */
export const NOWHERE: Position = { line: 1, column: 1 };

const HALF: ValueType = { name: "uint64_t", bits: 64, signed: false };

/** Reads a label, with its colon, or an instruction. */
export function codeLine(text: string): CodeLine {
  if (text.endsWith(":")) return { kind: "label", name: text.slice(0, -1), position: NOWHERE };
  return { kind: "instruction", instruction: instructionOf(text), position: NOWHERE };
}

/** Gives compiled threads the memory of their C test, and observes what it observes. */
export function assembleTest(
  source: CTest,
  threads: readonly ThreadCode[],
  { lse2, memory }: { readonly lse2: boolean; readonly memory?: CompiledMemory },
): Pick<CompiledTest, "test" | "holders"> {
  const declarations = new Declarations(source);
  const observed = observedPlaces(source);
  for (const place of observed) if (place.kind === "memory") declarations.mention(place.name);
  const initial: Initialiser[] = Array.from(declarations.locations, ([name, type]) => {
    const given = source.initial.find(({ place, value }) => place.kind === "memory" && place.name === name && value);
    return { place: { kind: "memory", name }, type: inAssembly(type), value: given?.value, position: NOWHERE };
  });
  const registers = threads.map(({ inputs }, core) => {
    const entries = Array.from(inputs, ([name, value]): [string, Initialiser] => [
      name,
      { place: { kind: "register", core, name }, value, position: NOWHERE },
    ]);
    return new Map(entries);
  });
  const holders = observed.map((place): Place[] => {
    if (place.kind === "memory") return memory?.lost.has(place.name) ? [] : [place];
    const names = threads[place.core].outputs.get(place.name) ?? [];
    const type = names.length > 1 ? HALF : inAssembly(declarations.typeOf(place));
    return names.map((name) => {
      const holder = { ...place, name };
      registers[place.core].set(name, { ...registers[place.core].get(name), place: holder, type, position: NOWHERE });
      return holder;
    });
  });
  const variants = [...(lse2 ? ["lse2"] : []), ...(threads.some(({ code }) => code.some(isLdxp)) ? ["torn-ldxp"] : [])];
  const test = {
    language: "AArch64",
    name: source.name,
    source: { name: source.source.name, text: "" },
    info: variants.length > 0 ? ([["Variant", variants.join(",")]] as const) : [],
    initial: [...initial, ...(memory?.extra ?? []), ...registers.flatMap((own) => [...own.values()])],
    cores: threads.map(({ code }) => code),
    locations: holders.flat(),
    condition: { quantifier: "exists", proposition: { kind: "constant", holds: true } },
  } as const;
  return { test, holders };
}

function isLdxp(line: CodeLine): boolean {
  return (
    line.kind === "instruction" && line.instruction.kind === "load-exclusive" && line.instruction.second !== undefined
  );
}

/** The same type with no C qualifier, under a name that herd7 reads in an AArch64 test. */
function inAssembly(type: ValueType): ValueType {
  if (type.name.includes("*")) return { ...type, name: HALF.name };
  const { bits, signed } = type;
  if (bits === 128) return { ...type, name: signed ? "__int128_t" : "__uint128_t" };
  return { ...type, name: bits === 32 && signed ? "int" : `${signed ? "" : "u"}int${bits}_t` };
}
