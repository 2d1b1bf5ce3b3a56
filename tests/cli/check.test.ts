import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { litmus, scratchFolder } from "../command.js";
import { passing, programOf } from "../program/assembly.js";

test("--out saves a picture, and a test that run allows; for a safe program, nothing", () => {
  const cwd = scratchFolder({ "a.s": programOf(passing("str", "ldar")), "b.s": programOf(passing("stlr", "ldar")) });
  expect(["a.s", "b.s"].map((file) => litmus(["check", file, "--out", "out"], { cwd }).status)).toEqual([1, 0]);
  expect(readdirSync(join(cwd, "out"))).toEqual(["a.litmus", "a.svg"]);
  expect(litmus(["run", "out/a.litmus"], { cwd }).stdout).toMatch(/^a: allowed under arm/);
});

test("a fault that one shard finds is told by merge as that shard told it", { tags: ["slow"] }, () => {
  // Each thread shifts its own number into y in turn. Only one of the 720 orders fails.
  const bodies = [1, 2, 3, 4, 5, 6].map(
    (own) => `ldadd w23, w9, [x21]; add w9, w9, w9; mov w10, #${own}; strh w10, [x22, w9, uxtw]`,
  );
  const order = [4, 2, 6, 1, 5].map((own, i) => `ldrh w9, [x22, #${2 * i}]; cmp w9, #${own}; b.ne 9f`);
  const cwd = scratchFolder({ "p.s": programOf(bodies, `${order.join("; ")}; bl abort`) });
  const parts = [1, 2, 3].map((k) => litmus(["check", "p.s", "--shard", `${k}/3`, "--results", `${k}.jsonl`], { cwd }));
  const finder = parts.find(({ status }) => status === 1);
  expect(parts.map(({ status }) => status).sort()).toEqual([1, 3, 3]);
  expect(finder?.stdout).toContain("writes y+4 = 6");
  expect(litmus(["merge", "1.jsonl", "2.jsonl", "3.jsonl"], { cwd })).toMatchObject({
    status: 1,
    stdout: finder?.stdout,
  });
});
