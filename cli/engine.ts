import { dirname, isAbsolute, join, resolve } from "node:path";
import { inspect } from "../batch/system.js";
import type { RunOptions } from "../executor/options.js";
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

/** Reads the model, and refuses a bad option once rather than for each test. */
export function runOptionsFrom(flags: EngineFlags): RunOptions {
  const { unroll, timeout, arch, feature: features, variant: variants, endian, limit: limits } = flags;
  const allLimits = { ...DEFAULT_LIMITS, ...limits };
  if (unroll !== undefined && unroll > allLimits.unroll) {
    throw plainError(`--unroll asks for ${pastLimit(allLimits, "unroll", "turns")}`, "limit");
  }
  machineFor({ arch, features });
  const model = flags.model === undefined ? undefined : loadModel(flags.model, flags);
  return { model, unroll, timeout, arch, features, variants, endian, limits };
}

/** The names under which herd7 has the models that we ship. */
const HERD_MODELS = new Map([["aarch64", "arm"]]);

/** A shipped model's name wins over a file of that name; with an ending, as in `sc.cat`, the file wins. */
export function loadModel(name: string, { include = [], limit }: Pick<EngineFlags, "include" | "limit"> = {}): Model {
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
    const model = compileModel(source, { limits: limit, resolveInclude });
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
