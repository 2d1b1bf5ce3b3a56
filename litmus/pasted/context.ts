import type { CodeCell } from "../columns.js";
import type { Position } from "../diagnostic.js";
import type { InitialEntry } from "../initial.js";
import type { HelperPath } from "../outline-atomics.js";
import type { Scanner } from "../scanner.js";
import { freeRegisters } from "../symbolic.js";

/** What is known of a test when its code is read. */
export interface PasteContext {
  readonly entries: readonly InitialEntry[];
  readonly helperPath: HelperPath;
  /** `Variant=telechat`: every RET ends its core. */
  readonly returnsExit: boolean;
}

/** An entry that the initial state needs for the sake of the instruction at `position`. */
export interface Addition {
  readonly text: string;
  readonly position: Position;
}

/** One core, while its pasted code is turned into what herd7 reads. */
export class PastedCore {
  readonly additions: Addition[] = [];
  private readonly holders = new Map<string, string>();
  private readonly taken = new Set<string>();
  private free: number[] | undefined;
  private words: Map<string, number> | undefined;

  constructor(
    readonly scanner: Scanner,
    readonly setting: PasteContext,
    readonly index: number,
    private readonly typed: readonly CodeCell[],
  ) {}

  /** How many times the test has this word, outside comments. */
  mentions(word: string): number {
    if (this.words === undefined) {
      this.words = new Map();
      for (const [found] of this.scanner.text.matchAll(/[\w.$]+/g))
        this.words.set(found, (this.words.get(found) ?? 0) + 1);
    }
    return this.words.get(word) ?? 0;
  }

  /** `wanted`, or the like, so that it is no name that the test has. */
  freshName(wanted: string): string {
    let name = wanted;
    for (let n = this.taken.size + 1; this.taken.has(name) || this.mentions(name) > 0; n++) name = `${wanted}_${n}`;
    this.taken.add(name);
    return name;
  }

  freshLabel(hint: string): string {
    return this.freshName(`L${this.index}_${hint}`);
  }

  /** An X register that the code does not use, and that starts with this value or address. */
  registerHolding(value: string, position: Position): string {
    const known = this.holders.get(value);
    if (known !== undefined) return known;
    this.free ??= freeRegisters(this.scanner, this.typed, this.index).filter((n) => !HELPERS_SCRATCH.includes(n));
    const number = this.free.shift() ?? this.scanner.fail(`P${this.index} has no register left for ${value}`, position);
    this.holders.set(value, `X${number}`);
    this.additions.push({ text: `${this.index}:X${number}=${value}`, position });
    return `X${number}`;
  }

  /** Whether the initial state gives this register a value. */
  sets(register: string): boolean {
    return this.setting.entries.some(
      ({ place, value }) =>
        place.kind === "register" && place.core === this.index && place.name === register && value !== undefined,
    );
  }
}

/** An outline-atomics helper uses these without the code naming them. */
const HELPERS_SCRATCH = [0, 1, 2, 3, 4, 13, 14, 15, 16, 17];

export function rewrite({ position }: CodeCell, text: string): CodeCell {
  return { isLabel: false, text, position, rewritten: true };
}

export function labelAt({ position }: CodeCell, text: string): CodeCell {
  return { isLabel: true, text, position, rewritten: true };
}

/** The label, if any, that ends a branch or an ADR, and the text before it. */
export function splitDestination(text: string): { readonly head: string; readonly destination: string } | undefined {
  const head =
    /^(?:(?:B|BL|BC?\.?(?:EQ|NE|CS|HS|CC|LO|MI|PL|V[SC]|HI|LS|[GL][ET]|AL|NV))\s+|(?:[CT]BN?Z|ADR)\s[^<]*,\s*)/i;
  const found = head.exec(text)?.[0];
  return found === undefined ? undefined : { head: found, destination: text.slice(found.length) };
}
