import { plainError } from "../diagnostic.js";
import { didYouMean } from "../suggestion.js";

/** By the names that compilers give them. */
export const FEATURES = ["fp", "simd", "lse", "lse2", "lse128", "rcpc", "rcpc2", "rcpc3", "cssc", "lscp"] as const;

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
};

/** Extensions that a compiler's -march may name, and that bring no instruction that we run. */
const OTHER_EXTENSIONS = `crc crypto aes sha2 sha3 sm4 fp16 fp16fml rdm rdma dotprod bf16 i8mm f32mm f64mm fcma jscvt
  frintts flagm flagm2 pauth pauth-lr bti memtag mte sb ssbs predres predres2 profile rng ras rasv2 tme ls64 mops hbc
  wfxt xs d128 the gcs ite lor pan pmuv3 brbe cpa fp8 lut faminmax sve sve2 sve2p1 sve2-aes sve2-sm4 sve2-sha3
  sve2-bitperm sme sme2 sme2p1 sme-f64f64 sme-i16i64`.split(/\s+/);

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
  for (const name of extensions) {
    if (modify(features, name) || OTHER_EXTENSIONS.includes(name.replace(/^no/, ""))) continue;
    throw plainError(
      `unknown extension "+${name}" in "${arch}"${didYouMean(name, [...FEATURES, ...OTHER_EXTENSIONS])}`,
    );
  }
  return features;
}

/** Armv9.N has all that Armv8.(N+5) has. */
function levelOf(version: string): number | undefined {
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
