import { fileURLToPath } from "node:url";
import type { Contender } from "./measure.js";

/** Commands to compare. Each one's time is also given as a ratio to the first's. */
export interface Case {
  readonly name: string;
  /** Writes the files that it needs into an empty folder. */
  prepare(folder: string): Contender[];
}

export const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export function command(label: string, args: readonly string[]): Contender {
  return { label, command: [process.execPath, fromRoot("dist/bin/litmus.cjs"), ...args] };
}

/** The same command in another build, if BASELINE names its `litmus.cjs`. */
export function inBaseline({ label, command: [node, , ...args] }: Contender): Contender[] {
  const { BASELINE } = process.env;
  return BASELINE ? [{ label: `baseline: ${label}`, command: [node, BASELINE, ...args] }] : [];
}
