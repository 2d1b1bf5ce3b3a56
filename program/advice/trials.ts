import { readAssembly } from "../../compiler/assembly/reader.js";
import type { Image } from "../../compiler/image.js";
import type { SourceLine } from "../../compiler/object.js";
import { barrierTag } from "../../executor/aarch64/step.js";
import type { RunOptions, Watcher } from "../../executor/options.js";
import { type Machine, machineFor } from "../../litmus/isa/features.js";
import type { DataBarrier } from "../../litmus/isa/instruction.js";
import type { Model } from "../../model/model.js";
import { shippedModel } from "../../model/shipped.js";
import { loadProgram } from "../load.js";
import type { Program } from "../program.js";
import { type CheckOptions, checkProgram, type ProgramVerdict } from "../verdict.js";
import { helpersLike, type Ordering } from "./orderings.js";

/** `timeout` is for all the searches together. `arch` and `features` limit what is offered. */
export interface AdviceOptions extends CheckOptions, Pick<RunOptions, "arch" | "features"> {}

/** A change as the user is told it: one thing to do at one line of source. A stored format. */
export interface LineChange extends SourceLine {
  readonly kind: "replace" | "remove" | "insert-before" | "insert-after";
  /** The mnemonic of the instructions that change, or that the barrier goes beside. */
  readonly instruction: string;
  /** How many of them the line was compiled to. */
  readonly count: number;
  readonly variable?: string;
  /** The mnemonic that takes their place, or the barrier. */
  readonly code?: string;
  /** The same in C's words, where it has some. */
  readonly inC?: string;
}

/** What an answer has in common with the report of `check`. */
export interface Advice extends Pick<Program, "files" | "compiler">, Pick<ProgramVerdict, "incomplete" | "limit"> {
  readonly model: string;
  /** That of the program as it is. */
  readonly verdict: ProgramVerdict["verdict"];
  readonly assumesArmLike: boolean;
}

/** What becomes of one instruction. */
export interface Edit {
  readonly at?: Ordering;
  readonly before?: readonly DataBarrier[];
  readonly after?: readonly DataBarrier[];
}

/** By the index of the instruction. */
export type Patch = ReadonlyMap<number, Edit>;

/** Checks the variants of one program, within one time limit for them all. */
export class ProgramTrials {
  readonly program: Program;
  readonly model: Model;
  readonly machine: Machine;
  private readonly deadline: number;
  private readonly verdicts = new Map<string, ProgramVerdict>();
  private readonly reasons = new Set<ProgramVerdict["incomplete"][number]>();
  private limit: string | undefined;

  constructor(
    program: Program,
    private readonly options: AdviceOptions,
    private readonly watcher?: Watcher,
  ) {
    this.program = withAllHelpers(program);
    this.model = options.model ?? shippedModel("arm");
    this.machine = machineFor(options);
    this.deadline = Date.now() + 1000 * (options.timeout ?? Infinity);
  }

  /** Why some search that the answer needed was cut. */
  get shortfalls(): Pick<ProgramVerdict, "incomplete" | "limit"> {
    return { incomplete: [...this.reasons], limit: this.limit };
  }

  /** Once it is true, it stays so. */
  mustStop(): boolean {
    if (Date.now() >= this.deadline) this.reasons.add("timeout");
    else if (this.watcher?.({ executions: 0, states: 0 })) this.reasons.add("interrupted");
    return this.reasons.has("timeout") || this.reasons.has("interrupted");
  }

  /** `overrides` make a search whose verdict is neither kept nor needed. */
  explore(patch: Patch, overrides: Partial<CheckOptions> = {}): ProgramVerdict {
    if (this.mustStop()) return { verdict: "unknown", model: this.model.name, executions: 0, ...this.shortfalls };
    const timeout = Math.min((this.deadline - Date.now()) / 1000, overrides.timeout ?? Infinity);
    return checkProgram(patched(this.program.image, patch), { ...this.options, ...overrides, timeout }, this.watcher);
  }

  check(patch: Patch, watch?: CheckOptions["watch"]): ProgramVerdict {
    const verdict = this.known(patch) ?? this.explore(patch, { watch });
    this.verdicts.set(keyOf(patch), verdict);
    for (const reason of verdict.incomplete) this.reasons.add(reason);
    this.limit ??= verdict.limit;
    return verdict;
  }

  known(patch: Patch): ProgramVerdict | undefined {
    return this.verdicts.get(keyOf(patch));
  }
}

function keyOf(patch: Patch): string {
  const parts = Array.from(patch, ([index, { at, before = [], after = [] }]) =>
    [index, at?.strength, before.map(barrierTag), after.map(barrierTag)].join(" "),
  );
  return parts.sort().join("\n");
}

function patched(image: Image, patch: Patch): Image {
  const code = [...image.code];
  for (const [index, { at, before, after }] of patch) {
    const barriers = { before: before?.map(barrierTag), after: after?.map(barrierTag) };
    code[index] = { ...code[index], action: at?.action ?? code[index].action, ...barriers };
  }
  return { ...image, code };
}

/** A call of an outline-atomics helper gets another ordering by calling another, which must then have been linked. */
function withAllHelpers(program: Program): Program {
  const calls = program.image.functions.flatMap(({ name }) => helpersLike(name)).map((name) => `bl ${name}`);
  if (calls.length === 0) return program;
  const caller = readAssembly({ name: "the support library", text: calls.join("\n") });
  const { described } = program;
  const objects = [...program.objects, caller];
  return { ...program, objects, image: loadProgram(objects), described: described && (() => [...described(), caller]) };
}
