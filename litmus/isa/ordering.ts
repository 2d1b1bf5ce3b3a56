import type { Fields } from "./form.js";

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
