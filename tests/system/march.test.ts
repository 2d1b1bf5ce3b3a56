import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { machineFor } from "../../litmus/isa/features.js";

const TARGET = "--target=aarch64-linux-gnu";
/** Ours, by LLVM's names for them. */
const FEATURES = {
  "fp-armv8": "fp",
  neon: "simd",
  lse: "lse",
  lse128: "lse128",
  rcpc: "rcpc",
  rcpc3: "rcpc3",
  cssc: "cssc",
};

test("--arch takes each of clang's extensions, and it brings the features that it brings there", () => {
  const listing = execFileSync("clang-19", [TARGET, "--print-supported-extensions"], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const extensions = Array.from(listing.matchAll(/^ {4}([a-z][\w-]*) /gm), ([, name]) => name);
  expect(extensions.length).toBeGreaterThan(70);
  for (const extension of extensions) {
    const arch = `armv8-a+nofp+${extension}`;
    const { stderr } = spawnSync("clang-19", [TARGET, `-march=${arch}`, "-###", "-xc", "-c", "-"], {
      encoding: "utf8",
    });
    const theirs = Object.entries(FEATURES).flatMap(([name, ours]) => (stderr.includes(`"+${name}"`) ? ours : []));
    const { features } = machineFor({ arch });
    expect
      .soft(
        Object.values(FEATURES).filter((name) => features.has(name)),
        arch,
      )
      .toEqual(theirs);
  }
});
