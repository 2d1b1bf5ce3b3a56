import { type HelperPath, helperCode } from "../../litmus/outline-atomics.js";
import { refuse } from "../lowering/assembler.js";
import { markOn, type Routine, type Unit } from "./unit.js";

/** A function with all its calls replaced by their code. It ends by running off its last line. */
export interface Linked {
  readonly lines: readonly string[];
  /** By the labels that `ADR` takes in `lines`. */
  readonly constants: ReadonlyMap<string, readonly number[]>;
  /** The compiler's own lines, with the code of each call set in beneath it. */
  readonly listing: readonly string[];
}

/** Finds a function that is not in the caller's unit. It is asked once for each call, always in the same order. */
type Library = (name: string) => Routine | undefined;

const DEEPEST_CALL = 4;
const CALL = /^(bl?) ([A-Za-z_][\w.$]*)$/;
const RETURN = /^ret(?:a[ab])?$/;
/** Branch targets and signed return addresses, and the hints that spell them, do nothing that a test can see. */
const PROTECTION = /^(?:bti\b|(?:pac|aut)i[ab]sp$|hint #?(?:25|27|29|31|32|34|36|38)$)/;
const LOCAL_LABEL = /\.L[\w.$]+/g;
const LOW_BITS = /#?:lo12:\.L[\w.$]+(?=\]|$)/;

/** The symbolic register that takes an observed value. */
export function outputRegister(index: number): string {
  return `%output${index}`;
}

export function link(routine: Routine, path: HelperPath, library: Library = () => undefined): Linked {
  const linker = new Linker(path, library);
  linker.enter(routine, 0);
  return linker;
}

class Linker implements Linked {
  readonly lines: string[] = [];
  readonly constants = new Map<string, readonly number[]>();
  readonly listing: string[] = [];
  private readonly path: HelperPath;
  private readonly library: Library;
  private labels = 0;

  constructor(path: HelperPath, library: Library) {
    this.path = path;
    this.library = library;
  }

  enter({ name, unit, origin }: Routine, depth: number): void {
    const code = unit.functions.get(name) ?? refuse("the compiler's assembly lacks a function that it was given");
    if (origin !== undefined) this.listing.push(`${"  ".repeat(depth)}// ${origin}`);
    this.include(code, unit, depth);
  }

  private include(code: readonly string[], unit: Unit, depth: number): void {
    if (depth > DEEPEST_CALL) refuse("the compiled code has calls inside calls, too deep to follow");
    const named = new Set(code.flatMap((line) => (line.endsWith(":") ? [] : (line.match(LOCAL_LABEL) ?? []))));
    const labels = new Map(Array.from(named, (label) => [label, this.newLabel(unit.constants.get(label))]));
    const end = this.newLabel();
    for (const line of code) {
      if (line.endsWith(":") && !named.has(line.slice(0, -1))) continue;
      this.listing.push("  ".repeat(depth) + line);
      const [, branch, callee] = CALL.exec(line) ?? [];
      if (callee !== undefined) this.call(callee, unit, depth + 1);
      if (branch === "b" || RETURN.test(line)) this.lines.push(`b ${end}`);
      else if (callee === undefined) this.lines.push(...rewrite(line, labels));
    }
    if (this.lines.at(-1) === `b ${end}`) this.lines.pop();
    if (this.lines.includes(`b ${end}`)) this.lines.push(`${end}:`);
  }

  private newLabel(bytes: readonly number[] = []): string {
    const label = `L${this.labels++}`;
    if (bytes.length > 0) this.constants.set(label, bytes);
    return label;
  }

  private call(name: string, unit: Unit, depth: number): void {
    const helper = helperCode(name, this.path);
    if (helper !== undefined) {
      this.include(helper, unit, depth);
      return;
    }
    const callee = unit.functions.has(name) ? { name, unit } : this.library(name);
    if (callee === undefined) {
      refuse(`the compiled code calls ${name}${name.startsWith("__atomic_") ? " in libatomic" : ""}`);
    }
    this.enter(callee, depth);
  }
}

function rewrite(line: string, labels: ReadonlyMap<string, string>): string[] {
  if (PROTECTION.test(line)) return [];
  const mark = markOn(line);
  if (mark !== undefined) return [`mov ${outputRegister(mark.index)}, ${mark.register}`];
  // A constant's address is built from its page and its low bits. Here the first step gives all of it.
  const whole = line.replace(/^adrp /, "adr ").replace(LOW_BITS, "#0");
  return [whole.replace(LOCAL_LABEL, (label) => labels.get(label) ?? label)];
}
