import type { Compiler } from "../../compiler/compiler.js";
import type { Helpers } from "../../compiler/linking/support.js";
import { combinations, countCombinations } from "../combinations.js";
import { refuse } from "../lowering/assembler.js";
import { type CompiledFunction, type CompiledText, compileAll } from "./batch.js";
import { spell } from "./flow.js";
import { type Linked, link } from "./linker.js";
import type { ThreadSource } from "./source.js";
import { type CompiledThread, threadOf } from "./thread.js";

const MOST_REMEMBERED = 3000;

/** Compiles each text once, with each compiler: thousands of tests are made of the same few threads. */
export class Compilations {
  private readonly compilers: readonly Compiler[];
  private readonly withLines: boolean;
  private readonly byText = new Map<string, readonly CompiledText[]>();
  private readonly threads = new Map<string, readonly CompiledThread[]>();

  constructor(compilers: readonly Compiler[], withLines: boolean) {
    this.compilers = compilers;
    this.withLines = withLines;
  }

  /** Only the texts of the latest call can be asked about. */
  compile(texts: readonly string[]): void {
    if (this.byText.size > MOST_REMEMBERED) {
      this.byText.clear();
      this.threads.clear();
    }
    const fresh = [...new Set(texts)].filter((text) => !this.byText.has(text));
    const byCompiler = this.compilers.map((compiler) => compileAll(compiler, fresh, this.withLines));
    for (const [i, text] of fresh.entries()) {
      this.byText.set(
        text,
        byCompiler.map((own) => own[i]),
      );
    }
  }

  /** What each compiler made of it. */
  routinesOf(text: string): CompiledFunction[] {
    return (this.byText.get(text) ?? []).map((compilation, i) => {
      if ("reason" in compilation) return refuse(compilation.reason);
      return this.compilers.length > 1 ? { ...compilation, origin: this.compilers[i].command } : compilation;
    });
  }

  /** All that the thread may become, each once. `admit` hears how many that may be, before they are made. */
  versionsOf(source: ThreadSource, helpers: Helpers, admit: (count: number) => void): readonly CompiledThread[] {
    const key = `${helpers.library} ${helpers.path}\n${source.text}`;
    const known = this.threads.get(key);
    if (known !== undefined) return known;
    const linked =
      source.wrappers.length > 0
        ? this.mixtures(source, helpers, admit)
        : this.routinesOf(source.text).map((routine) => link(routine, helpers));
    const threads = linked.map((code) => threadOf(code, source.inputs.length, source.marked.length));
    const versions = distinct(threads, ({ identity }) => identity);
    this.threads.set(key, versions);
    return versions;
  }

  /** The first compiler's code makes the calls, and each call goes to each compiler's wrapper in turn. */
  private mixtures({ text, wrappers }: ThreadSource, helpers: Helpers, admit: (count: number) => void): Linked[] {
    const [caller] = this.routinesOf(text);
    const spelling = (routine: CompiledFunction): string => {
      const { lines, constants } = link(routine, helpers);
      return spell(lines) + [...constants.values()].join();
    };
    const callees = new Map(wrappers.map((each) => [each.name, distinct(this.routinesOf(each.definition), spelling)]));
    const calls: (readonly CompiledFunction[])[] = [];
    link(caller, helpers, (name) => {
      const routines = callees.get(name);
      if (routines !== undefined) calls.push(routines);
      return routines?.[0];
    });
    admit(countCombinations(calls));
    return Array.from(combinations(calls), (chosen) => link(caller, helpers, () => chosen.shift()));
  }
}

/** The first item with each key. */
function distinct<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const keys = items.map(keyOf);
  return items.filter((_, i) => keys.indexOf(keys[i]) === i);
}
