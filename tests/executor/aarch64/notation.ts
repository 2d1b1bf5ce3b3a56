import type { RunOptions } from "../../../executor/options.js";
import { run } from "../../../executor/run.js";
import { parse } from "../../../litmus/parse.js";

export interface Sketch {
  /** Each core's instructions, with `;` between them. */
  cores: string[];
  /** The proposition of an `exists` condition. */
  outcome?: string;
  /** Entries for the initial state. Unless they say otherwise, x, y and z are arrays of four ints. */
  initial?: string;
  /** Places to show in the final states. */
  shown?: string[];
}

/** On every core X20, X21 and X22 point to x, y and z, X10 holds 1 and X11 holds 2. */
export function textOf({ cores, outcome = "true", initial = "", shown = [] }: Sketch, name = "sketch"): string {
  const columns = cores.map((code) => code.split(";").map((line) => line.trim()));
  const height = Math.max(...columns.map((column) => column.length));
  const rows = Array.from(
    { length: height },
    (_, row) => `${columns.map((column) => column[row] ?? "").join(" | ")} ;`,
  );
  const untyped = ["x", "y", "z"].filter((location) => !new RegExp(`\\w ${location}\\b`).test(initial));
  return [
    `AArch64 ${name}`,
    "{",
    ...untyped.map((location) => `int ${location}[4];`),
    ...cores.map((_, core) => ["X20=x", "X21=y", "X22=z", "X10=1", "X11=2"].map((set) => `${core}:${set};`).join(" ")),
    initial,
    "}",
    `${cores.map((_, core) => `P${core}`).join(" | ")} ;`,
    ...rows,
    shown.length === 0 ? "" : `locations [${shown.join("; ")};]`,
    `exists (${outcome})`,
    "",
  ].join("\n");
}

export function runSketch(sketch: Sketch, options: RunOptions = {}) {
  return run(parse(textOf(sketch)), options);
}
