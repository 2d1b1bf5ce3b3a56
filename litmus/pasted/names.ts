import type { CodeCell } from "../columns.js";
import { numberIn } from "../isa/operands.js";
import { registerNamed } from "../isa/register.js";
import { printAddress } from "../print.js";
import { didYouMean } from "../suggestion.js";
import { fits } from "../types.js";
import { type PastedCore, rewrite } from "./context.js";

const NAME = String.raw`(?<name>[A-Za-z_.$][\w.$]*)(?:\s*(?<offset>[-+]\s*\w+))?`;
const TARGET = String.raw`\s+(?<target>[\w%]+)\s*,\s*`;
const PAGE = new RegExp(`^ADRP${TARGET}(?::got:|:pg_hi21:)?${NAME}$`, "i");
const ADDRESS = new RegExp(`^(?:ADR${TARGET}|LDR\\s+(?<loaded>[\\w%]+)\\s*,\\s*=\\s*)${NAME}$`, "i");
const CONSTANT = new RegExp(`^LDR${TARGET}=(?<value>.*)$`, "i");
const LITERAL_LOAD = new RegExp(`^(?<mnemonic>LDR(?:SW)?)${TARGET}${NAME}$`, "i");
const LOW_BITS = new RegExp(String.raw`(?<base>[\w%]+)\s*,\s*#?:(?<modifier>(?:got_)?lo12):${NAME}`, "i");
const FIRST_OPERAND = /^\S+\s+([\w%]+)/;
/** Mach-O's spelling, in which `_x@PAGEOFF` is `:lo12:x`. */
const MACH_O = /\b_?([\w.$]+)@(GOT)?PAGE(OFF)?\b/;

/**
 * Lets code reach a location by name. Its address waits in a register that the code does not use. ADRP gives all of
 * it, so that `:lo12:` has only the offset from the name left to add.
 */
export function withoutNames(cells: readonly CodeCell[], core: PastedCore, labels: ReadonlySet<string>): CodeCell[] {
  const names = new Names(core, labels, cells);
  return cells.map((cell) => names.resolve(cell));
}

class Names {
  /** The locations whose pages some ADRP takes. */
  private readonly paged: ReadonlySet<string | undefined>;
  /** Whose page each register is known to hold here. */
  private readonly pages = new Map<string | undefined, string>();

  constructor(
    private readonly core: PastedCore,
    private readonly labels: ReadonlySet<string>,
    cells: readonly CodeCell[],
  ) {
    this.paged = new Set(cells.map(({ text }) => PAGE.exec(inElf(text))?.groups?.name));
  }

  resolve(cell: CodeCell): CodeCell {
    if (cell.isLabel) {
      this.pages.clear();
      return cell;
    }
    const text = inElf(cell.text);
    const page = PAGE.exec(text)?.groups;
    const plain = page ? `MOV ${page.target},${this.holderOf(page.name, 0n, cell)}` : this.plainly(text, cell);
    if (page) this.pages.set(registerIn(page.target), page.name);
    else this.pages.delete(registerIn(FIRST_OPERAND.exec(text)?.[1]));
    if (/^LD\w*P\b/i.test(text)) this.pages.clear();
    return plain === undefined ? cell : { ...rewrite(cell, plain), typed: cell.rewritten ? undefined : cell.text };
  }

  private plainly(text: string, cell: CodeCell): string | undefined {
    const low = LOW_BITS.exec(text)?.groups;
    if (low) return this.withLowBits(text, low, cell);
    const named = (ADDRESS.exec(text) ?? LITERAL_LOAD.exec(text))?.groups;
    if (named === undefined) return this.constant(text, cell);
    const { mnemonic, target, loaded, name, offset } = named;
    if (loaded !== undefined && this.labels.has(name) && offset === undefined) return `ADR ${loaded},${name}`;
    if (this.labels.has(name) || name === "." || registerNamed(name) !== undefined) return undefined;
    if (loaded === undefined && this.core.mentions(name) === 1) {
      const hint = didYouMean(name, this.labels) || "; a location is declared in the initial state";
      this.core.scanner.fail(
        `P${this.core.index} has no label ${name}, and the test no such location${hint}`,
        cell.position,
      );
    }
    const holder = this.holderOf(name, this.offsetIn(offset, cell), cell);
    return mnemonic === undefined ? move(target ?? loaded, holder) : `${mnemonic} ${target},[${holder}]`;
  }

  private withLowBits(text: string, { base, modifier, name, offset }: Record<string, string>, cell: CodeCell): string {
    const page = this.pages.get(registerIn(base)) ?? name;
    if (page !== name || !this.paged.has(name)) {
      const cause = page === name ? `no ADRP takes the page of ${name}` : `${base} holds the page of ${page}`;
      this.core.scanner.fail(`these are the low bits of ${name}, but ${cause}`, cell.position);
    }
    if (modifier.toLowerCase() === "got_lo12") return `MOV ${FIRST_OPERAND.exec(text)?.[1]},${base}`;
    return text.replace(LOW_BITS, () => `${base},#${this.offsetIn(offset, cell)}`);
  }

  private constant(text: string, cell: CodeCell): string | undefined {
    const { target, value } = CONSTANT.exec(text)?.groups ?? {};
    if (target === undefined) return undefined;
    const number = numberIn(value.trim());
    const width = registerNamed(target)?.width ?? 64;
    if (number === undefined || !fits(number, Math.min(width, 64)))
      this.core.scanner.fail(`expected a location, or a number that ${target} can hold, after "="`, cell.position);
    return move(target, this.core.registerHolding(`0x${BigInt.asUintN(64, number).toString(16)}`, cell.position));
  }

  private offsetIn(written: string | undefined, { position }: CodeCell): bigint {
    return numberIn(written ?? "0") ?? this.core.scanner.fail("expected a number after the name", position);
  }

  private holderOf(name: string, offset: bigint, { position }: CodeCell): string {
    if (!/^[A-Za-z_][\w.]*$/.test(name) || this.labels.has(name)) {
      const isAnchor = /^\.(?:LANCHOR|L_MergedGlobals|bss|data)/.test(name);
      const advice = "; compile with -fno-section-anchors -fdata-sections, or clang's -mno-global-merge";
      this.core.scanner.fail(`${name} is not the name of a location${isAnchor ? advice : ""}`, position);
    }
    return this.core.registerHolding(printAddress(name, Number(offset)), position);
  }
}

function inElf(text: string): string {
  return text.replace(MACH_O, (_, name: string, got?: string, low?: string) =>
    low === undefined ? name : `:${got === undefined ? "" : "got_"}lo12:${name}`,
  );
}

function registerIn(operand = ""): string | undefined {
  return registerNamed(operand)?.register;
}

function move(target: string, holder: string): string {
  const source = registerNamed(target)?.width === 32 ? `W${holder.slice(1)}` : holder;
  return `${/^[SD]\d/i.test(target) ? "FMOV" : "MOV"} ${target},${source}`;
}
