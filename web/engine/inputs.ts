import type { RunOptions } from "../../executor/options.js";
import type { Source } from "../../litmus/diagnostic.js";
import { parse } from "../../litmus/parse.js";
import { observesTooLittle, showingLoads } from "../../litmus/slips.js";
import type { Test } from "../../litmus/test.js";
import { compileModel } from "../../model/cat/compile.js";
import type { Model } from "../../model/model.js";
import { shippedModel } from "../../model/shipped.js";
import type { Setup } from "../session.js";
import { TEST_FILE } from "../session.js";

interface Inputs {
  readonly test: Test;
  /** The test, with the loaded registers in its final states if they would otherwise show too little. */
  readonly shown: Test;
  /** One for each model. */
  readonly sides: readonly RunOptions[];
}

/** Keeps the value for the latest key. */
export class Memo<Value> {
  private last: { readonly key: string; readonly value: Value } | undefined;

  get(parts: readonly unknown[], compute: () => Value): Value {
    const key = JSON.stringify(parts);
    if (this.last?.key !== key) this.last = { key, value: compute() };
    return this.last.value;
  }
}

const models = new Memo<readonly (Model | undefined)[]>();

function modelNamed(name: string | undefined, ownModels: readonly Source[]): Model | undefined {
  if (name === undefined) return undefined;
  const resolveInclude = (file: string): Source | undefined => ownModels.find((source) => source.name === file);
  const own = resolveInclude(name);
  return own === undefined ? shippedModel(name) : compileModel(own, { resolveInclude });
}

export function inputsOf({ test, model, rival, ownModels, arch, features, unroll }: Setup): Inputs {
  const names = rival === undefined ? [model] : [model, rival];
  const compiled = models.get([names, ownModels], () => names.map((name) => modelNamed(name, ownModels)));
  const parsed = parse(test, { name: TEST_FILE, arch, features });
  return {
    test: parsed,
    shown: observesTooLittle(parsed) ? showingLoads(parsed) : parsed,
    sides: compiled.map((each) => ({ model: each, arch, features, unroll })),
  };
}
