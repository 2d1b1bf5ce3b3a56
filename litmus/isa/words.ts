import type { Fields } from "./form.js";
import type { AtomicOperation } from "./instruction.js";

const ACQUIRE = "Acquire (RCsc): its read comes before every later access, and after an earlier store-release.";
const RELEASE = "Release: every earlier access comes before its write.";

const SENTENCES = {
  plain: ["No ordering of its own, beyond coherence and dependencies."],
  acquire: [ACQUIRE],
  "acquire-pc": ["Acquire-PC (RCpc): its read comes before every later access, but may pass an earlier store-release."],
  release: [RELEASE],
  "acquire-release": [ACQUIRE, RELEASE, "If it writes, every earlier access comes before every later one."],
} as const;

const BARRIER_SENTENCES = {
  all: "With SY, ISH, OSH or NSH, every earlier access comes before every later one.",
  loads: "With an option that ends in LD, earlier reads come before every later access.",
  stores: "With an option that ends in ST, earlier writes come before later writes.",
} as const;

const NEW_VALUES: Readonly<Record<AtomicOperation, string>> = {
  add: "the sum of its old value and the operand",
  clr: "its old value without the bits that are set in the operand",
  eor: "the exclusive or of its old value and the operand",
  set: "its old value with the bits that are set in the operand",
  smax: "the greater of its old value and the operand, as signed numbers",
  smin: "the lesser of its old value and the operand, as signed numbers",
  umax: "the greater of its old value and the operand, as unsigned numbers",
  umin: "the lesser of its old value and the operand, as unsigned numbers",
  swap: "the operand",
};

/** What a form does that its family's summary leaves open. */
export function effectInWords({ kind, operation, size, signed }: Readonly<Fields>): string[] {
  const narrow = { 1: ["It accesses one byte."], 2: ["It accesses a halfword."] }[size ?? 0] ?? [];
  if (kind === "atomic" || kind === "atomic-pair") {
    return [`Memory becomes ${NEW_VALUES[operation as AtomicOperation]}.`, ...narrow];
  }
  return signed && kind?.startsWith("load")
    ? [`It extends the sign of the ${8 * (size ?? 0)} bits that it loads.`]
    : [];
}

/** How a form orders its core's accesses, in sentences. */
export function orderingInWords(fixed: Readonly<Fields>): string[] {
  const { kind, ordering, accesses } = fixed;
  if (accesses !== undefined) return [BARRIER_SENTENCES[accesses]];
  if (ordering === undefined) return [];
  const sentences: string[] = [...SENTENCES[ordering]];
  if (kind === "atomic" || kind === "cas") {
    const lost = ordering.startsWith("acquire") ? "it does not acquire, and " : "";
    sentences.push(`When the old value goes to WZR or XZR, ${lost}DMB LD does not order its read.`);
  }
  if (kind === "load-pair" || kind === "store-pair") sentences.push(withinPair(fixed));
  return sentences;
}

function withinPair({ kind, ordered }: Readonly<Fields>): string {
  if (!ordered) return "The two registers' accesses are not ordered with each other.";
  if (kind === "load-pair") return "The first register's read comes before the second's.";
  return "The first register's write comes before the second's; with pre-index, the second's comes first.";
}
