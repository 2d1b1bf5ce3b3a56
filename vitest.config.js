import { defineConfig } from "vitest/config";

// `unit` needs only Node. `system` needs a browser, a compiler or another installed tool.
const project = (name, include, exclude) => ({
  test: { name, include, exclude, testTimeout: 120_000, hookTimeout: 120_000 },
});

export default defineConfig({
  test: {
    projects: [
      project("unit", ["tests/**/*.test.ts"], ["tests/system/**"]),
      project("system", ["tests/system/**/*.test.ts"], []),
    ],
  },
});
