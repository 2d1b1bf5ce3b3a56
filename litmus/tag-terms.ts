// Reads the terms of a tagged test: `:red`, `{:red,:blue}`, `tag(x+16)` and `fault(P0:L1,x,TagCheck)`.
import { COLOURS, colourNamed } from "./colours.js";
import { faultPlace } from "./places.js";
import type { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import { TAG_GRANULE } from "./tags.js";
import type { Place } from "./test.js";
import { refuseUnsupportedTerm } from "./unsupported.js";

const COLOUR = /\w+/y;
const TAG = /tag\s*\(/iy;
const FAULT = /fault\s*\(/iy;
const CORE = /[Pp]\d+\b/y;
const LABEL = /[A-Za-z_.$][\w.$]*/y;
const NAME = /[A-Za-z_][\w.]*/y;
const OTHER_CAUSE = /(?:[DI]-)?MMU\b[\w:]*|(?:UndefinedInstruction|SupervisorCall|PacCheck|GCSCheck)\b[\w:]*/y;
const TAG_CHECK = "TagCheck";

export function parseColour(scanner: Scanner): number | undefined {
  if (!scanner.accept(":")) return undefined;
  const start = scanner.skip();
  const name = scanner.match(COLOUR) ?? scanner.expected("a colour, such as red");
  const hint = (): string => didYouMean(name, COLOURS) || `; the colours are ${COLOURS.join(", ")}`;
  return colourNamed(name) ?? scanner.fail(`there is no colour ${name}${hint()}`, start);
}

/** After the brace: the mask with a bit for each colour, as IRG takes it. */
export function parseColourSet(scanner: Scanner): bigint {
  let mask = 0n;
  do mask |= 1n << BigInt(parseColour(scanner) ?? scanner.expected("a colour, such as :red"));
  while (scanner.accept(","));
  scanner.expect("}", "at the end of the colours");
  return mask;
}

export function parseTagPlace(scanner: Scanner): Place | undefined {
  if (scanner.match(TAG) === undefined) return undefined;
  const name = parseName(scanner, "a location");
  const start = scanner.skip();
  const granule = scanner.accept("+") ? Number(scanner.integer() ?? scanner.expected("a number")) : 0;
  if (granule % TAG_GRANULE !== 0)
    scanner.fail(`a tag covers ${TAG_GRANULE} bytes, so this offset must be a multiple of ${TAG_GRANULE}`, start);
  scanner.expect(")", `after ${name}`);
  return { kind: "memory", name, granule };
}

export function parseFault(scanner: Scanner): Place | undefined {
  if (scanner.match(FAULT) === undefined) return undefined;
  const core = Number((scanner.match(CORE) ?? scanner.expected("a core, such as P0")).slice(1));
  const label = scanner.accept(":") ? (scanner.match(LABEL) ?? scanner.expected("a label")) : undefined;
  const first = scanner.accept(",") ? parseName(scanner, `a location, or ${TAG_CHECK}`) : undefined;
  const location = first === TAG_CHECK ? undefined : first;
  if (location !== undefined && (scanner.sees(":") || scanner.sees("+")))
    scanner.fail(`a fault is asked for by its location alone: write ${location}, with no colour or offset`);
  const hasCause = first === TAG_CHECK || (location !== undefined && scanner.accept(",") && parseCause(scanner));
  scanner.expect(")", "at the end of the fault");
  return faultPlace({ core, label, location, cause: hasCause ? TAG_CHECK : undefined });
}

function parseCause(scanner: Scanner): true {
  const start = scanner.skip();
  const name = parseName(scanner, TAG_CHECK);
  return name === TAG_CHECK || scanner.fail(`there is no fault ${name}; the one kind here is ${TAG_CHECK}`, start);
}

function parseName(scanner: Scanner, expectation: string): string {
  const start = scanner.skip();
  const cause = scanner.match(OTHER_CAUSE);
  if (cause !== undefined) {
    const feature = cause.includes("MMU") ? "address translation" : "exceptions other than tag checks";
    scanner.fail(`the fault ${cause} needs ${feature}, which litmus does not model`, start, "unsupported");
  }
  const name = scanner.match(NAME);
  if (name === undefined || scanner.sees("(")) refuseUnsupportedTerm(scanner, start);
  return name ?? scanner.expected(expectation);
}
