import type { HelperPath } from "../../litmus/outline-atomics.js";
import { combinations, countCombinations } from "../combinations.js";
import { refuse } from "../lowering/assembler.js";
import { type Compilation, type Compiler, compileAll } from "./compiler.js";
import { spell } from "./flow.js";
import { type Linked, link } from "./linker.js";
import type { ThreadSource } from "./source.js";
import { type CompiledThread, threadOf } from "./thread.js";
import type { Routine } from "./unit.js";

const MOST_REMEMBERED = 5000;

/** Compiles each function once, with each compiler: thousands of tests are made of the same few threads. */
export class Workshop {
  private readonly compilers: readonly Compiler[];
  private readonly compilations = new Map<string, readonly Compilation[]>();
  private readonly threads = new Map<string, readonly CompiledThread[]>();

  constructor(compilers: readonly Compiler[]) {
    this.compilers = compilers;
  }

  /** Only the sources of the latest call can be asked about. */
  compile(sources: readonly ThreadSource[]): void {
    if (this.compilations.size > MOST_REMEMBERED) {
      this.compilations.clear();
      this.threads.clear();
    }
    const texts = sources.flatMap(({ text, wrappers }) => [text, ...wrappers.map(({ definition }) => definition)]);
    const fresh = [...new Set(texts)].filter((text) => !this.compilations.has(text));
    const byCompiler = this.compilers.map((compiler) => compileAll(compiler, fresh));
    for (const [i, text] of fresh.entries()) {
      this.compilations.set(
        text,
        byCompiler.map((own) => own[i]),
      );
    }
  }

  /** All that the thread may become, each once. `admit` hears how many that may be, before they are made. */
  versionsOf(source: ThreadSource, path: HelperPath, admit: (count: number) => void): readonly CompiledThread[] {
    const key = `${path}\n${source.text}`;
    const known = this.threads.get(key);
    if (known !== undefined) return known;
    const linked = source.wrappers.length > 0 ? this.mixtures(source, path, admit) : this.wholes(source, path);
    const threads = linked.map((code) => threadOf(code, source.inputs.length, source.marked.length));
    const versions = distinct(threads, ({ identity }) => identity);
    this.threads.set(key, versions);
    return versions;
  }

  private wholes({ text }: ThreadSource, path: HelperPath): Linked[] {
    return this.routinesOf(text).map((routine) => link(routine, path));
  }

  /** The first compiler's code makes the calls, and each call goes to each compiler's wrapper in turn. */
  private mixtures({ text, wrappers }: ThreadSource, path: HelperPath, admit: (count: number) => void): Linked[] {
    const [caller] = this.routinesOf(text);
    const spelling = (routine: Routine): string => {
      const { lines, constants } = link(routine, path);
      return spell(lines) + [...constants.values()].join();
    };
    const callees = new Map(wrappers.map((each) => [each.name, distinct(this.routinesOf(each.definition), spelling)]));
    const calls: (readonly Routine[])[] = [];
    link(caller, path, (name) => {
      const routines = callees.get(name);
      if (routines !== undefined) calls.push(routines);
      return routines?.[0];
    });
    admit(countCombinations(calls));
    return Array.from(combinations(calls), (chosen) => link(caller, path, () => chosen.shift()));
  }

  private routinesOf(text: string): Routine[] {
    return (this.compilations.get(text) ?? []).map((compilation, i) => {
      if ("reason" in compilation) return refuse(compilation.reason);
      return this.compilers.length > 1 ? { ...compilation, origin: this.compilers[i].command } : compilation;
    });
  }
}

/** The first item with each key. */
function distinct<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const keys = items.map(keyOf);
  return items.filter((_, i) => keys.indexOf(keys[i]) === i);
}
