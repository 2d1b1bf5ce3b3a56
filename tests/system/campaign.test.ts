import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { litmus, MAIN, ROOT, scratchFolder } from "../command.js";

const SUITES = join(ROOT, "../shared/suites");
const SHARDS = ["1", "2", "3", "4", "5"];

test.each([
  [["run", join(SUITES, "corpus/sys")], "herd"],
  [["verify", join(SUITES, "c/mapping")], "pretty"],
])("%j under GNU parallel merges to one run", (command, format) => {
  const cwd = scratchFolder();
  const shard = [process.execPath, MAIN, ...command, "--jobs", "1", "--shard", "{}/5", "--results", "part-{}.jsonl"];
  const env = { ...process.env, PARALLEL_HOME: cwd };
  const { error } = spawnSync("parallel", ["--quote", "--jobs", "2", ...shard, ":::", ...SHARDS], {
    cwd,
    env,
    stdio: "ignore",
  });
  expect(error).toBeUndefined();
  const whole = litmus([...command, "--format", format], { cwd });
  expect(whole.stdout).not.toBe("");
  expect(litmus(["merge", ".", "--format", format], { cwd })).toEqual(whole);
});

test("the Slurm script runs the shard that its task names", () => {
  const cwd = scratchFolder();
  const command = ["run", join(SUITES, "corpus/tuto")];
  for (const task of ["2", "1"]) {
    const env = { ...process.env, LITMUS: MAIN, SLURM_ARRAY_TASK_ID: task };
    expect(spawnSync(join(ROOT, "examples/campaign.sbatch"), ["2", "my parts", ...command], { cwd, env }).status).toBe(
      0,
    );
  }
  expect(litmus(["merge", "my parts"], { cwd })).toEqual(litmus(command));
});
