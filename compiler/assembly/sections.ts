import { plainError } from "../../litmus/diagnostic.js";
import type { Item, Section, SectionKind } from "../object.js";

/** The first that fits a section's name. Apple's is its segment, a comma, and its own. */
const KINDS: readonly (readonly [SectionKind, RegExp])[] = [
  [
    "note",
    /^\.(?:debug|note|comment|eh_frame|gcc_except_table|llvm|GCC\.command)|^__(?:DWARF|LD|LLVM),|,__(?:eh_frame|gcc_except_tab)$/,
  ],
  ["constructors", /^\.(?:pre)?init_array\b|,__mod_init_func$/],
  ["destructors", /^\.fini_array\b|,__mod_term_func$/],
  ["thread", /^\.t(?:data|bss)\b|,__thread_(?:data|bss)$/],
  ["code", /^\.text\b|^__TEXT,__(?:text|StaticInit)/],
  ["constant", /^\.(?:rodata|data\.rel\.ro)\b|^__TEXT,|,__const$/],
  ["data", /^\.(?:data|bss)\b|^__DATA/],
];

/** Beyond this, a program is far from any that could be searched. */
const MOST_BYTES = 1 << 28;

/** `flags` are ELF's letters, or Apple's attributes. */
function kindOf(name: string, flags: string): SectionKind {
  if (flags.includes("pure_instructions")) return "code";
  const [kind] = KINDS.find(([, pattern]) => pattern.test(name)) ?? [];
  if (kind !== undefined) return kind;
  if (!flags.includes("a")) return "note";
  if (flags.includes("x")) return "code";
  return flags.includes("T") ? "thread" : flags.includes("w") ? "data" : "constant";
}

export class GrowingSection implements Section {
  readonly name: string;
  readonly kind: SectionKind;
  readonly items: Item[] = [];
  alignment: number;
  size = 0;

  constructor(name: string, kind: SectionKind) {
    this.name = name;
    this.kind = kind;
    this.alignment = kind === "code" ? 4 : 1;
  }

  skip(bytes: number): void {
    if (!(bytes >= 0 && this.size + bytes <= MOST_BYTES)) {
      throw plainError(`a section has from 0 to ${MOST_BYTES} bytes`, "limit");
    }
    this.size += bytes;
  }

  addBytes(bytes: readonly number[]): void {
    this.items.push({ kind: "bytes", offset: this.size, bytes });
    this.skip(bytes.length);
  }

  align(alignment: number): void {
    if (!Number.isInteger(Math.log2(alignment))) throw plainError("an alignment is a power of two");
    this.alignment = Math.max(this.alignment, alignment);
    if (this.size % alignment === 0) return;
    this.items.push({ kind: "padding", offset: this.size });
    this.skip(alignment - (this.size % alignment));
  }
}

/** A file's sections, and which one is being written. */
export class Sections {
  current: GrowingSection;
  private previous: GrowingSection;
  private readonly stack: (readonly [GrowingSection, GrowingSection])[] = [];
  private readonly byName = new Map<string, GrowingSection>();

  constructor() {
    this.current = this.named(".text");
    this.previous = this.current;
  }

  get all(): Section[] {
    return [...this.byName.values()];
  }

  named(name: string, flags = ""): GrowingSection {
    const section = this.byName.get(name) ?? new GrowingSection(name, kindOf(name, flags));
    this.byName.set(name, section);
    return section;
  }

  enter(name: string, flags?: string): void {
    [this.previous, this.current] = [this.current, this.named(name, flags)];
  }

  /** A subsection is kept as a section of its own: nothing runs from one into the next. */
  enterSubsection(number: bigint): void {
    const { name, kind } = this.current;
    const whole = name.replace(/ \d+$/, "");
    const part = number === 0n ? whole : `${whole} ${number}`;
    if (!this.byName.has(part)) this.byName.set(part, new GrowingSection(part, kind));
    this.enter(part);
  }

  back(): void {
    [this.previous, this.current] = [this.current, this.previous];
  }

  push(): void {
    this.stack.push([this.previous, this.current]);
  }

  pop(): void {
    const saved = this.stack.pop();
    if (saved === undefined) throw plainError(".popsection has no .pushsection before it");
    [this.previous, this.current] = saved;
  }
}
