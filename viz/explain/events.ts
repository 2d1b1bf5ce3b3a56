import type { EventAccess, Execution, ExecutionEvent } from "../../executor/execution.js";
import { showValue } from "../text/words.js";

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
  const adjective = ordering ?? (tags.includes("EX") ? "exclusive" : tags.includes("X") ? "atomic" : "plain");
  if (kind === "write") return adjective === "release" ? "store-release" : `${adjective} store`;
  return adjective === "acquire" ? "load-acquire" : `${adjective} load`;
}

/** A letter for each event of a core, in order: `a` to `z`, then `aa`. An initial write is `init`. */
export function eventNames({ events }: Execution): string[] {
  let count = 0;
  return events.map(({ origin }) => (origin ? letters(count++) : "init"));
}

function letters(index: number): string {
  const last = String.fromCharCode(97 + (index % 26));
  return index < 26 ? last : letters(Math.floor(index / 26) - 1) + last;
}

/** `x`, or `x[4..7]` for some of its bytes. */
export function bytesOf({ location, offset, size, whole }: EventAccess): string {
  if (whole && offset === 0) return location;
  return `${location}[${size === 1 ? offset : `${offset}..${offset + size - 1}`}]`;
}

/** Such as `store-release of y=1`. */
export function describeEvent(event: ExecutionEvent): string {
  const { access, origin } = event;
  if (!access) return nounFor(event);
  return `${origin ? nounFor(event) : "initial value"} of ${bytesOf(access)}=${showValue(access.value)}`;
}
