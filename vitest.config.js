import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  tags: [{ name: "slow", description: "Left out of `npm test`, and run by .ci/run." }],
};

// `unit` needs only Node. `system` needs a browser, a compiler or another installed tool.
export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      // Unit files share their workers, so that the engine is loaded and optimised once and not for each file.
      {
        test: {
          ...shared,
          name: "unit",
          include: ["tests/**/*.test.ts"],
          exclude: ["tests/system/**"],
          isolate: false,
          setupFiles: "tests/setup.ts",
        },
      },
      { test: { ...shared, name: "system", include: ["tests/system/**/*.test.ts"] } },
    ],
  },
});
