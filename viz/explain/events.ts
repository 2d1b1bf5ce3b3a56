import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import type { FinalValue } from "../../executor/result.js";

type Kind = ExecutionEvent["kind"];

/** The ordering tags in words, and the events that can have each. */
const ORDERINGS: ReadonlyMap<string, readonly [words: string, kinds: readonly Kind[]]> = new Map([
  ["A", ["acquire", ["read"]]],
  ["Q", ["acquire-PC", ["read"]]],
  ["L", ["release", ["write"]]],
  ["NA", ["non-atomic", []]],
  ["RLX", ["relaxed", []]],
  ["ACQ", ["acquire", ["read", "fence"]]],
  ["REL", ["release", ["write", "fence"]]],
  ["ACQ_REL", ["acq_rel", ["fence"]]],
  ["SC", ["seq_cst", ["read", "write", "fence"]]],
]);

/** The kinds of event that a programmer can strengthen by giving them this tag. */
export function kindsWithTag(tag: string): readonly Kind[] {
  return /^(DMB\.|DSB\.|ISB$)/.test(tag) ? ["fence"] : (ORDERINGS.get(tag)?.[1] ?? []);
}

/** Such as `store-release`, `acquire-PC load` or `plain store`. */
export function nounFor({ kind, tags }: Pick<ExecutionEvent, "kind" | "tags">): string {
  const [ordering] = tags.flatMap((tag) => ORDERINGS.get(tag)?.[0] ?? []);
  if (kind === "fence") return ordering ? `${ordering} fence` : "barrier";
  if (kind === "write") return ordering === "release" ? "store-release" : `${ordering ?? "plain"} store`;
  return ordering === "acquire" ? "load-acquire" : `${ordering ?? "plain"} load`;
}

export function printValue(value: FinalValue): string {
  return typeof value === "object" ? `{${value.map(printValue).join(",")}}` : String(value);
}
