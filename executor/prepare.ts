import { errorAt, plainError, type Source } from "../litmus/diagnostic.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../litmus/limits.js";
import { observedPlaces, placesOf } from "../litmus/places.js";
import { taggingOf } from "../litmus/tags.js";
import type { Place, Proposition, Test } from "../litmus/test.js";
import { variantsIn } from "../litmus/variants.js";
import { underVariants } from "../model/cat/compile.js";
import { isInterpreted, knowsOfTags, languageOf, meetingTags } from "../model/language.js";
import type { Model } from "../model/model.js";
import { shippedModel } from "../model/shipped.js";
import { aarch64Programs } from "./aarch64/program.js";
import { cPrograms } from "./c/program.js";
import { FAULT_LOG } from "./faults.js";
import type { AddressSpace, Layout } from "./layout.js";
import { Memory } from "./memory.js";
import { ALL_VARIANTS, DEFAULT_UNROLL, type Reduction, type RunOptions } from "./options.js";
import type { Runaways } from "./paths/loops.js";
import type { Recording } from "./paths/recording.js";
import type { CoreProgram } from "./program.js";
import { conjunctsOf } from "./proposition.js";
import { identicalCores } from "./symmetry.js";
import { TaggedMemory } from "./tagged-memory.js";

/** Cores and their memory: all that the search needs of a test, or of a compiled program. */
export interface System {
  readonly source: Source;
  readonly options: RunOptions;
  readonly model: Model;
  readonly limits: Limits;
  readonly layout: AddressSpace;
  readonly programs: readonly CoreProgram[];
  /** The cores, in classes whose members can change places. */
  readonly classes: readonly (readonly number[])[];
  /** By core, the registers whose final values its paths hold: all that are asked of any core in its class. */
  readonly registers: readonly (readonly string[])[];
  /** Turns after which loops that keep each other going are taken to do so for ever. */
  readonly livelockTurns: number;
  /**
   * If given, the cores of a class may differ in the places that they start and end on, and each has paths of its own.
   * This is shown every path, and must check that the classes hold. `recordingOf` gives a core's for the same answers.
   */
  readonly reviewPath?: (
    core: number,
    answers: readonly number[],
    recording: Recording,
    recordingOf: (core: number) => Recording,
  ) => void;
  /** If given, a loop that does not end is cut alone. Otherwise all are cut with it, as herd7 cuts them. */
  readonly runaways?: Runaways;
  /** True to make some random `Dives` before a long search. */
  readonly divesFirst?: boolean;
  /** True if a fault counts however many turns lead to it. Otherwise one past the default limit has loops cut. */
  readonly keepsLateFaults?: boolean;
  /** True to take for granted that a read of its core's own write waits for just what that write depends on. */
  readonly forwardsAsArm?: boolean;
  /**
   * True to take for granted that an execution can always go on by reading the last write. A read then waits only if
   * it has met a rival: see search/rivals.ts.
   */
  readonly isExtensible?: boolean;
  /** Whether other cores read only the last write to these bytes. Whoever says so must check it. */
  readonly isReadOnlyWhenFinal?: (address: number, size: number) => boolean;
}

/** A test, made ready for a search. */
export interface PreparedTest extends System {
  readonly test: Test;
  readonly layout: Layout;
  /** What final states show. */
  readonly places: readonly Place[];
  /** What an execution must meet to count: the filter, and any outcome that is sought. */
  readonly requirements: readonly Proposition[];
}

/** Beside one for each core, which may make another retry. */
const LIVELOCK_TURNS = 6;

