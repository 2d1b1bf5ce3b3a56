import type { FinalValue, Result } from "../../executor/result.js";
import { errorAt, LitmusError, type Source } from "../../litmus/diagnostic.js";
import { registerName } from "../../litmus/registers.js";
import { normaliseText } from "../../litmus/text.js";
import { observationOf } from "../../viz/text/observation.js";
import { faultsOf, isFaultPlace, showValue } from "../../viz/text/words.js";

export interface LoggedState {
  /** By place. Numbers are in decimal, and a location has no brackets. */
  readonly values: ReadonlyMap<string, string>;
  /** How often hardware showed it. */
  readonly count?: string;
  /** Those that occurred, each as its core and label, and perhaps its location and kind: `P0:L0,x,MMU:Permission`. */
  readonly faults?: readonly string[];
}

/** What a log says of one test. */
export interface LogEntry {
  readonly name: string;
  readonly states: readonly LoggedState[];
  /** Its states were seen on a machine, so one that it lacks may still be allowed. */
  readonly hardware: boolean;
  /** A model's list of states, with none left out. */
  readonly complete: boolean;
  /** Whether some state meets the condition's proposition, where that is known for sure. */
  readonly met?: boolean;
  readonly isUndefined: boolean;
  /** Its numbers were in hexadecimal, which hides their sign. */
  readonly hexadecimal?: boolean;
  /** herd7's and litmus7's digest of the test. */
  readonly hash?: string;
}

export function entryOf(result: Result): LogEntry {
  const places = result.places.map(bare);
  return {
    name: result.name,
    states: result.states.map(({ values }) => stateOf(places, values)),
    hardware: false,
    complete: result.incomplete.length === 0 && !result.verdictOnly,
    met: observationOf(result).someTrue,
    isUndefined: result.verdict === "undefined",
  };
}

function stateOf(places: readonly string[], all: readonly FinalValue[]): LoggedState {
  const values = new Map(
    places.flatMap((place, i) => (isFaultPlace(place) ? [] : [[place, showValue(all[i])] as const])),
  );
  const faults = all
    .flatMap((value, i) => (isFaultPlace(places[i]) ? faultsOf(value) : []))
    .map((fault) => faultIn(showValue(fault).slice("Fault(".length, -1)));
  return faults.length === 0 ? { values } : { values, faults };
}

function bare(place: string): string {
  return place.replace(/^\[(.*)\]$/, "$1");
}

const TEST = /^Test[ \t]+(\S+)(?:[ \t]+\w+)?$/;
const HEADING = /^(?:States(?:[ \t]+(\d+))?|(Histogram)(?:[ \t]+\((\d+)[ \t]+states?[ \t]*\))?)$/;
const VALIDATION = /^(Loop[ \t]+)?(Ok|No|Undef|Undefined|Succeeded|Failed|\?\?)(?:$|[ \t]+[^=\s])/;
const COUNT = /^(\d+)[ \t]*[:*]>/;
const BINDING = /[ \t]*([^\s=;(]+(?: *\([^=;]*\)\]?)?)[ \t]*=((?:"[^"]*"|[^=;"])+);/y;
const FAULT = /[ \t]*(~?)[Ff]ault *\(([^;]*)\)[ \t]*;/y;
const NUMBER = /(?<![\w:])(?:0x[\da-f]{1,64}|\d{1,80})(?![\w:])/gi;

/** Reads the log of herd7, of litmus7, or of `litmus run --format herd`. Lines outside a test's results are passed over. */
export function parseLog({ name, text }: Source): LogEntry[] {
  const source = { name, text: normaliseText(text) };
  const lines = source.text.split("\n").map((line) => line.trimEnd());
  const starts = lines.flatMap((line, i) => (TEST.test(line) ? [i] : []));
  const entries = starts.flatMap((start, i) => entryAt(source, lines.slice(start, starts[i + 1]), start + 1));
  if (entries.length > 0) return entries;
  const message =
    "holds no results: give a log of herd7 or litmus7, or of litmus run with --format herd, json or jsonl";
  throw new LitmusError({ kind: "input", file: name, message });
}

