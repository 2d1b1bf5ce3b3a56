import fc from "fast-check";
import { expect, it } from "vitest";
import { allPoints, costOf, isAtMost } from "../../research/ordering/lattice.js";
import { learnDeadEnds, tryEveryPoint } from "../../research/ordering/search.js";

const ladders = fc.constantFrom([0, 1], [0, 1, 3], [0, 1, 2, 3], [0, 1, 2, 3, 7]);

/** A lattice, and a monotone demand on it: in each clause, some site must have some bit. */
const problems = (price) =>
  fc.array(ladders, { minLength: 1, maxLength: 5 }).chain((strengths) =>
    fc.record({
      lattice: fc.tuple(
        ...strengths.map((ladder) =>
          fc.tuple(...ladder.map((strength) => fc.record({ strength: fc.constant(strength), cost: price(strength) }))),
        ),
      ),
      clauses: fc.array(
        fc.array(fc.tuple(fc.nat(strengths.length - 1), fc.constantFrom(1, 2, 4)), { minLength: 1, maxLength: 4 }),
        { maxLength: 5 },
      ),
    }),
  );

const demand =
  ({ lattice, clauses }) =>
  (point) =>
    clauses.every((clause) => clause.some(([site, bit]) => lattice[site][point[site]].strength & bit));

it("finds exactly the least sufficient points, in order of cost", () => {
  const property = fc.property(problems(fc.constant), (problem) => {
    const { lattice } = problem;
    const sufficient = allPoints(lattice).filter(demand(problem));
    const least = sufficient.filter(
      (point) => !sufficient.some((other) => other !== point && isAtMost(lattice, other, point)),
    );
    for (const search of [learnDeadEnds, tryEveryPoint]) {
      const found = [...search(lattice, demand(problem))];
      expect(found.map(String).sort()).toEqual(least.map(String).sort());
      const costs = found.map((point) => costOf(lattice, point));
      expect(costs).toEqual(costs.toSorted((a, b) => a - b));
    }
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

it("finds the cheapest first even when a stronger form costs less", () => {
  const anyPrice = (strength) => (strength === 0 ? fc.constant(0) : fc.integer({ min: 1, max: 9 }));
  const property = fc.property(problems(anyPrice), (problem) => {
    const costs = allPoints(problem.lattice)
      .filter(demand(problem))
      .map((point) => costOf(problem.lattice, point));
    const [first] = learnDeadEnds(problem.lattice, demand(problem));
    expect(first ? costOf(problem.lattice, first) : Infinity).toBe(Math.min(...costs));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