export function modelFor(test: Test, options: RunOptions = {}): Model {
  const isTagged = taggingOf(test, options.variants) !== undefined;
  const given = options.model ?? shippedModel(test.language === "C" ? "rc11" : isTagged ? "arm-mte" : "arm");
  const model = given.recipe ? underVariants(given, variantsOf(test, options, isTagged)) : given;
  const language = options.model && languageOf(model);
  if (language !== undefined && language !== test.language) {
    const message = `the model ${model.name} is for ${language} tests, and knows nothing of the orderings in this ${test.language} test`;
    throw errorAt(test.source, { line: 1, column: 1 }, message);
  }
  if (model.intrinsics && test.language === "C") {
    const message = `the model ${model.name} asks for register accesses or branches, which a C test does not have`;
    throw errorAt(test.source, { line: 1, column: 1 }, message, "unsupported");
  }
  if (isTagged && !knowsOfTags(model)) {
    // It would take the read of a check for a load, and order it more than Arm does.
    const message = `the model ${model.name} says nothing of the tag checks in this test: it names neither T nor NExp; arm-mte is Arm's model with tags`;
    throw errorAt(test.source, { line: 1, column: 1 }, message, "unsupported");
  }
  return isTagged ? meetingTags(model) : model;
}

function variantsOf({ info }: Test, { variants = [] }: RunOptions, isTagged: boolean): string[] {
  return [...variants, ...variantsIn(info), ...(isTagged ? ["memtag"] : [])];
}

export function uses(options: RunOptions, reduction: Reduction): boolean {
  return !options.without?.includes(reduction);
}

export function prepare(test: Test, options: RunOptions, sought?: Proposition): PreparedTest {
  const limits = options.limits ? { ...DEFAULT_LIMITS, ...options.limits } : DEFAULT_LIMITS;
  checkOptions(options, limits);
  const isBigEndian = options.endian === "big" && test.language === "AArch64";
  const layout = new (taggingOf(test, options.variants) ? TaggedMemory : Memory)(test, isBigEndian);
  const model = modelFor(test, options);
  const programs =
    test.language === "C" ? cPrograms(test, layout) : aarch64Programs(test, layout, options, model.intrinsics);
  const places = observedPlaces(test);
  const requirements = (test.filter ? conjunctsOf(test.filter) : []).concat(sought ? conjunctsOf(sought) : []);
  const asked = requirements.length === 0 ? places : [...places, ...requirements.flatMap(placesOf)];
  // A fault names its instruction, and so sets its core apart. So may a model that takes the first event of a set.
  const classes =
    uses(options, "symmetry") && !isInterpreted(model) && !asked.some(({ kind }) => kind === "fault")
      ? identicalCores(programs, layout, requirements)
      : programs.map((_, core) => [core]);
  const registers: string[][] = programs.map(() => []);
  for (const members of classes) {
    const names = registerNames(asked, members);
    for (const core of members) registers[core] = names;
  }
  return {
    test,
    source: test.source,
    livelockTurns: LIVELOCK_TURNS + programs.length,
    options,
    model,
    limits,
    layout,
    programs,
    places,
    requirements,
    classes,
    registers,
  };
}

/** The registers among `places` that belong to any of the cores, each once. */
export function registerNames(places: readonly Place[], cores: readonly number[]): string[] {
  const names = new Set<string>();
  for (const place of places) if (place.kind !== "memory" && cores.includes(place.core)) names.add(registerOf(place));
  return [...names];
}

/** What a core is asked for, to give the value of one of its places. */
export function registerOf(place: Place): string {
  return place.kind === "fault" ? FAULT_LOG : place.name;
}

function checkOptions(
  { unroll = DEFAULT_UNROLL, timeout, variants, endian = "little" }: RunOptions,
  limits: Limits,
): void {
  if (!Number.isInteger(unroll) || unroll < 0) throw plainError(`unroll must be a whole number, not ${unroll}`);
  if (unroll > limits.unroll) throw plainError(pastLimit(limits, "unroll", "turns of a loop to unroll"), "limit");
  if (endian !== "little" && endian !== "big") throw plainError(`endian must be little or big, not ${endian}`);
  const unknown = variants?.find((variant) => !ALL_VARIANTS.includes(variant));
  if (unknown !== undefined) throw plainError(`there is no variant ${unknown}; there are ${ALL_VARIANTS.join(", ")}`);
  if (timeout !== undefined && !(timeout >= 0)) throw plainError(`timeout must be a number of seconds, not ${timeout}`);
}
