import type { Position } from "./diagnostic.js";
import type { InitialEntry } from "./initial.js";
import type { Scanner } from "./scanner.js";
import { ANY_CORE } from "./terms.js";
import type { Place } from "./test.js";

const SYMBOL = /([XxWw]?)(%[A-Za-z_]\w*)/g;
const NUMBERED = /\b[XW](\d+)\b/gi;
const NUMBERED_PLACE = /(?<!\d)(\d+)[ \t]*:\s*[XW](\d+)\b/gi;
/** X29 and X30 are left alone, since FP, LR, BL and RET use them without a number. */
const HIGHEST_FREE = 28;

/** The numbers of the registers that neither the core's code nor the rest of the test names, the highest first. */
export function freeRegisters(scanner: Scanner, cells: readonly { text: string }[], core: number): number[] {
  const taken = new Set(cells.flatMap(({ text }) => Array.from(text.matchAll(NUMBERED), (found) => Number(found[1]))));
  for (const [, owner, number] of scanner.text.matchAll(NUMBERED_PLACE))
    if (Number(owner) === core) taken.add(Number(number));
  return Array.from({ length: HIGHEST_FREE + 1 }, (_, i) => HIGHEST_FREE - i).filter((number) => !taken.has(number));
}

/** Gives each symbolic register of a core, such as `%x0`, a register that the core does not otherwise use. */
export class SymbolicRegisters {
  private readonly numbers: readonly Map<string, number>[];

  constructor(numbers: readonly Map<string, number>[]) {
    this.numbers = numbers;
  }

  /** `columns` holds each core's instructions. */
  static allocate(
    scanner: Scanner,
    columns: readonly (readonly { text: string; position: Position }[])[],
  ): SymbolicRegisters {
    const numbers = columns.map((cells, core) => {
      const allocated = new Map<string, number>();
      let free: number[] | undefined;
      for (const { text, position } of cells) {
        for (const [, , symbol] of text.matchAll(SYMBOL)) {
          if (allocated.has(symbol)) continue;
          free ??= freeRegisters(scanner, cells, core);
          allocated.set(symbol, free.shift() ?? scanner.fail(`P${core} has no register left for ${symbol}`, position));
        }
      }
      return allocated;
    });
    return new SymbolicRegisters(numbers);
  }

  substitute(core: number, instruction: string): string {
    if (!this.numbers[core]?.size) return instruction;
    return instruction.replace(
      SYMBOL,
      (_, width: string, symbol: string) => `${width || "X"}${this.numbers[core].get(symbol)}`,
    );
  }

  /** Repeats the entry of a symbolic register for each core that uses it. */
  expand(entries: readonly InitialEntry[]): readonly InitialEntry[] {
    if (this === NO_SYMBOLS) return entries;
    return entries.flatMap((entry) => this.registersFor(entry.place).map((place) => ({ ...entry, place })));
  }

  resolve(place: Place, scanner: Scanner, where: Position): Place {
    const registers = this.registersFor(place);
    if (registers.length === 0) scanner.fail(`no instruction there uses ${place.name}`, where);
    if (registers.length > 1) scanner.fail(`several cores use ${place.name}: say which, as in 0:${place.name}`, where);
    return registers[0];
  }

  private registersFor(place: Place): Place[] {
    if (place.kind !== "register" || place.name[0] !== "%") return [place];
    return this.numbers.flatMap((allocated, core): Place[] => {
      const number = place.core === ANY_CORE || place.core === core ? allocated.get(place.name) : undefined;
      return number === undefined ? [] : [{ kind: "register", core, name: `X${number}` }];
    });
  }
}

export const NO_SYMBOLS = new SymbolicRegisters([]);
