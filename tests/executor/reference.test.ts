import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { enumerate } from "../reference/enumerator.js";
import { MODELS, modelOf, randomModels } from "../reference/models.js";
import { randomPrograms } from "../reference/programs.js";

// LITMUS_SEED and LITMUS_RUNS turn these into a long campaign.
const seed = Number(process.env.LITMUS_SEED ?? 1);
const scale = Number(process.env.LITMUS_RUNS ?? 1);
const MOST_CANDIDATES = scale > 1 ? 1500 : 150;

/** These keep the parts of an access together, so how finely memory is split makes no difference to them. */
const KEEPS_ACCESSES_WHOLE = [MODELS.arm, MODELS["arm-rcsc"], MODELS.sc, MODELS.tso];

function expected(program, model, turns, guesses?) {
  const reference = enumerate(program, model, turns, MOST_CANDIDATES, guesses);
  fc.pre(reference !== undefined && (reference.splitsAlike || KEEPS_ACCESSES_WHOLE.includes(model)));
  return reference;
}

/** In the reference's form. The reference lets a value justify itself, which the search only reports. */
function found({ text, places }, options) {
  let looks = 0;
  const result = run(parse(text), options, () => ++looks > 100);
  fc.pre(result.incomplete.every((shortfall) => shortfall === "unroll"));
  const columns = places.map((place) => result.places.findIndex((name) => name === place || name === `[${place}]`));
  const states = new Map();
  for (const { values, executions } of result.states) {
    const state = columns.map((column) => BigInt.asUintN(32, values[column])).join();
    states.set(state, (states.get(state) ?? 0n) + executions);
  }
  const hangs = new Set(result.hangs.map(({ core }) => core));
  return { states, flags: new Set(result.flags), hangs, isComplete: result.incomplete.length === 0 };
}

const missing = (some, all) => [...some.keys()].filter((each) => !all.has(each));

describe.each([
  ...Object.entries(MODELS).map(([name, model]) => [name, fc.constant(name), () => model, 1]),
  ["random models", randomModels, modelOf, 5],
])("under %s, the search agrees with the reference", (_, models, compile, weight) => {
  const check = (programs, numRuns, property) =>
    fc.assert(
      fc.property(programs, models, (program, model) => property(program, compile(model))),
      { seed, numRuns: numRuns * weight * scale },
    );

  test("on the states, counts and flags of programs with no loop", () => {
    check(randomPrograms(), 25, (program, model) => {
      const { states, flags } = expected(program, model, 0);
      expect(found(program, { model })).toEqual({ states, flags, hangs: new Set(), isComplete: true });
    });
  });

  test("on the states of load buffering through branches and addresses", { tags: ["slow"] }, () => {
    check(randomPrograms({ buffering: true, filters: false }), 25, (program, model) => {
      const { states } = found(program, { model });
      expect(missing(expected(program, model, 0).states, states)).toEqual([]);
      expect(missing(states, expected(program, model, 0, [1n]).states)).toEqual([]);
    });
  });

  test("on the states, flags and hangs of programs with loops", { tags: ["slow"] }, () => {
    check(randomPrograms({ loops: true, longest: 2, filters: false }), 15, (program, model) => {
      const reference = expected(program, model, 1);
      const brief = found(program, { model, unroll: 0 });
      const whole = found(program, { model });
      // Unless it is given guesses, the reference misses a write that justifies the branch before it.
      if (missing(brief.states, reference.states).length > 0)
        expect(missing(brief.states, expected(program, model, 1, [1n, 2n]).states)).toEqual([]);
      expect(missing(reference.states, whole.states)).toEqual([]);
      expect(missing(reference.flags, whole.flags)).toEqual([]);
      if (!whole.isComplete) return;
      expect(missing(reference.hangs, whole.hangs)).toEqual([]);
      if (missing(brief.hangs, reference.hangs).length > 0)
        expect(missing(brief.hangs, expected(program, model, 2).hangs)).toEqual([]);
    });
  });
});
