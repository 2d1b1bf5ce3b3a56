import { registerName } from "./registers.js";
import type { Scanner } from "./scanner.js";
import { parseColour, parseColourSet, parseTagPlace } from "./tag-terms.js";
import type { Literal, Place, Test } from "./test.js";
import { refuseUnsupportedTerm } from "./unsupported.js";

/** The core of a symbolic register that is written with none: it stands for every core that uses it. */
export const ANY_CORE = -1;

const CORE = /[Pp]?\d+[ \t]*:/y;
const REGISTER = /%?[A-Za-z_][\w.]*/y;
const SYMBOLIC_REGISTER = /%[A-Za-z_]\w*/y;
const HALF_REGISTER = /[Pp]?\d+[ \t]*:\s*[Ww]\d/y;
const SIGN = /#?[-+]|#/y;
const LOCATION = /[A-Za-z_][\w.]*/y;
const QUOTED_LABEL = /label:"P?\d+:[^"\n]+"/y;
const LABEL = /[A-Za-z_.$][\w.$]*/y;
const MAY_BE_UNSUPPORTED = /^(?:pte_|phy_|nop$)/i;

/** A literal as it is written: the `2` of `x[2]` counts elements, whose size is known only later. */
export type WrittenLiteral =
  | Exclude<Literal, { kind: "list" }>
  | { readonly kind: "colour"; readonly tag: number }
  | { readonly kind: "element"; readonly name: string; readonly index: number }
  | { readonly kind: "list"; readonly items: readonly WrittenLiteral[] };

/** `0:X1`, `P0:r1`, `%a`, `x`, `[x]`, `x[2]` or `tag(x)`. */
export function parsePlace(scanner: Scanner, language: Test["language"]): Place {
  const core = parseCore(scanner);
  if (core !== undefined) return { kind: "register", core, name: parseRegister(scanner, language) };
  const symbolic = language === "AArch64" ? scanner.match(SYMBOLIC_REGISTER) : undefined;
  if (symbolic !== undefined) return { kind: "register", core: ANY_CORE, name: symbolic };
  const bracketed = scanner.accept("[");
  const place = (language === "AArch64" ? parseTagPlace(scanner) : undefined) ?? parseData(scanner);
  if (bracketed) scanner.expect("]", `after ${place.name}`);
  return place;
}

function parseData(scanner: Scanner): Place {
  const name = parseLocation(scanner, "a register such as 0:X1, or a location");
  const index = parseIndex(scanner);
  return index === undefined ? { kind: "memory", name } : { kind: "memory", name, index };
}

/** Whether the place that comes next is written as the low half of a register, as `0:W1` is. */
export function seesHalfRegister(scanner: Scanner): boolean {
  return scanner.seesMatch(HALF_REGISTER);
}

/** Whether `CORE:NAME` comes next, and NAME is a register and not a label. */
export function seesRegister(scanner: Scanner, language: Test["language"]): boolean {
  const start = scanner.skip();
  const name = parseCore(scanner) === undefined ? undefined : scanner.match(REGISTER);
  scanner.offset = start;
  return name !== undefined && (language === "C" || name[0] === "%" || registerName(name) !== undefined);
}

/**
 * A number; an address such as `x`, `&x`, `x[2]`, `x+8` or `x:red`; a label such as `P0:L1`; a colour such as `:red`;
 * or a list of these in braces. A list of colours is a mask.
 */
export function parseLiteral(scanner: Scanner): WrittenLiteral {
  if (!scanner.accept("{")) return parseScalar(scanner);
  if (scanner.sees(":")) return { kind: "integer", value: parseColourSet(scanner) };
  const items = [parseScalar(scanner)];
  while (scanner.accept(",") && !scanner.sees("}")) items.push(parseScalar(scanner));
  scanner.expect("}", "at the end of the list");
  return { kind: "list", items };
}

function parseScalar(scanner: Scanner): WrittenLiteral {
  const core = parseCore(scanner);
  if (core !== undefined) return { kind: "label", core, name: scanner.match(LABEL) ?? scanner.expected("a label") };
  const value = parseNumber(scanner);
  if (value !== undefined) return { kind: "integer", value };
  const quoted = scanner.match(QUOTED_LABEL)?.match(/(\d+):(.*)"/);
  if (quoted) return { kind: "label", core: Number(quoted[1]), name: quoted[2] };
  const tag = parseColour(scanner);
  if (tag !== undefined) return { kind: "colour", tag };
  scanner.accept("&");
  const name = parseLocation(scanner, "a value");
  const index = parseIndex(scanner);
  if (index !== undefined) return { kind: "element", name, index };
  const colour = parseColour(scanner);
  const offset = Number((scanner.sees("+") || scanner.sees("-") ? parseNumber(scanner) : undefined) ?? 0);
  return colour === undefined ? { kind: "address", name, offset } : { kind: "address", name, offset, colour };
}

function parseNumber(scanner: Scanner): bigint | undefined {
  const unsigned = scanner.integer();
  if (unsigned !== undefined) return unsigned;
  const sign = scanner.match(SIGN);
  if (sign === undefined) return undefined;
  const magnitude = scanner.integer() ?? scanner.expected("a number");
  return sign.endsWith("-") ? -magnitude : magnitude;
}

function parseCore(scanner: Scanner): number | undefined {
  const written = scanner.match(CORE);
  return written === undefined ? undefined : Number.parseInt(written[0] > "9" ? written.slice(1) : written, 10);
}

function parseRegister(scanner: Scanner, language: Test["language"]): string {
  const start = scanner.skip();
  const written = scanner.match(REGISTER) ?? scanner.expected("a register");
  const name = language === "C" || written[0] === "%" ? written : registerName(written);
  if (name !== undefined) return name;
  refuseUnsupportedTerm(scanner, start);
  scanner.fail(`${written} is not a register that a test can name: write X0 to X30, SP, Q0 or V0.4S`, start);
}

function parseLocation(scanner: Scanner, expectation: string): string {
  const start = scanner.skip();
  const name = scanner.match(LOCATION);
  const next = scanner.text[scanner.skip()];
  if (name === undefined || next === "(" || next === ":" || MAY_BE_UNSUPPORTED.test(name)) {
    refuseUnsupportedTerm(scanner, start);
  }
  return name ?? scanner.expected(expectation);
}

function parseIndex(scanner: Scanner): number | undefined {
  if (!scanner.accept("[")) return undefined;
  const index = scanner.integer() ?? scanner.expected("a number");
  scanner.expect("]");
  return Number(index);
}
