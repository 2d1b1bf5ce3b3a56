import type { Diagnostic } from "../../litmus/diagnostic.js";
import { element } from "../dom.js";

/** The engine's advice names the flags of the command, which the page has other means for, or none. */
const FLAG_ADVICE: readonly (readonly [RegExp, string])[] = [
  [/See --variant ([\w-]+)\./g, "To see, add the line Variant=$1 to the test."],
  [/raise it with --unroll/g, "allow more turns under Options"],
  [/raise the limit with (--limit \w+=N)/g, "the litmus command can go further, with $1"],
  [/--exhaustive goes/g, "litmus explain --exhaustive goes"],
];

export function forPage(text: string): string {
  return FLAG_ADVICE.reduce((result, [pattern, words]) => result.replace(pattern, words), text);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function faultView({ message }: Diagnostic): HTMLElement {
  return element("p", { className: "problem" }, forPage(message));
}

export function figures(count: number | bigint): string {
  return count.toLocaleString("en");
}
