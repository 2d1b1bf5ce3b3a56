import type { Family, Fields, Form } from "./form.js";
import type { Instruction } from "./instruction.js";
import { ARITHMETIC } from "./table/arithmetic.js";
import { ATOMICS } from "./table/atomics.js";
import { BARRIERS } from "./table/barriers.js";
import { BITS } from "./table/bits.js";
import { CONTROL } from "./table/control.js";
import { EXCLUSIVES } from "./table/exclusives.js";
import { PAIRS } from "./table/pairs.js";
import { SINGLE_ACCESSES } from "./table/single.js";
import { STRUCTURES } from "./table/structures.js";
import { VECTORS } from "./table/vectors.js";

/** Every instruction that we read, under the manual's headings. */
export const TABLE: Readonly<Record<string, readonly Family[]>> = {
  "Loads and stores": SINGLE_ACCESSES,
  Pairs: PAIRS,
  Exclusives: EXCLUSIVES,
  Atomics: ATOMICS,
  "Vector structures": STRUCTURES,
  "Barriers and hints": BARRIERS,
  Arithmetic: ARITHMETIC,
  "Shifts and bit fields": BITS,
  "Conditions and branches": CONTROL,
  "Vector moves and arithmetic": VECTORS,
};

interface Index {
  readonly byFamily: Map<Family, Form[]>;
  readonly byMnemonic: Map<string, Form[]>;
  readonly byKind: Map<Fields["kind"], Form[]>;
}

let built: Index | undefined;

function append<Key>(lists: Map<Key, Form[]>, key: Key, form: Form): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [form]);
  else list.push(form);
}

function index(): Index {
  if (built !== undefined) return built;
  built = { byFamily: new Map(), byMnemonic: new Map(), byKind: new Map() };
  for (const family of Object.values(TABLE).flat()) {
    const forms = family.forms();
    built.byFamily.set(family, forms);
    for (const form of forms) {
      append(built.byMnemonic, form.mnemonic, form);
      append(built.byKind, form.fixed.kind, form);
    }
  }
  return built;
}

export function formsByFamily(): ReadonlyMap<Family, readonly Form[]> {
  return index().byFamily;
}

/** `mnemonic` is in upper case. */
export function formsNamed(mnemonic: string): readonly Form[] {
  return index().byMnemonic.get(mnemonic) ?? [];
}

export function formsOfKind(kind: Instruction["kind"]): readonly Form[] {
  return index().byKind.get(kind) ?? [];
}

export function mnemonics(): Iterable<string> {
  return index().byMnemonic.keys();
}
