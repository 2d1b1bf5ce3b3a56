import type { DebugInformation } from "../../compiler/debug/information.js";
import { extentAt } from "../../compiler/image.js";
import type { SourceLine } from "../../compiler/object.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import type { Program } from "../program.js";

export interface SourcePlace extends SourceLine {
  /** For a line in a header of the user's own, the line of a given file that it was called from. */
  readonly calledFrom?: SourceLine;
}

const SYSTEM_HEADER =
  /^\/usr\/(?!(?:local\/)?src\/)|\/lib(?:64)?\/(?:gcc|clang)\b|\/include\/c\+\+\/|\.sdk\/|\/sysroot\//;

/** Finds the line that the user wrote, where the compiler's own line is in a system header or is missing. */
export class Lines {
  constructor(
    private readonly program: Program,
    private readonly debug: DebugInformation,
  ) {}

  addressOf(index: number): number {
    return this.program.image.codeAddress + index * INSTRUCTION_BYTES;
  }

  instructionAt(index: number): string {
    return this.program.image.code[index].written.replace(/\s+/g, " ");
  }

  functionAt(index: number): string | undefined {
    return extentAt(this.program.image.functions, this.addressOf(index))?.name;
  }

  /** `sites` are an instruction and the calls that led to it. With no line of source, the place is in the assembly. */
  placeOf(sites: readonly number[]): SourcePlace {
    const { image } = this.program;
    const chain = sites.flatMap((site) => this.chainAt(site));
    const own = chain.find((line) => this.isUsers(line)) ?? chain.at(0);
    const { source, position } = image.code[sites[0]];
    if (!own) return { file: image.sources[source].name, line: position.line };
    const calledFrom = chain.find((line) => this.isGiven(line));
    return calledFrom && calledFrom !== own ? { ...own, calledFrom } : own;
  }

  /** Whether the user can edit the instruction's line, or that of a call which was inlined to give it. */
  isOwn(site: number): boolean {
    return this.isUsers(this.placeOf([site]));
  }

  private isGiven({ file }: SourceLine): boolean {
    return this.program.files.some((name) => name.replace(/^\.\//, "") === file);
  }

  private isUsers(line: SourceLine): boolean {
    return this.isGiven(line) || !SYSTEM_HEADER.test(line.file);
  }

  /** An instruction that the compiler merged from several lines has none, and gets that of the one before it. */
  private chainAt(site: number): SourceLine[] {
    const { code } = this.program.image;
    const calls = this.debug.inlinedCallsAt(this.addressOf(site));
    let lined = site;
    while (!code[lined].origin && lined > 0 && this.functionAt(lined - 1) === this.functionAt(site)) lined--;
    const { origin } = code[lined];
    const isInOtherCall = lined !== site && this.debug.inlinedCallsAt(this.addressOf(lined)).length !== calls.length;
    if (!origin || (isInOtherCall && calls.length > 0)) return calls;
    return [{ file: this.debug.pathOf(origin.file), line: origin.line }, ...calls];
  }
}

export function showPlace({ file, line, calledFrom }: SourcePlace): string {
  return `${file}:${line}${calledFrom ? ` (from ${showPlace(calledFrom)})` : ""}`;
}

export function threadName(thread: number): string {
  return thread === 0 ? "the main thread" : `thread ${thread}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
