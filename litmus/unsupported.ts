import type { Scanner } from "./scanner.js";
import { tagVariantNamed, variantWords } from "./variants.js";

const TRANSLATION = "address translation";
const FETCH = "instruction fetch";
const EXCEPTIONS = "exceptions";

/** The variants that ask for something that is always on here, or that a test may switch on. */
const ACCEPTED_VARIANTS = new Set([
  "mixed",
  "neon",
  "lse2",
  "torn-ldxp",
  "cu",
  "constrainedunpredictable",
  "ldnp",
  "unaligned",
  "dontcheckmixed",
  "s128",
  "telechat",
]);

const VARIANTS: readonly (readonly [RegExp, string])[] = [
  [/^(vmsa|kvm|d128|ets\d?|noets\d?|tthm|ha|hd|pte.*)$/, TRANSLATION],
  [/^(self|ifetch|dic|idc)$/, FETCH],
  [/^(exs|eis|eos)$/, EXCEPTIONS],
  [/^sve/, "SVE"],
  [/^sme/, "SME"],
  [/^(pac|pauth\d?|fpac|const-pac-field)$/, "pointer authentication"],
  [/^morello$/, "Morello"],
  [/^(shadowstack|gcs)$/, "the guarded control stack"],
];

const BIG_ENDIAN = /^(be|big-?endian)$/;

const INFO_KEYS: ReadonlyMap<string, string> = new Map([
  ["TTHM", TRANSLATION],
  ["EL0", EXCEPTIONS],
  ["MemoryType", "memory types other than Normal"],
]);

const TERMS: readonly (readonly [RegExp, string])[] = [
  [/(?:PTE|TTD|PA)(?=\s*\()|(?:pte|phy)_\w+|pteval_t\b|parel1_t\b|\((?:oa|valid|af|db|dbm|el0|attrs)\b/iy, TRANSLATION],
  [/instr:|NOP\b|ins_t\b/iy, FETCH],
  [/(?:ELR|ESR|SPSR|VBAR|FAR)_EL\d|P\d+\.F\b/iy, EXCEPTIONS],
  [/ZA\d*[HV]?\b/y, "SME"],
  [/[ZP]\d+\.[BHSDQ]\b|Z\d+\b/y, "SVE"],
  [/pac(?:[di][ab])?(?=\s*\()/y, "pointer authentication"],
  [/SS(?:Cap)?(?=\s*\()/y, "the guarded control stack"],
];

function refuse(scanner: Scanner, offset: number, written: string, feature: string): never {
  scanner.fail(`${written} needs ${feature}, which litmus does not model`, offset, "unsupported");
}

/** Refuses a `Key=value` line that asks for a machine other than ours. */
export function refuseUnsupportedInfo(scanner: Scanner, offset: number, key: string, value: string): void {
  const feature = INFO_KEYS.get(key);
  if (feature !== undefined) refuse(scanner, offset, `${key}=${value}`, feature);
  if (key !== "Variant") return;
  for (const variant of variantWords(value)) {
    if (ACCEPTED_VARIANTS.has(variant) || tagVariantNamed(variant)) continue;
    if (BIG_ENDIAN.test(variant))
      scanner.fail(
        `a test cannot choose big-endian data: remove ${variant}, and give --endian big`,
        offset,
        "unsupported",
      );
    const known = VARIANTS.find(([pattern]) => pattern.test(variant));
    if (known !== undefined) refuse(scanner, offset, `Variant=${variant}`, known[1]);
    scanner.fail(
      `the variant ${variant} is not supported; mixed, neon, lse2, telechat, cu, ldnp, torn-ldxp, and memtag with its modes are`,
      offset,
      "unsupported",
    );
  }
}

/** Refuses the type, place or value at `offset` if it belongs to a part of the architecture that we leave out. */
export function refuseUnsupportedTerm(scanner: Scanner, offset: number): void {
  for (const [pattern, feature] of TERMS) {
    pattern.lastIndex = offset;
    const written = pattern.exec(scanner.text)?.[0];
    if (written !== undefined) refuse(scanner, offset, `"${written}"`, feature);
  }
}
