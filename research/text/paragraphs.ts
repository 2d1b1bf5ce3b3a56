import { printable } from "../../litmus/diagnostic.js";

/** Leaves out the empty ones. Tabs stay, so that a diff still applies. */
export function paragraphs(groups: readonly (readonly string[])[]): string {
  const text = groups.flatMap((lines) => (lines.length === 0 ? [] : [`${lines.join("\n")}\n`])).join("\n");
  return text.split("\t").map(printable).join("\t");
}

export function listSome(items: readonly string[], indent: string, most = 40): string[] {
  const rest = items.length > most ? [`and ${items.length - most} more; --format json lists them all`] : [];
  return [...items.slice(0, most), ...rest].map((item) => indent + item);
}
