import { plainError } from "../diagnostic.js";
import { FEATURE_FACTS } from "./features.js";
import type { Form, Slot } from "./form.js";
import { whyUnknown } from "./parse.js";
import { readPattern } from "./pattern.js";
import { allFamilies, TABLE } from "./table.js";
import { unpredictableCases } from "./unpredictable.js";
import { whyUnsupported } from "./unsupported.js";
import { effectInWords, orderingInWords } from "./words.js";

/** Every family's name, under its heading. */
export function listInstructions(): string {
  const groups = TABLE.map(({ heading, families }) => [heading, ...indented(families.map(({ name }) => name))]);
  return paragraphs(groups);
}

/** What a mnemonic does, how it orders, and each of its forms with its feature and its encoding. */
export function describeInstruction(name: string): string {
  const mnemonic = name.toUpperCase();
  const blocks = allFamilies().flatMap((family) => {
    const forms = family.forms().filter((form) => form.mnemonic === mnemonic);
    return forms.length === 0 ? [] : describeForms(`${mnemonic}: ${family.summary}`, forms);
  });
  if (blocks.length > 0) return paragraphs(blocks);
  const unsupported = whyUnsupported(mnemonic, mnemonic);
  throw unsupported === undefined ? plainError(whyUnknown(name)) : plainError(unsupported, "unsupported");
}

function describeForms(title: string, forms: readonly Form[]): string[][] {
  const ordering = distinct(forms.flatMap(({ fixed }) => orderingInWords(fixed)));
  const effect = distinct(forms.flatMap(({ fixed }) => effectInWords(fixed)));
  const unpredictable = distinct(forms.flatMap(unpredictableCases));
  const meanings = new Map<string, Set<string>>();
  for (const form of forms) {
    for (const slot of form.slots) {
      meanings.set(slot.syntax, (meanings.get(slot.syntax) ?? new Set<string>()).add(meaningOf(slot, form)));
    }
  }
  const isShared = ({ syntax }: Slot): boolean => meanings.get(syntax)?.size === 1;
  const shared = distinct(forms.flatMap((form) => operandLines(form, isShared)));
  const details = forms.map((form) => [
    syntaxOf(form),
    ...indented([featureLine(form), ...operandLines(form, (slot) => !isShared(slot)), ...diagram(form)]),
  ]);
  return [
    [title, ...effect],
    section("Ordering", ordering),
    ...details,
    section("Operands", shared),
    section("CONSTRAINED UNPREDICTABLE, and so refused", unpredictable),
  ];
}

function syntaxOf({ mnemonic, slots }: Form): string {
  return `${mnemonic} ${slots.map(({ syntax }) => syntax).join(",")}`.trimEnd();
}

function featureLine({ feature }: Form): string {
  return `feature: ${feature === undefined ? "none beyond Armv8.0-A" : `${FEATURE_FACTS[feature].title} (${feature})`}`;
}

/** What the syntax does not already say. */
function meaningOf(slot: Slot, { fixed }: Form): string {
  const allowed = slot.allowed(fixed);
  return allowed.startsWith(slot.syntax) ? allowed.slice(slot.syntax.length).replace(/^ with /, "") : allowed;
}

function operandLines(form: Form, isWanted: (slot: Slot) => boolean): string[] {
  return form.slots
    .filter((slot) => isWanted(slot) && meaningOf(slot, form) !== "")
    .map((slot) => `${slot.syntax}: ${meaningOf(slot, form)}`);
}

/** Bit numbers over the fields that they hold. */
function diagram({ pattern }: Form): string[] {
  if (pattern === undefined) return [];
  const columns = readPattern(pattern).fields.map(({ name, low, length, fixed }) => [
    length === 1 ? `${low}` : `${low + length - 1}:${low}`,
    [name, fixed].filter((part) => part !== undefined).join("="),
  ]);
  const row = (i: number): string =>
    columns.map((column) => column[i].padEnd(Math.max(column[0].length, column[1].length))).join("  ");
  return [`bits:     ${row(0)}`.trimEnd(), `encoding: ${row(1)}`.trimEnd()];
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : [heading, ...indented(lines)];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function distinct(lines: readonly string[]): string[] {
  return [...new Set(lines)];
}

function paragraphs(blocks: readonly (readonly string[])[]): string {
  const texts = blocks.filter((block) => block.length > 0).map((block) => `${block.join("\n")}\n`);
  return texts.join("\n");
}
