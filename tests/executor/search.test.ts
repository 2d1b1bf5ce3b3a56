/** @module-tag slow */

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { REDUCTIONS } from "../../executor/options.js";
import { conclude, explore, mergeTallies, prepareRun, run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { mp } from "../cli/samples.js";
import { MODELS } from "../reference/models.js";
import { randomTests } from "../reference/programs.js";

// LITMUS_SEED and LITMUS_RUNS turn these into a long campaign.
const seed = Number(process.env.LITMUS_SEED ?? 1);
const scale = Number(process.env.LITMUS_RUNS ?? 1);
const check = (tests, numRuns, property) =>
  fc.assert(
    fc.property(tests, (text) => property(parse(text))),
    { seed, numRuns: numRuns * scale },
  );

const stateSet = ({ states }) => new Set(states.map(({ values }) => String(values)));

/** Whether a search with no reduction would be over quickly. */
const isSmall = (subject, options) => isQuick(subject, { ...options, without: REDUCTIONS });

function isQuick(subject, options) {
  let looks = 0;
  return !run(subject, options, () => ++looks > 0).incomplete.includes("interrupted");
}

describe.each(Object.entries(MODELS))("under %s", (_, model) => {
  test("switching off pruning or symmetry changes nothing", () => {
    check(randomTests({ most: 4 }), 50, (subject) => {
      fc.pre(isSmall(subject, { model }));
      const result = run(subject, { model });
      expect(run(subject, { model, without: ["pruning"] })).toEqual(result);
      expect(run(subject, { model, without: ["symmetry"] })).toEqual(result);
    });
  });

  test("leaving out waiting turns loses no state, and a complete answer gains none from more turns", () => {
    check(randomTests({ loops: true, longest: 2 }), 40, (subject) => {
      fc.pre(isSmall(subject, { model, unroll: 1 }));
      const result = run(subject, { model, unroll: 1 });
      const states = stateSet(result);
      for (const state of stateSet(run(subject, { model, unroll: 1, without: ["waiting"] })))
        expect(states).toContain(state);
      if (result.incomplete.length > 0) return;
      let looks = 0;
      for (const state of stateSet(run(subject, { model, unroll: 3, without: ["waiting"] }, () => ++looks > 1))) {
        expect(states).toContain(state);
      }
    });
  });

  test("the verdict alone is the verdict of the whole search", () => {
    check(randomTests({ loops: true, longest: 2 }), 30, (subject) => {
      fc.pre(isQuick(subject, { model }));
      const { verdict, incomplete } = run(subject, { model });
      fc.pre(verdict !== "unknown" && !incomplete.includes("thin-air"));
      expect(run(subject, { model, verdictOnly: true }).verdict).toBe(verdict);
    });
  });
});

test("a search dealt among several searchers merges to the same result", () => {
  check(randomTests({ loops: true, most: 4 }), 150, (subject) => {
    let looks = 0;
    const whole = run(subject, {}, () => ++looks > 5);
    fc.pre(!whole.incomplete.includes("interrupted"));
    const parts = [0, 1, 2].map((part) => explore(prepareRun(subject), { claim: (task) => task % 3 === part }));
    expect(conclude(prepareRun(subject), mergeTallies(parts))).toEqual(whole);
  });
});

test("searchers that share a test keep to the limit on states together", () => {
  const subject = parse(mp());
  const options = { limits: { states: 3 } };
  const whole = explore(prepareRun(subject));
  const halves = [whole.states.slice(0, 2), whole.states.slice(2)].map((states) => ({
    ...whole,
    states,
    isWhole: false,
  }));
  const { states, incomplete } = conclude(prepareRun(subject, options), mergeTallies(halves));
  expect([states.length, incomplete]).toEqual([3, ["states"]]);
});
