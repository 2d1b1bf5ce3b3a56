import { dirname, isAbsolute, join, resolve } from "node:path";
import { inspect } from "../batch/system.js";
import { ALL_VARIANTS, type RunOptions } from "../executor/options.js";
import { plainError, type Source } from "../litmus/diagnostic.js";
import { machineFor } from "../litmus/isa/features.js";
import { DEFAULT_LIMITS, pastLimit } from "../litmus/limits.js";
import { didYouMean } from "../litmus/suggestion.js";
import { type CompileOptions, compileModel } from "../model/cat/compile.js";
import type { Model } from "../model/model.js";
import { SHIPPED_MODELS, shippedModel } from "../model/shipped.js";
import { readSource } from "./files.js";
import type { EngineFlags } from "./options.js";
import { warn } from "./output.js";

/** Reads the model, and refuses a bad option once rather than for each test. A command with models of its own gives those. */
export function runOptionsFrom(flags: EngineFlags, others: readonly Model[] = []): RunOptions {
  const { unroll, timeout, arch, feature: features, endian, limit: limits } = flags;
  const allLimits = { ...DEFAULT_LIMITS, ...limits };
  if (unroll !== undefined && unroll > allLimits.unroll) {
    throw plainError(`--unroll asks for ${pastLimit(allLimits, "unroll", "turns")}`, "limit");
  }
  machineFor({ arch, features });
  const model = flags.model === undefined ? undefined : loadModel(flags.model, flags);
  for (const name of flags.variant ?? []) checkVariant(name, model ? [model, ...others] : others);
  const variants = flags.variant?.flatMap((name) => ALL_VARIANTS.filter((variant) => variant === name));
  return { model, unroll, timeout, arch, features, variants, endian, limits };
}

/** herd7 must be told of these; here they are found from the test. */
const AUTOMATIC_VARIANTS = ["mixed", "neon", "telechat"];

/** With these herd7 makes events that no test has here, so a model must not be told that they are set. */
const LACKING_VARIANTS = /^(vmsa|kvm|self|ifetch|sve|sme|morello|shadowstack|gcs|pac|deps|asl)$/;

function checkVariant(name: string, models: readonly Model[]): void {
  const tested = models.flatMap(({ recipe }) => [...(recipe?.variants.keys() ?? [])]);
  const known = [...new Set([...ALL_VARIANTS, ...AUTOMATIC_VARIANTS, ...tested])].filter(
    (each) => !LACKING_VARIANTS.test(each),
  );
  if (known.includes(name)) return;
  const why = LACKING_VARIANTS.test(name) ? "it needs events that litmus does not model" : "no model here tests for it";
  throw plainError(`--variant ${name} is not supported: ${why}; the variants are ${known.join(", ")}`, "unsupported");
}

/** The names under which herd7 has the models that we ship. */
const HERD_MODELS = new Map([["aarch64", "arm"]]);

/** A shipped model's name wins over a file of that name; with an ending, as in `sc.cat`, the file wins. */
export function loadModel(
  name: string,
  { include = [], limit, variant }: Pick<EngineFlags, "include" | "limit" | "variant"> = {},
): Model {
  if (SHIPPED_MODELS.includes(name)) return shippedModel(name);
  const find = (file: string, folder: string): Source | undefined => {
    const paths = isAbsolute(file) ? [file] : [folder, ...include].map((each) => join(each, file));
    const path = paths.find((each) => inspect(each)?.isDirectory() === false);
    return path === undefined ? undefined : readSource(path, limit);
  };
  const source = find(name, ".");
  if (source !== undefined) {
    const library = libraryNear(source.name);
    const resolveInclude: CompileOptions["resolveInclude"] = (file, from) =>
      find(file, dirname(from.name)) ?? (library === undefined ? undefined : find(file, library));
    const model = compileModel(source, { limits: limit, resolveInclude, variants: variant });
    model.warnings?.forEach(warn);
    return model;
  }
  const stem = name.replace(/\.cat$/, "");
  const meant = HERD_MODELS.get(stem) ?? stem;
  if (SHIPPED_MODELS.includes(meant)) return shippedModel(meant);
  throw plainError(
    `no model or file is named ${name}; the models are ${SHIPPED_MODELS.join(", ")}${didYouMean(stem, SHIPPED_MODELS)}`,
  );
}

/** herd7's library, if the file lies in a checkout of herdtools7. */
function libraryNear(file: string): string | undefined {
  for (let up = dirname(file); ; up = join(up, "..")) {
    const library = join(up, "herd", "libdir");
    if (inspect(join(library, "stdlib.cat"))) return library;
    if (resolve(up) === resolve(up, "..")) return undefined;
  }
}
