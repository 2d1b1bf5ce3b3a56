// Scalar floating point, which programs use and litmus tests do not. It has no encodings, so the instruction table lacks it.
import { bitsOfFloat } from "../../executor/floating.js";
import type { ConditionCode } from "../../litmus/isa/instruction.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { isVector, type Register, type RegisterView, registerNamed } from "../../litmus/isa/register.js";

export interface FloatingInstruction {
  readonly kind: "floating";
  /** In lower case. FCMPE is `fcmp`, since no exception is taken. */
  readonly mnemonic: string;
  /** Absent from a comparison. */
  readonly target?: RegisterView;
  /** An immediate is given by its bits. */
  readonly sources: readonly (RegisterView | bigint)[];
  readonly condition?: ConditionCode;
}

/** By mnemonic, its operands: `f` and `g` are singles or doubles, `f` all of one width; `r` is any register of 32 or 64 bits. */
const FORMS: readonly (readonly [mnemonic: RegExp, operands: RegExp])[] = [
  [/^f(?:add|sub|mul|div)$/, /^fff$/],
  [/^fn?m(?:add|sub)$/, /^ffff$/],
  [/^f(?:neg|abs|sqrt)$/, /^ff$/],
  [/^fmov$/, /^f#$/],
  [/^fcmpe?$/, /^f[f#]$/],
  [/^fcsel$/, /^fffc$/],
  [/^fcvt$/, /^fg$/],
  [/^[su]cvtf$/, /^f[fr]$/],
  [/^fcvt[zpm][su]$/, /^[fr]f$/],
];

const IMMEDIATE = /^#?-?\d+(?:\.\d*)?(?:e[+-]?\d+)?$/;

/** Nothing, for any other instruction or form. */
export function floatingInstruction(text: string): FloatingInstruction | undefined {
  if (!/^(?:f|[su]cvtf)/i.test(text)) return undefined;
  const [mnemonic, ...words] = text.toLowerCase().split(/[\s,]+/);
  const views = words.map((word) => (/^(?:[sdwx]\d+|[wx]zr)$/.test(word) ? registerNamed(word) : undefined));
  const width = views.find((view) => view && isVector(view.register))?.width;
  const letters = views.map((view, i) => {
    if (!view) return IMMEDIATE.test(words[i]) ? "#" : /^[a-z]{2}$/.test(words[i]) ? "c" : "?";
    return !isVector(view.register) ? "r" : view.width === width ? "f" : "g";
  });
  if (!FORMS.some(([name, form]) => name.test(mnemonic) && form.test(letters.join("")))) return undefined;
  const operands = views.flatMap((view, i) =>
    letters[i] === "#" ? bitsOfFloat(Number(words[i].replace("#", "")), width ?? 64) : (view ?? []),
  );
  if (mnemonic.startsWith("fcmp")) return { kind: "floating", mnemonic: "fcmp", sources: operands };
  const select = mnemonic === "fcsel" ? parseInstruction(`csel x0, x0, x0, ${words[3]}`) : undefined;
  const condition = select?.kind === "select" ? select.condition : undefined;
  return { kind: "floating", mnemonic, target: views[0], sources: operands.slice(1), condition };
}

export function sourceRegisters({ sources }: FloatingInstruction): Register[] {
  return sources.flatMap((source) => (typeof source === "bigint" ? [] : source.register));
}
