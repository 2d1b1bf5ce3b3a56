import { asSymbolAndOffset } from "../../compiler/assembly/expression.js";
import { isBranchProtection } from "../../compiler/assembly/instruction.js";
import type { Helpers } from "../../compiler/linking/support.js";
import {
  bytesOf,
  type Item,
  isTemporary,
  itemsOf,
  type ObjectFile,
  type WrittenInstruction,
} from "../../compiler/object.js";
import { refuse } from "../lowering/assembler.js";
import type { CompiledFunction } from "./batch.js";
import { helperRoutine } from "./helpers.js";
import { type Mark, markIn } from "./marks.js";

/** A function with all its calls replaced by their code. It ends by running off its last line. */
export interface Linked {
  readonly lines: readonly string[];
  /** By the labels that `ADR` takes in `lines`. */
  readonly constants: ReadonlyMap<string, readonly number[]>;
  /** The variables that it names. Each one's address is taken to start in its `addressRegister`. */
  readonly variables: readonly string[];
  /** The compiler's own lines, with the code of each call set in beneath it. */
  readonly listing: readonly ListedLine[];
}

export interface ListedLine {
  readonly text: string;
  /** The line of C that it came from, if the compiler said. */
  readonly line?: number;
  readonly mark?: Mark;
}

/** Finds a function that is not in the caller's file. It is asked once for each call, always in the same order. */
type Library = (name: string) => CompiledFunction | undefined;

const DEEPEST_CALL = 4;
const RETURN = /^ret(?:a[ab])?$/i;

/** The symbolic register that takes an observed value. */
export function outputRegister(index: number): string {
  return `%output${index}`;
}

export function addressRegister(index: number): string {
  return `%address${index}`;
}

export function link(routine: CompiledFunction, helpers: Helpers, library: Library = () => undefined): Linked {
  const linker = new Linker((name) => helperRoutine(name, helpers) ?? library(name));
  linker.enter(routine, 0);
  return linker;
}

/** For a function that stores its marked values in an array, which is then put on the stack and read at the end. */
export function withResultsInArray(linked: Linked, count: number): Linked {
  const indices = Array.from({ length: count }, (_, index) => index);
  const lines = ["mov x0, sp", ...linked.lines, ...indices.map((i) => `ldr ${outputRegister(i)}, [sp, #${8 * i}]`)];
  const marks = indices.map((index) => ({ text: "", mark: { index, register: `[x0, #${8 * index}]` } }));
  return { ...linked, lines, listing: [...linked.listing, ...marks] };
}

/** One call of one function. */
interface Activation {
  readonly object: ObjectFile;
  readonly depth: number;
  /** For each of its labels that a branch names, the label in `lines`. */
  readonly labels: ReadonlyMap<string, string>;
  readonly end: string;
}

class Linker implements Linked {
  readonly lines: string[] = [];
  readonly constants = new Map<string, readonly number[]>();
  readonly variables: string[] = [];
  readonly listing: ListedLine[] = [];
  private readonly library: Library;
  private labels = 0;

  constructor(library: Library) {
    this.library = library;
  }

  enter({ name, object, origin }: CompiledFunction, depth: number): void {
    if (depth > DEEPEST_CALL) refuse("the compiled code has calls inside calls, too deep to follow");
    const definition = object.symbols.get(name) ?? refuse("the compiler's assembly lacks a function that it was given");
    const items = itemsOf(definition);
    const activation = { object, depth, labels: this.labelsFor(items), end: this.newLabel() };
    if (origin !== undefined) this.list(depth, { text: `// ${origin}` });
    for (const item of items) this.include(item, activation);
    const leave = `b ${activation.end}`;
    if (this.lines.at(-1) === leave) this.lines.pop();
    if (this.lines.includes(leave)) this.lines.push(`${activation.end}:`);
  }