/** `lines` run from one `Test` line, whose number is `first`, up to the next. */
function entryAt(source: Source, lines: readonly string[], first: number): LogEntry[] {
  const name = (TEST.exec(lines[0]) as RegExpExecArray)[1].replace(/(?<=.)\.litmus$/, "");
  const fail = (row: number, message: string, column = 1): never => {
    throw errorAt(source, { line: first + row, column }, message);
  };
  const top = lines.findIndex((line) => HEADING.test(line));
  if (top < 0)
    return lines.some((line) => line.startsWith("Fatal")) ? [] : fail(0, `the states of ${name} are missing`);
  const end = lines.findIndex((line, row) => row > top && VALIDATION.test(line));
  if (end < 0) fail(top, `the results of ${name} are cut off: no Ok or No follows its states`);
  const [, modelCount, histogram, hardwareCount] = HEADING.exec(lines[top]) as RegExpExecArray;
  const listed = lines.slice(top + 1, end);
  const announced = Number(modelCount ?? hardwareCount ?? (listed.filter(Boolean).length || listed.length));
  const states = listed.flatMap((line, i) => {
    // The one state of a test that observes nothing is an empty line.
    if (line === "" && listed.length !== announced) return [];
    return [stateIn(line, (message, column) => fail(top + 1 + i, message, column))];
  });
  if (states.length !== announced) fail(top, `${name} should have ${announced} states here, but has ${states.length}`);
  const [, loop, validation] = VALIDATION.exec(lines[end]) as RegExpExecArray;
  const after = lines.slice(end + 1);
  const field = (pattern: RegExp): string | undefined => after.map((line) => pattern.exec(line)?.[1]).find(Boolean);
  const hardware = histogram !== undefined;
  const exhaustive = !hardware && loop === undefined && field(/^Flag (incomplete)-/) === undefined;
  const observation = field(/^Observation \S+ (Never|Sometimes|Always)\b/);
  const unmet = observation === "Never" && exhaustive ? false : undefined;
  return [
    {
      name,
      states,
      hardware,
      complete: exhaustive && field(/^Flag (verdict-only)$/) === undefined,
      met: observation === "Sometimes" || observation === "Always" || unmet,
      isUndefined: validation.startsWith("Undef"),
      hexadecimal: listed.some((line) => line.includes("=0x")),
      hash: field(/^Hash *= *(\w+)/i),
    },
  ];
}

function stateIn(line: string, fail: (message: string, column: number) => never): LoggedState {
  const [prefix = "", count] = COUNT.exec(line) ?? [];
  const values = new Map<string, string>();
  const faults: string[] = [];
  const end = line.search(/#[^"]*$|$/);
  for (let at = prefix.length; line.slice(at, end).trim() !== ""; ) {
    FAULT.lastIndex = BINDING.lastIndex = at;
    const fault = FAULT.exec(line);
    if (fault !== null) {
      if (fault[1] === "") faults.push(faultIn(fault[2]));
      at = FAULT.lastIndex;
      continue;
    }
    const [, place, value] = BINDING.exec(line) ?? fail("expected a place and its value, such as 1:X0=1;", at + 1);
    const plain = modern(value.replace(/\s/g, "")).replace(/^label:"P?(.*)"$/, "P$1");
    values.set(
      placeIn(place),
      plain.replace(NUMBER, (digits) => String(BigInt(digits))),
    );
    at = BINDING.lastIndex;
  }
  return faults.length === 0 ? { values, count } : { values, count, faults };
}

/** litmus7 writes `V0.S` for `V0.4S`. */
function placeIn(written: string): string {
  const place = modern(bare(written.replace(/\s/g, "")));
  return place.replace(/(?<=^\d+:)V\d+\.\w+$/, (vector) => registerName(vector) ?? vector);
}

/** Older logs write `pte_x` for `PTE(x)`, and `phy_x` for `PA(x)`. */
function modern(text: string): string {
  return text
    .replace(/\bpte_(\w+)/g, "PTE($1)")
    .replace(/\bphy_(\w+)/g, "PA($1)")
    .replace(/\bTTD\(/g, "PTE(");
}

/** A location's tag is no part of a fault, and nor is a remark after its kind. */
function faultIn(fields: string): string {
  const [core, ...rest] = modern(fields.replace(/\s/g, "")).split(",");
  const plain = rest.slice(0, 2).map((field, i) => (i === 0 ? field.replace(/^([a-z_].*):[a-z]+$/, "$1") : field));
  return [core.replace(/^P?/, "P"), ...plain].join();
}
