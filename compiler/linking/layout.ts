import { plainError } from "../../litmus/diagnostic.js";
import { evaluate } from "../assembly/expression.js";
import type { Extent } from "../image.js";
import type { ObjectFile, Section, SectionKind } from "../object.js";

export const CODE_ADDRESS = 0x40_0000;
export const PAGE_BYTES = 0x1000;

/** The thread pointer has a control block of this size after it, and then the thread's variables. */
export const THREAD_BLOCK_BYTES = 16;

/** Room for an offset from an imported symbol, such as that into a table of virtual functions. */
const IMPORT_BYTES = 64;
/** Within the reach of a branch, and below the code. */
const IMPORTS_ADDRESS = 0x10_0000;
const MOST_BYTES = 2 ** 30;

export function roundUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

/** Gives each section an address, and each symbol its value. That of a thread-local one counts from the thread pointer. */
export class ImageLayout {
  readonly imports = new Map<string, Extent>();
  /** The first free page after all the sections. */
  readonly end: number;
  readonly threadEnd: number;
  private readonly addresses = new Map<Section, number>();
  /** For each symbol that files share, the one whose definition counts. */
  private readonly owners = new Map<string, ObjectFile>();
  private readonly files: readonly ObjectFile[];
  private readonly isProvided: (symbol: string) => boolean;

  constructor(files: readonly ObjectFile[], isProvided: (symbol: string) => boolean) {
    this.files = files;
    this.isProvided = isProvided;
    this.threadEnd = this.place("thread", THREAD_BLOCK_BYTES);
    let end = CODE_ADDRESS;
    for (const kind of ["code", "constant", "data"] as const) end = roundUp(this.place(kind, end) + 1, PAGE_BYTES);
    if (end > MOST_BYTES) throw plainError(`the program has more than ${MOST_BYTES} bytes of code and data`, "limit");
    this.end = end;
    for (const file of files) for (const [name, binding] of file.bindings) this.claim(file, name, binding);
  }

  addressOf(section: Section): number {
    return this.addresses.get(section) ?? 0;
  }

  /** False for a weak definition that another has taken the place of. */
  counts(file: ObjectFile, name: string): boolean {
    return !file.bindings.has(name) || this.owners.get(name) === file;
  }

  resolve(user: ObjectFile, name: string, depth = 0): bigint {
    const file = defines(user, name) && this.counts(user, name) ? user : this.owners.get(name);
    const definition = file?.symbols.get(name);
    if (definition !== undefined) return BigInt(this.addressOf(definition.section) + definition.offset);
    const alias = file?.aliases.get(name);
    if (file === undefined || alias === undefined) return BigInt(this.import(user, name));
    if (depth > file.aliases.size + this.owners.size) throw plainError(`${name} is defined by itself`);
    return evaluate(alias.value, (other) => this.resolve(file, other, depth + 1));
  }

  private import(user: ObjectFile, name: string): number {
    if (name.startsWith(".L")) throw plainError(`there is no label ${name}`);
    if (user.bindings.get(name) === "weak" && !this.isProvided(name)) return 0;
    const address = IMPORTS_ADDRESS + IMPORT_BYTES * this.imports.size;
    if (address >= CODE_ADDRESS)
      throw plainError("the program names too many symbols that it does not define", "limit");
    if (!this.imports.has(name)) this.imports.set(name, { name, address, size: IMPORT_BYTES });
    return (this.imports.get(name) as Extent).address;
  }

  private place(kind: SectionKind, start: number): number {
    let end = start;
    for (const section of this.files.flatMap(({ sections }) => sections.filter((each) => each.kind === kind))) {
      const address = roundUp(end, section.alignment);
      this.addresses.set(section, address);
      end = address + section.size;
    }
    return end;
  }

  private claim(file: ObjectFile, name: string, binding: "global" | "weak"): void {
    if (!defines(file, name)) return;
    const owner = this.owners.get(name);
    if (owner?.bindings.get(name) === "global" && binding === "global") {
      throw plainError(`${name} is defined in both ${owner.source.name} and ${file.source.name}`);
    }
    if (owner === undefined || binding === "global") this.owners.set(name, file);
  }
}

export function defines({ symbols, aliases }: ObjectFile, name: string): boolean {
  return symbols.has(name) || aliases.has(name);
}
