import type { WrittenInstruction } from "../object.js";
import { type AssemblerExpression, parseExpression } from "./expression.js";

/** Everything up to the last operand, of an instruction whose last operand is a label. */
const BEFORE_LABEL =
  /^(?:(?:bl?|bc?\.?(?:eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|nv)) |(?:cbn?z|adrp?) \w+ ?, ?|tbn?z \w+ ?,[^,]+, ?|(?:ldr|ldrsw|prfm) \w+ ?, ?(?=[^ [=]))/i;
const ELF_MODIFIER = /(?:# ?)?:(\w+):([^,\]]+)/;
const APPLE_MODIFIER = /#?(\(?(?:[\w.$\u0080-\uffff]+|"[^"]*"))@(\w+)([^,\]]*)/;

const APPLE_MODIFIERS: ReadonlyMap<string, string | undefined> = new Map([
  ["PAGE", undefined],
  ["PAGEOFF", "lo12"],
  ["GOTPAGE", "got"],
  ["GOTPAGEOFF", "got_lo12"],
  ["TLVPPAGE", "got"],
  ["TLVPPAGEOFF", "got_lo12"],
]);

/** Finds the operand that names a symbol. Whether the rest is an instruction is left to whoever runs it. */
export function readInstruction(
  command: string,
  nameOf: (word: string) => string,
): Pick<WrittenInstruction, "written" | "text" | "reference"> {
  const written = command.replace(/\s+/g, " ");
  const text = withArmVectors(written);
  const around = ({ index, 0: whole }: RegExpExecArray, modifier: string | undefined, value: AssemblerExpression) => ({
    written,
    text: text.slice(0, index),
    reference: { modifier, value, rest: text.slice(index + whole.length) },
  });
  const elf = ELF_MODIFIER.exec(text);
  if (elf) return around(elf, elf[1].toLowerCase(), parseExpression(elf[2], nameOf));
  const apple = text.includes("@") ? APPLE_MODIFIER.exec(text) : null;
  if (apple) {
    const name = apple[2].toUpperCase();
    const modifier = APPLE_MODIFIERS.has(name) ? APPLE_MODIFIERS.get(name) : name;
    return around(apple, modifier, parseExpression(apple[1] + apple[3], nameOf));
  }
  const [before] = BEFORE_LABEL.exec(text) ?? [];
  if (before === undefined) return { written, text };
  const destination = text.slice(before.length).replace(/^#/, ".+");
  return { written, text: before, reference: { value: parseExpression(destination, nameOf), rest: "" } };
}

/** Branch targets and signed return addresses, and the hints that spell them, do nothing that a right program can see. */
export function isBranchProtection(text: string): boolean {
  return /^(?:bti\b|(?:pac|aut)i[ab]sp$|hint #?(?:25|27|29|31|32|34|36|38)$)/i.test(text);
}

const APPLE_VECTORS = /^(\w+)\.(\d*)([bhsd]) (.*)/;
const HALVES: Readonly<Record<string, string>> = { h: "b", s: "h", d: "s" };
const DOUBLES: Readonly<Record<string, string>> = { b: "8h", h: "4s", s: "2d" };

/** Apple writes `add.4s v0, v1, v2` for `add v0.4s, v1.4s, v2.4s`, and names only the first operand's arrangement. */
function withArmVectors(text: string): string {
  const [, mnemonic, lanes, size, operands] = APPLE_VECTORS.exec(text) ?? [];
  if (mnemonic === undefined) return text;
  let index = 0;
  const last = operands.split(",").length - 1;
  const spelt = operands.replace(/\bv\d+\b(?!\.)(?=(\[)?)/g, (register, lane?: string) =>
    lane ? `${register}.${size}` : `${register}.${arrangementOf(mnemonic, index++, last, lanes, size)}`,
  );
  return `${mnemonic} ${spelt}`;
}

/** The sources of an instruction that widens or narrows have another arrangement than its target. */
function arrangementOf(mnemonic: string, operand: number, last: number, lanes: string, size: string): string {
  const isNarrow =
    /^[su](?:shll|xtl|addl|subl|mull|mlal)2?$/.test(mnemonic) || (operand > 1 && /^[su](?:add|sub)w2?$/.test(mnemonic));
  if (operand > 0 && isNarrow) return `${Number(lanes) * (mnemonic.endsWith("2") ? 2 : 1)}${HALVES[size]}`;
  if (operand > 0 && /^[su]ad[da]lp$/.test(mnemonic)) return `${2 * Number(lanes)}${HALVES[size]}`;
  if (mnemonic === "tbl" && operand > 0) return operand === last ? lanes + size : "16b";
  return operand > 0 && /^(?:xtn|shrn)2?$/.test(mnemonic) ? DOUBLES[size] : lanes + size;
}
