import type { CodeCell } from "../columns.js";
import { helperCode } from "../outline-atomics.js";
import { labelAt, type PastedCore, rewrite, splitDestination } from "./context.js";

const ADDRESS = /^(?:0x)?[\da-f]+$/i;
/** As one word, or as its four bytes. */
const MACHINE_WORD = /^(?:[\da-f]{8}|(?:[\da-f]{2} ){3}[\da-f]{2})\s+(?=[a-z.])/i;
const TARGET = /^(?:0x)?([\da-f]+)(?:\s*<([^>]*)>)?$/i;
const RELOCATION = /^R_AARCH64_(\w+)\s+(\S+)$/;

/** A line of a disassembly. */
interface Dumped {
  readonly address?: bigint;
  cell: CodeCell;
  /** Whether a relocation has put a name into it. */
  relocated?: boolean;
}

/** Turns the output of objdump or gdb into assembly. Other code is left as it is. */
export function withoutAddresses(cells: readonly CodeCell[], core: PastedCore): readonly CodeCell[] {
  if (!isDump(cells)) return cells;
  const lines = linesOf(cells, core);
  const addresses = new Set(lines.map(({ address }) => address));
  const names = new Set(lines.flatMap(({ cell }) => (cell.isLabel ? cell.text : [])));
  const labels = new Map<bigint | undefined, string>();
  const resolved = lines.map(({ cell, relocated }): CodeCell => {
    if (cell.isLabel || relocated) return cell;
    if (/^adrp\s.*,\s*(?:0x|\d|.*<)/i.test(cell.text)) {
      const advice = "write the location's name here and after :lo12:, or paste objdump -dr of the object file";
      core.scanner.fail(`this ADRP gives a page, and not a location: ${advice}`, cell.position);
    }
    const { head, destination = "" } = splitDestination(cell.text) ?? {};
    const [, digits, symbol] = TARGET.exec(destination) ?? [];
    if (digits === undefined || (symbol === undefined && !/^0x/i.test(destination))) return cell;
    const address = BigInt(`0x${digits}`);
    const callee = symbol?.replace(/@plt$/, "");
    // Before linking, a call shows the address 0 whatever it calls.
    const isOutside = callee !== undefined && !callee.includes("+") && isForeign(callee, head as string, names, core);
    if (isOutside || (callee !== undefined && !callee.includes("+") && !addresses.has(address)))
      return rewrite(cell, head + callee);
    if (!addresses.has(address))
      core.scanner.fail(`P${core.index} has no code at the address ${digits}`, cell.position);
    if (!labels.has(address)) labels.set(address, core.freshLabel(address.toString(16)));
    return rewrite(cell, `${head}${labels.get(address)}`);
  });
  return resolved.flatMap((cell, i) => {
    const label = labels.get(lines[i].address);
    return label === undefined ? [cell] : [labelAt(cell, label), cell];
  });
}

function isForeign(callee: string, head: string, names: ReadonlySet<string>, core: PastedCore): boolean {
  if (helperCode(callee, core.setting.helperPath) !== undefined) return true;
  if (callee === `P${core.index}`) return false;
  return /^bl\s/i.test(head) || names.size > 0;
}

function isDump(cells: readonly CodeCell[]): boolean {
  if (cells.some(({ isLabel, text }) => !isLabel && (MACHINE_WORD.test(text) || text.endsWith(">")))) return true;
  const addresses = cells.flatMap((cell, i) => (cell.isLabel ? [] : [addressBefore(cells, i)]));
  const [first] = addresses;
  return first !== undefined && addresses.length > 1 && addresses.every((each, i) => each === first + BigInt(4 * i));
}

function addressBefore(cells: readonly CodeCell[], index: number): bigint | undefined {
  const label = cells[index - 1];
  const isAddress = label?.isLabel && ADDRESS.test(label.text) && label.position.line === cells[index].position.line;
  return isAddress && !cells[index].isLabel ? BigInt(`0x${label.text.replace(/^0x/i, "")}`) : undefined;
}

function linesOf(cells: readonly CodeCell[], core: PastedCore): Dumped[] {
  const lines: Dumped[] = [];
  for (const [i, cell] of cells.entries()) {
    if (i + 1 < cells.length && addressBefore(cells, i + 1) !== undefined) continue;
    const [, type, symbol] = RELOCATION.exec(cell.text) ?? [];
    const last = lines.at(-1);
    if (type !== undefined && last !== undefined) {
      const text = relocated(last.cell.text, type, symbol.replace(/\+0x0+$/, ""));
      if (text === undefined)
        core.scanner.fail(`the relocation ${type} is not supported`, cell.position, "unsupported");
      last.cell = rewrite(last.cell, text as string);
      last.relocated = true;
      continue;
    }
    const skipped = MACHINE_WORD.exec(cell.text)?.[0].length ?? 0;
    const position = { line: cell.position.line, column: cell.position.column + skipped };
    lines.push({ address: addressBefore(cells, i), cell: { ...cell, text: cell.text.slice(skipped), position } });
  }
  return lines;
}

/** The instruction as the compiler wrote it. */
function relocated(text: string, type: string, symbol: string): string | undefined {
  const firstOperands = text.replace(/,[^,]*$/, ",");
  const indexed = (modifier: string): string => text.replace(/(?:,\s*#0\w*)?\]$/, () => `,:${modifier}:${symbol}]`);
  if (/^(?:CALL|JUMP)26$/.test(type)) return `${text.split(/\s/)[0]} ${symbol}`;
  if (/^ADR_PREL_(?:PG_HI21|LO21)$/.test(type)) return firstOperands + symbol;
  if (type === "ADR_GOT_PAGE") return `${firstOperands}:got:${symbol}`;
  if (type === "ADD_ABS_LO12_NC") return `${firstOperands}:lo12:${symbol}`;
  if (type === "LD64_GOT_LO12_NC") return indexed("got_lo12");
  return /^LDST\d+_ABS_LO12_NC$/.test(type) ? indexed("lo12") : undefined;
}
