import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { EXAMPLES } from "./samples.js";

test.each([...EXAMPLES])("%s has the verdict that its comment gives", (name, text) => {
  const promised = /\(\*.*?\b(allowed|forbidden|guaranteed)\b/s.exec(text)?.[1];
  expect(run(parse(text))).toMatchObject({ name, verdict: promised, incomplete: [] });
});

test("message passing with LDAPUR has three states", () => {
  const { states } = run(parse(EXAMPLES.get("mp+stlr+ldapur") ?? ""));
  expect(states.map(({ values }) => values.join())).toEqual(["0,0", "0,1", "1,1"]);
});
