import { errorAt, LitmusError, type Position, plainError, type Source } from "../../litmus/diagnostic.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import type { ObjectFile, SourceLine } from "../object.js";
import { INTEGER_SIZES, littleEndian, stringBytes, stringText } from "./data.js";
import { type AssemblerExpression, parseExpression } from "./expression.js";
import { readInstruction } from "./instruction.js";
import { type GrowingSection, Sections } from "./sections.js";
import { type AssemblerStatement, type Dialect, dialectOf, operandsIn, statementsIn } from "./statements.js";
import { Symbols } from "./symbols.js";

/** Directives for the linker, the debugger and the unwinder, which change nothing that runs. */
const WITHOUT_EFFECT =
  /^\.(?:cfi_\w+|type|hidden|protected|internal|extern|arch_extension|cpu|addrsig\w*|loh|tlsdesccall|variant_pcs|build_version|\w+_version_min|subsections_via_symbols|(?:end_)?data_region|no_dead_strip|alt_entry|cold|linker_option|cg_profile|aeabi_\w+|gnu_attribute|ltorg|pool)$/;
/** The directives that can end a section of notes, in which no other matters. */
const CHANGES_SECTION = /^\.(?:(?:push|pop)?section|previous|text|data|bss|const|cstring|l?comm|local|zerofill|tbss)$/;
/** What concerns the whole file, and so may stand in any section. */
const CONCERNS_FILE = /^\.(?:globa?l|weak\w*|private_extern|set|equ|size|ident|file)$/;
const ASSIGNMENT = /^([\w.$]+|"[^"]*")\s*=(.*)/;
const MOST_FILLED = 1 << 20;

/** Reads what clang and GCC write with `-S`, for ELF or for Apple's Mach-O. No instruction is judged yet. */
export function readAssembly(source: Source): ObjectFile {
  const dialect = dialectOf(source.text);
  const reader = new Reader(dialect);
  for (const statement of statementsIn(source.text, dialect)) {
    try {
      reader.read(statement);
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      throw errorAt(source, statement.position, error.diagnostic.message, error.diagnostic.kind);
    }
  }
  const { sections, symbols, producer, arch } = reader;
  const { definitions, aliases, bindings } = symbols;
  const isApple = dialect === "apple";
  return { source, sections: sections.all, symbols: definitions, aliases, bindings, isApple, producer, arch };
}

