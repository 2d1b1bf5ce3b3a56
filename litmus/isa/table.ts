import type { Form, InstructionFamily } from "./form.js";
import type { Instruction } from "./instruction.js";
import { ARITHMETIC } from "./table/arithmetic.js";
import { ATOMICS } from "./table/atomics.js";
import { BARRIERS } from "./table/barriers.js";
import { BITS } from "./table/bits.js";
import { CONTROL } from "./table/control.js";
import { EXCLUSIVES } from "./table/exclusives.js";
import { LANES } from "./table/lanes.js";
import { PAIRS } from "./table/pairs.js";
import { SINGLE_ACCESSES } from "./table/single.js";
import { STRUCTURES } from "./table/structures.js";
import { MEMORY_TAGS } from "./table/tags.js";
import { VECTORS } from "./table/vectors.js";

/** Families under one of the manual's headings. Their forms are made when first looked for, to keep start-up short. */
class Group {
  readonly heading: string;
  readonly families: readonly InstructionFamily[];
  private index: Map<string | undefined, Form[]> | undefined;

  constructor(heading: string, families: readonly InstructionFamily[]) {
    this.heading = heading;
    this.families = families;
  }

  /** `key` is a mnemonic, which is in upper case, or a kind of instruction, which is in lower. */
  formsFor(key: string): readonly Form[] {
    if (this.index === undefined) {
      this.index = new Map();
      for (const form of this.families.flatMap((family) => family.forms())) {
        append(this.index, form.mnemonic, form);
        append(this.index, form.fixed.kind, form);
      }
    }
    return this.index.get(key) ?? [];
  }
}

function append<Key>(lists: Map<Key, Form[]>, key: Key, form: Form): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [form]);
  else list.push(form);
}

/** Every instruction that we read, the commonest first. */
export const TABLE: readonly Group[] = [
  new Group("Loads and stores", SINGLE_ACCESSES),
  new Group("Barriers and hints", BARRIERS),
  new Group("Arithmetic", ARITHMETIC),
  new Group("Conditions and branches", CONTROL),
  new Group("Exclusives", EXCLUSIVES),
  new Group("Atomics", ATOMICS),
  new Group("Pairs", PAIRS),
  new Group("Shifts and bit fields", BITS),
  new Group("Vector structures", STRUCTURES),
  new Group("Vector moves and arithmetic", VECTORS),
  new Group("Vectorised loops", LANES),
  new Group("Memory tags", MEMORY_TAGS),
];

function* formsFor(key: string): Generator<Form> {
  for (const group of TABLE) yield* group.formsFor(key);
}

export function formsNamed(mnemonic: string): Generator<Form> {
  return formsFor(mnemonic.toUpperCase());
}

export function formsOfKind(kind: Instruction["kind"]): Generator<Form> {
  return formsFor(kind);
}

export function allFamilies(): InstructionFamily[] {
  return TABLE.flatMap(({ families }) => families);
}

let everyForm: readonly Form[] | undefined;

export function allForms(): readonly Form[] {
  everyForm ??= allFamilies().flatMap((family) => family.forms());
  return everyForm;
}

export function mnemonics(): Set<string> {
  return new Set(allForms().map(({ mnemonic }) => mnemonic));
}
