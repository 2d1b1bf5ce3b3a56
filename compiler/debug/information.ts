import { type Source, unlessRefused } from "../../litmus/diagnostic.js";
import type { SourceLine } from "../object.js";
import { ATTRIBUTE, type CompilationUnit, type Entry, TAG, unitOf } from "./entries.js";
import { covers, type FrameState, rangesOf, staticAddressOf, type Whereabouts, whereaboutsOf } from "./locations.js";
import { debugSectionsOf } from "./sections.js";
import { type Type, typeOf } from "./types.js";

export interface DebugVariable {
  readonly name: string;
  readonly type: Type;
}

export interface DebugLocal extends DebugVariable {
  readonly where: Whereabouts;
  /** The function that declares it, inlined or not. */
  readonly owner: string;
}

export interface DescribedFile {
  readonly source: Source;
  addressOf(symbol: string): bigint | undefined;
}

interface Extent {
  readonly start: number;
  readonly end: number;
  readonly entry: Entry;
}

/**
 * What the compiler says of a program's variables and of its inlining. It only ever makes a report plainer, so what
 * cannot be read is taken to be missing, and is no error.
 */
export class DebugInformation {
  private readonly paths = new Map<string, string>();
  private readonly functions: Extent[] = [];
  private readonly byAddress = new Map<number, Entry>();
  private readonly bySymbol = new Map<string, Entry>();
  private readonly scopes = new Map<number, readonly Entry[]>();

  constructor(files: readonly DescribedFile[]) {
    for (const { source, addressOf } of files) {
      unlessRefused(() => {
        const sections = debugSectionsOf(source, addressOf);
        for (const { name, path } of sections.files.values()) if (!this.paths.has(name)) this.paths.set(name, path);
        const unit = unitOf(sections);
        if (unit) this.index(unit);
      });
    }
  }

  /** The file of a `SourceLine`, with its folder. */
  pathOf(file: string): string {
    return this.paths.get(file) ?? file;
  }

  variableAt(address: number): DebugVariable | undefined {
    return variableOf(this.byAddress.get(address));
  }

  /** For a thread-local variable, whose place neither compiler gives on AArch64. */
  variableNamed(symbol: string): DebugVariable | undefined {
    return variableOf(this.bySymbol.get(symbol));
  }

  /** The calls that were inlined to give the instruction, the innermost first. */
  inlinedCallsAt(address: number): SourceLine[] {
    return this.scopesAt(address).flatMap((scope) => {
      const file = scope.unit.sections.files.get(scope.number(ATTRIBUTE.callFile) ?? -1);
      const line = scope.number(ATTRIBUTE.callLine);
      return file && line ? { file: file.path, line } : [];
    });
  }

  /** The variables in scope, the innermost first. */
  localsAt(address: number, frame: FrameState): DebugLocal[] {
    const scopes = this.scopesAt(address);
    const locals = (scope: Entry, depth: number): DebugLocal[] => {
      const owner = scopes.find(({ tag }, i) => i >= depth && tag !== TAG.block)?.string(ATTRIBUTE.name) ?? "";
      return scope.children.flatMap((entry) => {
        if (entry.tag !== TAG.variable && entry.tag !== TAG.parameter) return [];
        const where = whereaboutsOf(entry, scopes[scopes.length - 1], address, frame);
        const variable = where && variableOf(entry);
        return where && variable ? { ...variable, where, owner } : [];
      });
    };
    return unlessRefused(() => scopes.flatMap(locals)) ?? [];
  }

  private index({ entries }: CompilationUnit): void {
    for (const entry of entries.values()) {
      if (entry.tag === TAG.function) for (const range of rangesOf(entry)) this.functions.push({ ...range, entry });
      if (entry.tag !== TAG.variable) continue;
      const address = staticAddressOf(entry);
      if (address) this.byAddress.set(address, entry);
      const symbol = entry.string(ATTRIBUTE.linkageName) ?? entry.string(ATTRIBUTE.name);
      const isLocal = !address && entry.attributes.has(ATTRIBUTE.location);
      if (symbol !== undefined && !isLocal && !this.bySymbol.has(symbol)) this.bySymbol.set(symbol, entry);
    }
  }

  /** From the innermost block or inlined call out to the function. */
  private scopesAt(address: number): readonly Entry[] {
    const holds = (entry: Entry): boolean =>
      (entry.tag === TAG.block || entry.tag === TAG.inlined) && rangesOf(entry).some((range) => covers(range, address));
    const within = (scope: Entry | undefined): Entry[] => (scope ? [...within(scope.children.find(holds)), scope] : []);
    const scopes =
      this.scopes.get(address) ??
      unlessRefused(() => within(this.functions.find((range) => covers(range, address))?.entry)) ??
      [];
    this.scopes.set(address, scopes);
    return scopes;
  }
}

function variableOf(entry: Entry | undefined): DebugVariable | undefined {
  const [name, type] = unlessRefused(() => [entry?.string(ATTRIBUTE.name), typeOf(entry?.type)] as const) ?? [];
  return name !== undefined && type ? { name, type } : undefined;
}
