import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { planFor } from "../../batch/pool/memory.js";
import { threadsWorthHaving } from "../../batch/pool/sizing.js";
import { runPool } from "../../dist/batch/pool/pool.js";

const job = new URL("./job.js", import.meta.url);
const MAIN_THREAD = 0;
/** Too long for the main thread, which then leaves everything to workers. */
const LONG = { milliseconds: 400 };
const range = (length: number) => Array.from({ length }, (_, i) => i);

async function outcomesOf(items, options = {}) {
  const outcomes = [];
  for await (const { outcome } of runPool(items, { job, settings: {}, ...options })) outcomes.push(outcome);
  return outcomes;
}

test("no items give no outcomes, and one short item needs no worker", async () => {
  expect(await outcomesOf([])).toEqual([]);
  expect(await outcomesOf([{}], { jobs: 4 })).toEqual([{ done: [0], threads: [MAIN_THREAD], stopped: false }]);
});

test.each([1, 2, 5])("outcomes keep the order of their items with %i jobs", async (jobs) => {
  const items = range(3000).map((i) => ({ tasks: i % 7, milliseconds: i % 700 === 1 ? 120 : 0.02 }));
  const outcomes = await outcomesOf(items, { jobs });
  expect(outcomes.map(({ done }) => done)).toEqual(items.map(({ tasks }) => range(tasks)));
});

test("an endless source is drawn from only as needed, also behind a slow item", async () => {
  let drawn = 0;
  function* endless() {
    for (;;) yield drawn++ === 0 ? LONG : {};
  }
  for await (const { position } of runPool(endless(), { job, settings: {}, jobs: 2 })) {
    expect(drawn - position).toBeLessThan(10_000);
    if (position === 20_000) break;
  }
});

test("idle workers share a long item, and each task is done once", { tags: "slow" }, async () => {
  const [{ done, threads }] = await outcomesOf([{ tasks: 300, milliseconds: 10 }], { jobs: 3 });
  expect(done).toEqual(range(300));
  expect(threads.length).toBeGreaterThan(1);
});

test("a shared item fails with the fault that one thread would meet first", async () => {
  const [{ diagnostic }] = await outcomesOf([{ tasks: 200, milliseconds: 10, throwsAt: [100, 101, 102] }], { jobs: 3 });
  expect(diagnostic.message).toMatch(/^internal error: task 100 /);
});

test("a worker that dies fails its own item, short or long, and no other", async () => {
  const items = [LONG, ...range(50).map(() => ({})), { ending: "exit" }, {}, { ...LONG, ending: "exit" }, {}];
  const outcomes = await outcomesOf(items, { jobs: 1 });
  expect(outcomes.map(({ diagnostic }) => diagnostic?.message)).toEqual(
    items.map((item) => ("ending" in item ? "the thread that was running it died" : undefined)),
  );
});

test("a worker that runs out of memory fails its own item and no other", () => {
  const script = `import("${new URL("../../dist/batch/pool/pool.js", import.meta.url)}").then(async ({ runPool }) => {
    const items = [{}, { milliseconds: 400, ending: "exhaust" }, {}];
    for await (const { outcome } of runPool(items, { job: new URL("${job}"), jobs: 1 })) {
      console.log(outcome.diagnostic?.message.split(";")[0] ?? "fine");
    }
  })`;
  const { stdout } = spawnSync(process.execPath, ["--max-old-space-size=64", "-e", script], { encoding: "utf8" });
  expect(stdout).toBe("fine\nout of memory\nfine\n");
});

test("under any limit, the workers that are planned fit together", () => {
  const GIGABYTE = 2 ** 30;
  const perThread = GIGABYTE / 5;
  for (const gigabytes of [1, 3, 16, 500]) {
    for (const wanted of [1, 2, 64]) {
      const { threads, heap } = planFor(wanted, [
        { bytes: Infinity, perThread },
        { bytes: gigabytes * GIGABYTE, perThread },
      ]);
      expect(threads * (heap + perThread)).toBeLessThan(gigabytes * GIGABYTE);
      expect(heap).toBeGreaterThanOrEqual(GIGABYTE / 4);
      expect(threads === wanted).toBe(wanted < gigabytes * 1.6);
    }
  }
});

test.each([50, 1200])("an abort after %i ms gives what a running item has, and drops the rest", async (delay) => {
  const endless = { tasks: 1e9, milliseconds: 1 };
  const outcomes = await outcomesOf([endless, endless], { jobs: 1, signal: AbortSignal.timeout(delay) });
  expect(outcomes).toMatchObject([{ stopped: true }]);
});

test.each([
  ["a small job", { milliseconds: 50, finished: 5, waiting: 20 }, 1],
  ["many quick items, at first", { milliseconds: 10, finished: 0, waiting: 512 }, 4],
  ["many quick items, near their end", { milliseconds: 2000, finished: 4000, waiting: 1000 }, 4],
  ["many quick items, far from their end", { milliseconds: 2000, finished: 4000, waiting: 4096 }, 8],
  ["slow items", { milliseconds: 200, finished: 2, waiting: 20 }, 8],
])("on eight cores, the threads for %s", (_, workload, threads) => {
  expect(threadsWorthHaving(workload, 8, 8)).toBe(threads);
});
