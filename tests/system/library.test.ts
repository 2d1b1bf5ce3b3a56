import { expect, test } from "vitest";
import { ENDLESS, mp } from "../cli/samples.js";

test("a batch answers in order, on workers too, and one bad test fails alone", async () => {
  const { runAll } = await import("../../dist/node.js");
  const texts = [mp(), "AArch64 bad", ENDLESS, mp()].map((text, i) => ({ name: `t${i}`, text }));
  const answers = [];
  for await (const { result, error } of runAll(texts, { jobs: 2, timeout: 1 }))
    answers.push(result?.verdict ?? error.file);
  expect(answers).toEqual(["allowed", "t1", "unknown", "allowed"]);
});