class Reader {
  readonly sections = new Sections();
  readonly symbols: Symbols;
  producer?: string;
  arch?: string;
  private readonly dialect: Dialect;
  private readonly files = new Map<string, string>();
  private readonly locals = new Set<string>();
  private origin?: SourceLine;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    this.symbols = new Symbols(dialect);
  }

  read({ kind, text, position }: AssemblerStatement): void {
    const section = this.sections.current;
    if (kind === "comment") {
      if (section.kind === "code") section.items.push({ kind, offset: section.size, text });
    } else if (kind === "label") {
      if (section.kind !== "note") this.symbols.label(text, section);
    } else this.command(text, position);
  }

  private command(text: string, position: Position): void {
    const [, alias, value] = ASSIGNMENT.exec(text) ?? [];
    const [head] = text.split(/\s/, 1);
    const name = alias === undefined ? head.toLowerCase() : ".set";
    const isNote = this.sections.current.kind === "note";
    if (WITHOUT_EFFECT.test(name) || (isNote && !CHANGES_SECTION.test(name) && !CONCERNS_FILE.test(name))) return;
    if (!name.startsWith(".") || name === ".inst") {
      this.instruction(text, position);
      return;
    }
    const operands = alias === undefined ? operandsIn(text.slice(head.length).trim()) : [alias, value];
    const isKnown =
      this.debugging(name, operands) ||
      this.data(name, operands, position) ||
      this.switching(name, operands) ||
      this.naming(name, operands) ||
      this.reserving(name, operands);
    if (!isKnown) throw plainError(`the directive ${head} is not one that litmus reads`, "unsupported");
  }

  private instruction(text: string, position: Position): void {
    const section = this.sections.current;
    const parts = readInstruction(text, (word) => this.nameOf(word));
    section.items.push({ kind: "instruction", offset: section.size, ...parts, position, origin: this.origin });
    section.skip(INSTRUCTION_BYTES);
  }

  private debugging(name: string, [operand = ""]: readonly string[]): boolean {
    if (name === ".loc") {
      const [file, line] = operand.split(/\s+/);
      this.origin = Number(line) > 0 ? { file: this.files.get(file) ?? "", line: Number(line) } : undefined;
    } else if (name === ".file") {
      // With two strings, the first is the folder that the compiler ran in.
      const [, number, first, second = first] = /^(\d+)\s+(".*?(?<!\\)")(?:\s+(".*?(?<!\\)"))?/.exec(operand) ?? [];
      if (number !== undefined) this.files.set(number, stringText(second));
    } else if (name === ".ident") this.producer ??= stringText(operand);
    else if (name === ".arch") this.arch ??= operand;
    else return false;
    return true;
  }

  private data(name: string, operands: readonly string[], position: Position): boolean {
    const section = this.sections.current;
    const size = INTEGER_SIZES.get(name);
    if (size !== undefined) for (const operand of operands) this.integer(operand, size, position);
    else if (name === ".ascii") section.addBytes(operands.flatMap(stringBytes));
    else if (name === ".asciz" || name === ".string") {
      section.addBytes(operands.flatMap((operand) => [...stringBytes(operand), 0]));
    } else if (name === ".zero" || name === ".space" || name === ".skip") this.fill(operands[0], 1, operands[1]);
    else if (name === ".fill") this.fill(operands[0], this.number(operands[1] ?? "1"), operands[2]);
    // With a limit on the padding, an alignment is only for speed.
    else if (/^\.(?:p2|b)?align$/.test(name) && operands.length > 2) return true;
    else if (name === ".p2align" || name === ".align") section.align(2 ** this.number(operands[0]));
    else if (name === ".balign") section.align(this.number(operands[0]));
    else return false;
    return true;
  }

  private integer(operand: string, size: number, position: Position): void {
    const section = this.sections.current;
    const value = this.expression(operand);
    if (value.kind === "number") section.addBytes(littleEndian(value.value, size));
    else {
      section.items.push({ kind: "value", offset: section.size, size, value, position });
      section.skip(size);
    }
  }

  private fill(count: string, size: number, filler = "0"): void {
    const [times, value] = [this.number(count), this.symbols.compute(this.expression(filler))];
    if (value === 0n || times * size <= 0) this.sections.current.skip(times * size);
    else if (times * size > MOST_FILLED) throw plainError(`at most ${MOST_FILLED} bytes can be filled`, "limit");
    else this.sections.current.addBytes(new Array<number[]>(times).fill(littleEndian(value, size)).flat());
  }

  private switching(name: string, operands: readonly string[]): boolean {
    const { sections } = this;
    if (name === ".pushsection") sections.push();
    if (name === ".section" || name === ".pushsection") {
      const [first = "", second = "", ...attributes] = operands.map((operand) => operand.replaceAll('"', ""));
      if (this.dialect === "elf") sections.enter(first, second);
      else sections.enter(first + second === "__TEXT__text" ? ".text" : `${first},${second}`, attributes.join());
    } else if (name === ".text" || name === ".data" || name === ".bss") {
      sections.enter(name);
      if (operands.length > 0) sections.enterSubsection(BigInt(this.number(operands[0])));
    } else if (name === ".const" || name === ".cstring") sections.enter(`__TEXT,__${name.slice(1)}`);
    else if (name === ".subsection") sections.enterSubsection(BigInt(this.number(operands[0])));
    else if (name === ".popsection") sections.pop();
    else if (name === ".previous") sections.back();
    else return false;
    return true;
  }

  private naming(name: string, operands: readonly string[]): boolean {
    const { symbols } = this;
    const named = (): string[] => operands.map((operand) => symbols.nameOf(operand));
    if (/^\.(?:globa?l|private_extern)$/.test(name)) for (const each of named()) symbols.bind(each, "global");
    else if (/^\.weak(?:_\w+)?$/.test(name)) for (const each of named()) symbols.bind(each, "weak");
    else if (name === ".local") for (const each of named()) this.locals.add(each);
    else if (name === ".size") symbols.setSize(symbols.nameOf(operands[0] ?? ""), this.expression(operands[1]));
    else if (name === ".set" || name === ".equ" || name === ".weakref") {
      symbols.alias(symbols.nameOf(operands[0] ?? ""), this.expression(operands[1]));
      if (name === ".weakref") symbols.bind(named()[1], "weak");
    } else return false;
    return true;
  }

  /** Objects that start as zero, each declared in one line. */
  private reserving(name: string, operands: readonly string[]): boolean {
    if (name === ".zerofill") this.reserve(this.sections.named(".bss"), operands.slice(2));
    else if (name === ".tbss") this.reserve(this.sections.named(".tbss"), operands);
    else if (name === ".comm" || name === ".lcomm") {
      this.reserve(this.sections.named(".bss"), operands);
      const symbol = this.symbols.nameOf(operands[0] ?? "");
      // Several files may have one common symbol.
      if (name === ".comm" && !this.locals.has(symbol)) this.symbols.bind(symbol, "weak");
    } else return false;
    return true;
  }

  private reserve(section: GrowingSection, [symbol, size, alignment]: readonly (string | undefined)[]): void {
    if (symbol === undefined) return;
    const stated = alignment === undefined ? undefined : this.number(alignment);
    section.align(stated === undefined ? 16 : this.dialect === "apple" ? 2 ** stated : stated);
    this.symbols.label(symbol, section, this.number(size));
    section.skip(this.number(size));
  }

  private nameOf(word: string): string {
    return word === "." ? this.symbols.here(this.sections.current) : this.symbols.nameOf(word);
  }

  private expression(text = ""): AssemblerExpression {
    return parseExpression(text, (word) => this.nameOf(word));
  }

  private number(text?: string): number {
    return Number(this.symbols.compute(this.expression(text)));
  }
}
