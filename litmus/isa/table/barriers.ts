import { binary, type Fields, type Form, form, type InstructionFamily, type Slot } from "../form.js";
import { immediateOffset, indexedOffset } from "../slots/addresses.js";
import { bareText } from "../slots/registers.js";
import { keyword, numberBetween } from "../slots/values.js";

const DOMAINS = [
  ["system", "", "11"],
  ["inner", "ISH", "10"],
  ["outer", "OSH", "00"],
  ["none", "NSH", "01"],
] as const;

const ACCESSES = [
  ["all", "", "11"],
  ["loads", "LD", "01"],
  ["stores", "ST", "10"],
] as const;

function barrierPattern(option: string, op2: string): string {
  return `11010101000000110011 CRm=${option} op2=${op2} 11111`;
}

function dataBarriers(type: "dmb" | "dsb", op2: string): Form[] {
  return DOMAINS.flatMap(([domain, prefix, high]) =>
    ACCESSES.map(([accesses, suffix, low]) => {
      const fields = { kind: "barrier", type, domain, accesses } as const;
      return form(type.toUpperCase(), fields, [keyword(prefix + suffix || "SY")], barrierPattern(high + low, op2));
    }),
  );
}

function exactly(value: number): Slot {
  return { ...keyword(`#${value}`), read: (operand) => numberBetween(operand, value, value) !== undefined };
}

const HINTS = { NOP: 0, YIELD: 1, WFE: 2, WFI: 3, SEV: 4, SEVL: 5, BTI: 32, "BTI C": 34, "BTI J": 36, "BTI JC": 38 };

function hints(): Form[] {
  return Object.entries(HINTS).flatMap(([text, number]) => {
    const [mnemonic, ...keywords] = text.split(" ");
    const pattern = `11010101000000110010 hint=${binary(number, 7)} 11111`;
    const fields = { kind: "hint", text } as const;
    return [form(mnemonic, fields, keywords.map(keyword), pattern), form("HINT", fields, [exactly(number)], pattern)];
  });
}

/** A prefetch means nothing here, so its operands are checked and kept only as text. */
function prefetches(): Form[] {
  const partOf = ({ text = "" }: Readonly<Fields>, part: number): string | undefined =>
    /^PRFM (\w+),(.*)$/.exec(text)?.[part];
  const purpose: Slot = {
    syntax: "purpose",
    allowed: () => "PLD, PLI or PST, then L1, L2 or L3, then KEEP or STRM, as in PSTL1KEEP",
    read(operand, fields) {
      fields.text = `PRFM ${bareText(operand)?.toUpperCase()}`;
      return /^PRFM P(LD|LI|ST)L[123](KEEP|STRM)$/.test(fields.text);
    },
    write: (fields) => partOf(fields, 1),
  };
  const asText = (address: Slot): Slot => ({
    syntax: address.syntax,
    allowed: address.allowed,
    read(operand, fields) {
      const scratch: Fields = {};
      if (!address.read(operand, scratch)) return false;
      fields.text += `,${address.write(scratch)}`;
      return true;
    },
    write: (fields) => partOf(fields, 2),
  });
  return [immediateOffset("offset", 12, 8), indexedOffset(8)].map((address) =>
    form("PRFM", { kind: "hint" }, [purpose, asText(address)]),
  );
}

export const BARRIERS: readonly InstructionFamily[] = [
  {
    name: "DMB",
    summary: "Orders this core's accesses before it with those after it.",
    forms: () => dataBarriers("dmb", "101"),
  },
  {
    name: "DSB",
    summary: "As DMB, and no later instruction runs until the earlier accesses are complete.",
    forms: () => dataBarriers("dsb", "100"),
  },
  {
    name: "ISB",
    summary: "Starts later instructions afresh, so that a branch or an address that depends on a load orders them.",
    forms: () =>
      [[], [keyword("SY")]].map((slots) => form("ISB", { kind: "isb" }, slots, barrierPattern("1111", "110"))),
  },
  {
    name: "CLREX",
    summary: "Forgets the last load-exclusive, so that the next store-exclusive fails.",
    forms: () => [form("CLREX", { kind: "clear-exclusive" }, [], barrierPattern("1111", "010"))],
  },
  {
    name: "NOP, YIELD, WFE, WFI, SEV, SEVL, BTI, HINT, PRFM",
    summary: "Hints, which do nothing here: a wait may always end at once.",
    forms: () => [...hints(), ...prefetches()],
  },
];
