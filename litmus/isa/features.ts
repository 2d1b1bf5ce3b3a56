import { plainError } from "../diagnostic.js";
import { didYouMean } from "../suggestion.js";

/** By the names that compilers give them. */
export const FEATURES = [
  "fp",
  "simd",
  "lse",
  "lse2",
  "lse128",
  "rcpc",
  "rcpc2",
  "rcpc3",
  "cssc",
  "lscp",
  "memtag",
] as const;

export type Feature = (typeof FEATURES)[number];

interface FeatureFacts {
  /** Arm's name. */
  readonly title: string;
  /** The N of the first Armv8.N that must have it. */
  readonly since?: number;
  readonly needs?: Feature;
}

export const FEATURE_FACTS: Readonly<Record<Feature, FeatureFacts>> = {
  fp: { title: "FEAT_FP", since: 0 },
  simd: { title: "FEAT_AdvSIMD", since: 0, needs: "fp" },
  lse: { title: "FEAT_LSE", since: 1 },
  lse2: { title: "FEAT_LSE2", since: 4 },
  lse128: { title: "FEAT_LSE128", needs: "lse" },
  rcpc: { title: "FEAT_LRCPC", since: 3 },
  rcpc2: { title: "FEAT_LRCPC2", since: 4, needs: "rcpc" },
  rcpc3: { title: "FEAT_LRCPC3", needs: "rcpc2" },
  cssc: { title: "FEAT_CSSC", since: 9 },
  lscp: { title: "FEAT_LSCP" },
  memtag: { title: "FEAT_MTE2" },
};

/** Extensions that a compiler's -march may name, by the feature of ours that each brings with it, if any. */
const OTHER_EXTENSIONS: ReadonlyMap<string, Feature | undefined> = new Map(
  (
    [
      ["lse128", "d128"],
      ["simd", "aes crypto dotprod fcma rdm rdma sha2 sha3 sm4 sve2-aes sve2-sha3 sve2-sm4"],
      ["fp", "f32mm f64mm fp16 fp16fml jscvt sme-fa64 sve sve2 sve2-bitperm sve2p1"],
      [
        undefined,
        `b16b16 bf16 brbe bti cpa crc dit faminmax flagm flagm2 fp8 fp8dot2 fp8dot4 fp8fma frintts gcs hbc i8mm ite lor
        ls64 lut mops pan pauth pauth-lr pmuv3 predres predres2 profile ras rasv2 rng sb sme sme-b16b16
        sme-f16f16 sme-f64f64 sme-f8f16 sme-f8f32 sme-i16i64 sme-lutv2 sme2 sme2p1 ssbs ssve-fp8dot2 ssve-fp8dot4
        ssve-fp8fma sve-b16b16 the tlbiw tme wfxt xs`,
      ],
    ] as const
  ).flatMap(([feature, names]) => names.split(/\s+/).map((name) => [name, feature] as const)),
);

export interface Machine {
  /** As the user spelt it, if they named one. */
  readonly arch?: string;
  readonly features: ReadonlySet<Feature>;
}

/** Runs every instruction, and is otherwise the weakest that the architecture allows. */
const DEFAULT_MACHINE: Machine = { features: new Set(FEATURES.filter((feature) => feature !== "lse2")) };

/**
 * The machine of `--arch` and `--feature`. Each of `features` is a name such as `lse2`, or `nolse2` to take it away;
 * later ones win. FEAT_LSE2 is on when `machine.features.has("lse2")`.
 */
export function machineFor(options: { readonly arch?: string; readonly features?: readonly string[] }): Machine {
  const { arch, features: named = [] } = options;
  if (arch === undefined && named.length === 0) return DEFAULT_MACHINE;
  const features = arch === undefined ? new Set(DEFAULT_MACHINE.features) : featuresOfArch(arch);
  for (const name of named.flatMap((list) => list.split(","))) {
    if (!modify(features, name)) {
      throw plainError(`unknown feature "${name}" (known: ${FEATURES.join(", ")})${didYouMean(name, FEATURES)}`);
    }
  }
  return { arch, features };
}

function featuresOfArch(arch: string): Set<Feature> {
  const [version, ...extensions] = arch.toLowerCase().split("+");
  const level = levelOf(version);
  if (level === undefined) {
    throw plainError(
      `unknown architecture "${arch}": write armv8-a to armv8.9-a or armv9-a to armv9.7-a, then +FEATURE`,
    );
  }
  const features = new Set(FEATURES.filter((feature) => (FEATURE_FACTS[feature].since ?? Infinity) <= level));
  if (version === R_PROFILE) features.delete("lse2");
  for (const name of extensions) {
    const implied = OTHER_EXTENSIONS.get(name);
    if (implied !== undefined) add(features, implied);
    if (modify(features, name) || OTHER_EXTENSIONS.has(name.replace(/^no/, ""))) continue;
    throw plainError(
      `unknown extension "+${name}" in "${arch}"${didYouMean(name, [...FEATURES, ...OTHER_EXTENSIONS.keys()])}`,
    );
  }
  return features;
}

/** To clang it has what Armv8.4-A has, but for FEAT_LSE2. */
const R_PROFILE = "armv8-r";

/** Armv9.N has all that Armv8.(N+5) has. */
function levelOf(version: string): number | undefined {
  if (version === R_PROFILE) return 4;
  const match = /^armv(?:8(?:\.(\d))?|(9)(?:\.([0-7]))?)-?a$/.exec(version);
  if (match === null) return undefined;
  return match[2] === undefined ? Number(match[1] ?? 0) : 5 + Number(match[3] ?? 0);
}

/** False if the name is not a feature's. */
function modify(features: Set<Feature>, modifier: string): boolean {
  const name = modifier.trim().toLowerCase().replace(/^\+/, "");
  const removed = name.startsWith("no");
  const feature = featureNamed(removed ? name.slice(2) : name);
  if (feature === undefined) return false;
  if (removed) remove(features, feature);
  else add(features, feature);
  return true;
}

function featureNamed(name: string): Feature | undefined {
  if (name === "rcpc-immo") return "rcpc2";
  if (name === "mte") return "memtag";
  const title = name.startsWith("feat_") ? name : `feat_${name}`;
  return FEATURES.find((feature) => feature === name || FEATURE_FACTS[feature].title.toLowerCase() === title);
}

function add(features: Set<Feature>, feature: Feature): void {
  features.add(feature);
  const { needs } = FEATURE_FACTS[feature];
  if (needs !== undefined) add(features, needs);
}

function remove(features: Set<Feature>, feature: Feature): void {
  features.delete(feature);
  for (const other of FEATURES) if (FEATURE_FACTS[other].needs === feature) remove(features, other);
}
