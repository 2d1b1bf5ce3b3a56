import type { Scanner } from "../scanner.js";
import { didYouMean } from "../suggestion.js";
import type { CExpression, CType, Local, Variable } from "./syntax.js";
import { printType, sameType, unqualified } from "./types.js";

const KERNEL_NAME =
  /^(?:READ_ONCE|WRITE_ONCE|ATOMIC_INIT|(?:smp|rcu|srcu|spin)_\w+|synchronize_\w+|(?:cmp)?xchg\w*|atomic(?:64|_long)?_(?:t|read|set|add|sub|inc|dec|(?:cmp)?xchg)(?:_\w+)?|spinlock_t|__(?:load|store|fence|xchg|cmpxchg|lock|unlock|trylock|islocked|srcu|atomic_(?:op|op_return|fetch_op|add_unless)))$/;

const UNSUPPORTED_WORDS: ReadonlySet<string> = new Set([
  ...["switch", "goto", "continue", "return", "struct", "union", "enum", "float", "double", "sizeof", "asm"],
  ...["mtx_t", "mtx_lock", "mtx_unlock", "atomic_signal_fence", "__atomic_signal_fence"],
]);

const KEYWORDS: ReadonlySet<string> = new Set([
  ...["if", "else", "while", "do", "for", "break", "void", "true", "false", "NULL"],
]);

/** Refuses a word that belongs to the Linux kernel's tests, or to the part of C that is left out. */
export function refuseForeignWord(scanner: Scanner, word: string, start: number): void {
  if (KERNEL_NAME.test(word)) {
    scanner.fail(`${word} belongs to Linux-kernel C tests, which are not supported`, start, "unsupported");
  }
  if (UNSUPPORTED_WORDS.has(word)) scanner.fail(`${word} is not supported in C tests`, start, "unsupported");
}

/** The names of one thread. */
export class CScope {
  readonly scanner: Scanner;
  private readonly parameterTypes = new Map<string, CType>();
  private readonly localsByName = new Map<string, Local>();

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  get parameters(): Variable[] {
    return Array.from(this.parameterTypes, ([name, type]) => ({ name, type }));
  }

  get locals(): Variable[] {
    return Array.from(this.localsByName.values(), ({ name, type }) => ({ name, type }));
  }

  has(name: string): boolean {
    return this.localsByName.has(name) || this.parameterTypes.has(name);
  }

  addParameter(name: string, type: CType, start: number): void {
    if (type.kind !== "pointer") this.scanner.fail(`the parameter ${name} must be a pointer to a location`, start);
    this.checkNew(name, start);
    this.parameterTypes.set(name, type);
  }

  declare(name: string, type: CType, start: number): Local {
    const earlier = this.localsByName.get(name);
    if (earlier && sameType(earlier.type, type)) return earlier;
    if (earlier) this.scanner.fail(`${name} is already declared as ${printType(earlier.type)}`, start);
    this.checkNew(name, start);
    const local: Local = { kind: "local", name, type: unqualified(type) };
    this.localsByName.set(name, local);
    return local;
  }

  lookUp(name: string, start: number): CExpression {
    const local = this.localsByName.get(name);
    if (local) return local;
    const type = this.parameterTypes.get(name);
    if (type) return { kind: "address", type, name };
    refuseForeignWord(this.scanner, name, start);
    if (KEYWORDS.has(name)) this.scanner.fail(`expected an expression, found "${name}"`, start);
    const hint = didYouMean(name, [...this.localsByName.keys(), ...this.parameterTypes.keys()]);
    return this.scanner.fail(`${name} is neither a parameter nor a local of this thread${hint}`, start);
  }

  private checkNew(name: string, start: number): void {
    if (this.parameterTypes.has(name)) this.scanner.fail(`${name} is already a parameter`, start);
    if (KEYWORDS.has(name)) this.scanner.fail(`expected a name, found "${name}"`, start);
  }
}
