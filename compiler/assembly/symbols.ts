import { plainError } from "../../litmus/diagnostic.js";
import { type Alias, type Definition, PLACE } from "../object.js";
import { stringText } from "./data.js";
import { type AssemblerExpression, evaluate } from "./expression.js";
import type { GrowingSection } from "./sections.js";
import type { Dialect } from "./statements.js";

/** The symbols of a file that is being read. */
export class Symbols {
  readonly definitions = new Map<string, Definition>();
  readonly aliases = new Map<string, Alias>();
  readonly bindings = new Map<string, "global" | "weak">();
  private readonly dialect: Dialect;
  /** How many times each label such as `1:` has come. */
  private readonly numbered = new Map<string, number>();
  /** GCC gives an object's size before its label. */
  private readonly sizes = new Map<string, AssemblerExpression>();
  private places = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  /** `1b` is the latest `1:`, and `1f` the next. */
  nameOf(word: string): string {
    if (/^\d+[bf]$/.test(word)) {
      const digits = word.slice(0, -1);
      return `.L${digits}.${(this.numbered.get(digits) ?? 0) + Number(word.endsWith("f"))}`;
    }
    const name = word.startsWith('"') ? stringText(word) : word;
    return this.dialect === "apple" ? name.replace(/^(?=l)|^L/, ".L").replace(/^_/, "") : name;
  }

  label(word: string, section: GrowingSection, size?: number): void {
    const isNumber = /^\d+$/.test(word);
    if (isNumber) this.numbered.set(word, (this.numbered.get(word) ?? 0) + 1);
    this.define(this.nameOf(isNumber ? `${word}b` : word), section, size);
  }

  /** A new symbol for `.`, the place that is being written. */
  here(section: GrowingSection): string {
    const name = `${PLACE}${this.places++}`;
    this.define(name, section);
    return name;
  }

  alias(name: string, value: AssemblerExpression): void {
    this.requireNew(name);
    this.aliases.set(name, { value, size: this.earlySize(name) });
  }

  bind(name: string, binding: "global" | "weak"): void {
    if (this.bindings.get(name) !== "weak") this.bindings.set(name, binding);
  }

  setSize(name: string, size: AssemblerExpression): void {
    const [definition, alias] = [this.definitions.get(name), this.aliases.get(name)];
    if (definition) this.definitions.set(name, { ...definition, size: Number(this.compute(size)) });
    else if (alias) this.aliases.set(name, { ...alias, size: Number(this.compute(size)) });
    else this.sizes.set(name, size);
  }

  /** An expression whose labels have all come, and stand for their offsets. */
  compute(expression: AssemblerExpression, depth = 0): bigint {
    return evaluate(expression, (name) => {
      const alias = this.aliases.get(name);
      if (alias !== undefined && depth <= this.aliases.size) return this.compute(alias.value, depth + 1);
      const definition = this.definitions.get(name);
      if (definition === undefined) throw plainError(`the value of ${name} is needed here, and is not yet known`);
      return BigInt(definition.offset);
    });
  }

  private define(name: string, section: GrowingSection, given?: number): void {
    this.requireNew(name);
    const size = given ?? this.earlySize(name);
    this.definitions.set(name, { section, offset: section.size, index: section.items.length, size });
    section.items.push({ kind: "label", offset: section.size, name });
  }

  private earlySize(name: string): number | undefined {
    const size = this.sizes.get(name);
    return size && Number(this.compute(size));
  }

  private requireNew(name: string): void {
    if (this.definitions.has(name) || this.aliases.has(name)) throw plainError(`${name} is defined twice`);
  }
}
