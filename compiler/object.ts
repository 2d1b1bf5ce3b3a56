import type { Position, Source } from "../litmus/diagnostic.js";
import type { AssemblerExpression } from "./assembly/expression.js";

/**
 * One file of assembly, as an assembler would leave it: each instruction and datum has its offset in a section, and no
 * symbol has an address yet. ELF and Apple's Mach-O look alike here. A symbol has its name in C, and one that the
 * compiler made up starts with `.L`.
 */
export interface ObjectFile {
  readonly source: Source;
  readonly sections: readonly Section[];
  readonly symbols: ReadonlyMap<string, Definition>;
  /** The symbols of `.set` and `=`. */
  readonly aliases: ReadonlyMap<string, Alias>;
  /** The symbols that other files see, or that may stay undefined. Any other is the file's own. */
  readonly bindings: ReadonlyMap<string, "global" | "weak">;
  /** Whether it was compiled for one of Apple's systems, and so with their headers. */
  readonly isApple?: boolean;
  /** How the compiler signed it. */
  readonly producer?: string;
  /** What its `.arch` directive says. */
  readonly arch?: string;
}

/** `thread` holds the first values of thread-local objects. A `note` is not loaded, and is left empty. */
export type SectionKind = "code" | "constant" | "data" | "thread" | "constructors" | "destructors" | "note";

export interface Section {
  readonly name: string;
  readonly kind: SectionKind;
  readonly alignment: number;
  readonly size: number;
  /** By rising offset. Bytes that no item covers are zero. */
  readonly items: readonly Item[];
}

export interface Definition {
  readonly section: Section;
  readonly offset: number;
  /** Where its label is among the section's items. */
  readonly index: number;
  /** Apple's assembly gives none, but for objects that start as zero. */
  readonly size?: number;
}

export interface Alias {
  readonly value: AssemblerExpression;
  readonly size?: number;
}

export type Item = { readonly offset: number } & (
  | { readonly kind: "label"; readonly name: string }
  | { readonly kind: "comment"; readonly text: string }
  | { readonly kind: "padding" }
  | { readonly kind: "bytes"; readonly bytes: readonly number[] }
  | { readonly kind: "value"; readonly size: number; readonly value: AssemblerExpression; readonly position: Position }
  | WrittenInstruction
);

export interface WrittenInstruction {
  readonly kind: "instruction";
  /** As the compiler wrote it. */
  readonly written: string;
  /** In Arm's own syntax. With a reference, this is the part before it. */
  readonly text: string;
  readonly reference?: Reference;
  readonly position: Position;
  /** Known if it was compiled with `-g` or `-g1`. */
  readonly origin?: SourceLine;
}

/** The operand that names a symbol. */
export interface Reference {
  /** As ELF spells it, such as `lo12` or `got`. Absent from the destination of a branch, ADR, ADRP or a literal load. */
  readonly modifier?: string;
  readonly value: AssemblerExpression;
  /** The text that follows it. */
  readonly rest: string;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** Begins the name of a symbol that stands for `.`, and so only marks a place. */
export const PLACE = ".L here ";

export function isTemporary(symbol: string): boolean {
  return symbol.startsWith(".L");
}

/** The items from a symbol's label up to its size, or else up to the next symbol that the programmer could name. */
export function itemsOf({ section, offset, index, size }: Definition): Item[] {
  const items: Item[] = [];
  for (let next = index + 1; next < section.items.length; next++) {
    const item = section.items[next];
    if (item.kind === "label" && !isTemporary(item.name) && (item.offset > offset || section.kind === "code")) break;
    if (size !== undefined && item.offset >= offset + size && item.kind !== "label" && item.kind !== "comment") break;
    items.push(item);
  }
  return items;
}

/** The bytes of a datum, or nothing if some of them wait for an address. */
export function bytesOf(definition: Definition): number[] | undefined {
  const { section, offset } = definition;
  const bytes = new Array<number>(sizeOf(definition)).fill(0);
  for (let next = definition.index; next < section.items.length; next++) {
    const item = section.items[next];
    if (item.offset >= offset + bytes.length) break;
    if (item.kind === "value" || item.kind === "instruction") return undefined;
    if (item.kind !== "bytes") continue;
    for (const [i, byte] of item.bytes.slice(0, offset + bytes.length - item.offset).entries()) {
      bytes[item.offset - offset + i] = byte;
    }
  }
  return bytes;
}

/** A datum with no stated size ends at the next label, or at the padding before that. */
export function sizeOf({ section, offset, index, size }: Definition): number {
  if (size !== undefined) return size;
  for (let next = index + 1; next < section.items.length; next++) {
    const item = section.items[next];
    if ((item.kind === "padding" || (item.kind === "label" && !item.name.startsWith(PLACE))) && item.offset > offset)
      return item.offset - offset;
  }
  return section.size - offset;
}
