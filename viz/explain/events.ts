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
  if (kind === "fault") return `${tags.includes("EXC-ENTRY") ? "" : "asynchronous "}tag-check fault`;
  if (tags.includes("T")) return tags.includes("NExp") ? "tag check" : kind === "read" ? "tag load" : "tag store";
  if (kind === "fence") return ordering ? `${ordering} fence` : "barrier";
  const adjective = ordering ?? (tags.includes("EX") ? "exclusive" : tags.includes("X") ? "atomic" : "plain");
  if (kind === "write") return adjective === "release" ? "store-release" : `${adjective} store`;
  return adjective === "acquire" ? "load-acquire" : `${adjective} load`;
}

/**
 * A letter for each event of a core, in order: `a` to `z`, then `aa`. An initial write is `init`.
 * Letters that name a location are passed over.
 */
export function eventNames({ events, places, values }: Execution): string[] {
  const accessed = events.flatMap(({ access }) => (access ? [access.location, showValue(access.value)] : []));
  const taken = new Set([...accessed, ...places, ...values.map(showValue)].join().split(/\W+/));
  let count = 0;
  return events.map(({ origin }) => {
    if (!origin) return "init";
    while (taken.has(letters(count))) count++;
    return letters(count++);
  });
}

function letters(index: number): string {
  const last = String.fromCharCode(97 + (index % 26));
  return index < 26 ? last : letters(Math.floor(index / 26) - 1) + last;
}

/** `x`, an element such as `t[1]`, or some bytes of either: `t[0].byte(1)`, `x.bytes(4..7)`. */
export function placeOf({ location, offset, size, whole, member }: EventAccess): string {
  const start = offset - (member?.offset ?? 0);
  const name = member?.name ?? location;
  if (start === 0 && (member ? size === member.size : whole)) return name;
  return size === 1 ? `${name}.byte(${start})` : `${name}.bytes(${start}..${start + size - 1})`;
}

/** Such as `x=1`. A large value in a range of bytes or elements is a bit pattern, and is given in hexadecimal. */
export function contentOf(access: EventAccess): string {
  const { value } = access;
  const place = placeOf(access);
  const isPattern = place.includes("..") && typeof value === "bigint" && value > 255n;
  return `${place}=${isPattern ? `0x${value.toString(16)}` : showValue(value)}`;
}

/** Such as `store-release of y=1`. */
export function describeEvent(event: ExecutionEvent): string {
  const { access, origin } = event;
  if (!access) return nounFor(event);
  if (event.tags.includes("NExp")) return `${nounFor(event)} that reads ${contentOf(access)}`;
  return `${origin ? nounFor(event) : "initial value"} of ${contentOf(access)}`;
}
