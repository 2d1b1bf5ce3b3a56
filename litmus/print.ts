import { printThread } from "./c/print.js";
import { rememberingLast } from "./cache.js";
import { printColour } from "./colours.js";
import { Declarations } from "./declarations.js";
import { printInstruction } from "./isa/print.js";
import { placeKey } from "./places.js";
import type { CodeLine, Initialiser, Literal, Place, Proposition, Test } from "./test.js";

/** How a proposition spells its places and values. */
interface Spelling {
  place(place: Place): string;
  literal(value: Literal): string;
}

const LOG_SPELLING: Spelling = { place: (place) => printPlace(place), literal: printLiteral };

/** As herd7's log has it: `1:X0`, `[x]`, `t[1]`. Given the test, a whole array has no brackets. */
export function printPlace(place: Place, test?: Test): string {
  if (place.kind !== "memory" || place.index !== undefined) return placeKey(place);
  if (place.granule !== undefined) return `[${placeKey(place)}]`;
  return test !== undefined && arraysOf(test).has(place.name) ? place.name : `[${place.name}]`;
}

/** Remembered, so that printing every place of a test takes linear time. */
const arraysOf = rememberingLast(
  (test: Test): ReadonlySet<string> =>
    new Set(test.initial.filter(({ type }) => type?.length).map(({ place }) => place.name)),
);

export function printLiteral(value: Literal): string {
  switch (value.kind) {
    case "integer":
      return String(value.value);
    case "address":
      return printAddress(value.name, value.offset, value.colour);
    case "label":
      return `label:"P${value.core}:${value.name}"`;
    case "list":
      return `{${value.items.map(printLiteral).join(",")}}`;
  }
}

/** `x`, `x+4`, `x-8` or `x:red+4`. */
export function printAddress(name: string, offset: number, colour?: number): string {
  const base = colour === undefined ? name : name + printColour(colour);
  return offset === 0 ? base : `${base}${offset > 0 ? "+" : ""}${offset}`;
}

/** A tag is spelt as a colour. */
export function printValueAt(place: Place, value: Literal, spelling = LOG_SPELLING): string {
  const isColour = place.kind === "memory" && place.granule !== undefined && value.kind === "integer";
  return isColour ? printColour(Number(value.value)) : spelling.literal(value);
}

/** As herd7's log has it. */
export function printProposition(proposition: Proposition): string {
  return spell(proposition, LOG_SPELLING);
}

function spell(proposition: Proposition, spelling: Spelling): string {
  const operand = (inner: Proposition, bracketed: readonly Proposition["kind"][]): string =>
    bracketed.includes(inner.kind) ? `(${spell(inner, spelling)})` : spell(inner, spelling);
  switch (proposition.kind) {
    case "constant":
      return String(proposition.holds);
    case "equals": {
      const { place, value } = proposition;
      if (place.kind === "fault") return place.name;
      return `${value.kind === "list" ? placeKey(place) : spelling.place(place)}=${printValueAt(place, value, spelling)}`;
    }
    case "same": {
      const { left, right } = proposition;
      return `${printPlace(left)}=${right.kind === "memory" ? `[${placeKey(right)}]` : placeKey(right)}`;
    }
    case "not":
      return `not (${spell(proposition.operand, spelling)})`;
    case "implies": {
      const { premise, conclusion } = proposition;
      return `${operand(premise, ["and", "or", "implies"])} => ${operand(conclusion, ["and", "or"])}`;
    }
    case "and":
      return proposition.operands.map((inner) => operand(inner, ["or", "implies"])).join(" /\\ ") || "true";
    case "or":
      return proposition.operands.map((inner) => operand(inner, ["implies"])).join(" \\/ ") || "false";
  }
}

/** The text of a litmus file, which `parse` reads back as the same test. */
export function printTest(test: Test): string {
  const { language, name, description, info, locations, filter, condition } = test;
  const spelling = fileSpelling(test);
  const lines = [
    `${language} ${name}`,
    ...(description === undefined ? [] : [`"${description.replaceAll('"', "'")}"`]),
    ...info.map(([key, value]) => `${key}=${value}`),
    ...(test.initial.length === 0 ? ["{}"] : ["{", ...printEntries(test, test.initial, spelling), "}"]),
    ...(test.language === "C" ? [`\n${test.cores.map(printThread).join("\n\n")}\n`] : printColumns(test.cores)),
    ...(locations.length === 0 ? [] : [`locations [${locations.map(placeKey).join("; ")};]`]),
    ...(filter === undefined ? [] : [`filter (${spell(filter, spelling)})`]),
    ...(condition.implied ? [] : [`${condition.quantifier} (${spell(condition.proposition, spelling)})`]),
  ];
  return `${lines.join("\n")}\n`;
}

/** herd7 reads `t[1]` for an address within an array, and not `t+4`. */
function fileSpelling(test: Test): Spelling {
  const { locations } = new Declarations(test);
  const literal = (value: Literal): string => {
    if (value.kind === "list") return `{${value.items.map(literal).join(",")}}`;
    if (value.kind !== "address" || value.colour !== undefined) return printLiteral(value);
    const { bits = 8, length = 0 } = locations.get(value.name) ?? {};
    const index = (value.offset * 8) / bits;
    return Number.isInteger(index) && index > 0 && index < length ? `${value.name}[${index}]` : printLiteral(value);
  };
  return { place: placeKey, literal };
}

/** Lines of an initial state, in the order given, with a new line wherever the core changes. */
export function printEntries(test: Test, initial: readonly Initialiser[], spelling = fileSpelling(test)): string[] {
  const lines: string[][] = [];
  let previous: number | undefined;
  for (const { place, type, value } of initial) {
    const core = place.kind === "register" ? place.core : -1;
    if (core !== previous) lines.push([]);
    previous = core;
    const length = type?.length === undefined || place.kind === "register" ? "" : `[${type.length}]`;
    const declared = type === undefined ? placeKey(place) : `${type.name} ${placeKey(place)}${length}`;
    lines[lines.length - 1].push(
      value === undefined ? `${declared};` : `${declared}=${printValueAt(place, value, spelling)};`,
    );
  }
  return lines.map((entries) => `  ${entries.join(" ")}`);
}

function printColumns(cores: readonly (readonly CodeLine[])[]): string[] {
  const cellOf = (line: CodeLine): string =>
    line.kind === "label" ? `${line.name}:` : ` ${printInstruction(line.instruction)}`;
  return printTable(cores.map((code) => code.map(cellOf)));
}

/** The rows of a table of code, given the cells of each core. */
export function printTable(
  cores: readonly (readonly string[])[],
  headings = cores.map((_, core) => ` P${core}`),
): string[] {
  const height = cores.reduce((most, cells) => Math.max(most, cells.length), 0);
  const rows: string[] = new Array(height + 1).fill("");
  for (const [core, cells] of cores.entries()) {
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), headings[core].length);
    const end = core === cores.length - 1 ? " ;" : " |";
    for (let row = 0; row <= height; row++)
      rows[row] += (row === 0 ? headings[core] : (cells[row - 1] ?? "")).padEnd(width) + end;
  }
  return rows;
}