  private labelsFor(items: readonly Item[]): Map<string, string> {
    const named = new Set(
      items.map((item) =>
        "reference" in item && item.reference && !/^adr/i.test(item.text) && item.reference.modifier === undefined
          ? asSymbolAndOffset(item.reference.value)?.symbol
          : undefined,
      ),
    );
    const own = items.flatMap((item) => (item.kind === "label" && named.has(item.name) ? [item.name] : []));
    return new Map(own.map((name) => [name, this.newLabel()]));
  }

  private newLabel(): string {
    return `L${this.labels++}`;
  }

  private list(depth: number, { text, line, mark }: ListedLine): void {
    this.listing.push({ text: "  ".repeat(depth) + text, line: depth === 0 ? line : undefined, mark });
  }

  private include(item: Item, activation: Activation): void {
    const { depth, labels } = activation;
    if (item.kind === "instruction") {
      this.list(depth, { text: item.written, line: item.origin?.line });
      this.instruction(item, activation);
    } else if (item.kind === "label") {
      if (!labels.has(item.name)) return;
      this.list(depth, { text: `${item.name}:` });
      this.lines.push(`${labels.get(item.name)}:`);
    } else if (item.kind === "comment") {
      const mark = markIn(item.text);
      if (mark === undefined) return;
      this.list(depth, { text: `// ${item.text}`, mark });
      this.lines.push(`mov ${outputRegister(mark.index)}, ${mark.register}`);
    } else if (item.kind !== "padding" && !this.lines.at(-1)?.startsWith("b "))
      refuse("the compiled code has data in its way, which cannot be run");
  }

  private instruction({ text, written, reference }: WrittenInstruction, activation: Activation): void {
    const { object, depth, labels, end } = activation;
    if (reference === undefined) {
      if (!isBranchProtection(text)) this.lines.push(RETURN.test(text) ? `b ${end}` : text);
      return;
    }
    const unknown = (): never => refuse(`the compiled code has an instruction that cannot be run: ${written}`);
    const { symbol, offset } = asSymbolAndOffset(reference.value) ?? unknown();
    const [mnemonic, target] = text.toLowerCase().split(/[ ,]/);
    // An address is built from its page and its low bits. Here the first step gives the symbol's own address.
    if (reference.modifier === "lo12") this.lines.push(`${text}#${offset}${reference.rest}`);
    else if (reference.modifier !== undefined || /^(?:ld|prfm)/.test(mnemonic)) unknown();
    else if (mnemonic === "adrp" || mnemonic === "adr") {
      this.lines.push(this.addressInto(target, symbol, object));
      if (mnemonic === "adr" && offset !== 0) this.lines.push(`add ${target}, ${target}, #${offset}`);
    } else if (offset !== 0) unknown();
    else if (labels.has(symbol)) this.lines.push(text + labels.get(symbol));
    else if (mnemonic === "b" || mnemonic === "bl") {
      this.call(symbol, object, depth + 1);
      if (mnemonic === "b") this.lines.push(`b ${end}`);
    } else refuse("the compiled code branches out of its function");
  }

  private addressInto(register: string, symbol: string, { symbols }: ObjectFile): string {
    const definition = symbols.get(symbol);
    if (definition !== undefined && (!isTemporary(symbol) || definition.section.kind === "data")) {
      if (!this.variables.includes(symbol)) this.variables.push(symbol);
      return `mov ${register}, ${addressRegister(this.variables.indexOf(symbol))}`;
    }
    const label = this.newLabel();
    this.constants.set(label, (definition && bytesOf(definition)) ?? []);
    return `adr ${register}, ${label}`;
  }

  private call(name: string, object: ObjectFile, depth: number): void {
    const callee = object.symbols.has(name) ? { name, object } : this.library(name);
    if (callee === undefined) {
      refuse(`the compiled code calls ${name}${name.startsWith("__atomic_") ? " in libatomic" : ""}`);
    }
    this.enter(callee, depth);
  }
}
