// What every command owes its user, whichever of them reads the test or writes the file.
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { litmus, MAIN, ROOT, scratchFolder, startLitmus } from "../command.js";
import { mp } from "./samples.js";

const FOLDER = "my tests+ 試験 тест";
const example = (name: string) => readFileSync(join(ROOT, "examples", name), "utf8");

/** Its name points out of any folder, and its second line earns a warning. */
const awkward = (name: string) => example(name).replace(/^(\w+) .*\n/, "$1 ../../up\nstray words\n");

const [TEST, C_TEST, MAPPING] = ["a b.litmus", "c.litmus", "broken.map"].map((name) => join(FOLDER, name));

const workplace = () =>
  scratchFolder({
    [TEST]: awkward("mp+stlr+ldar.litmus"),
    [C_TEST]: awkward("c-sb+seq_cst.litmus"),
    [MAPPING]: example("mappings/broken-seq-cst-load-ldapur.map"),
  });

const READERS: Record<string, string[]> = {
  run: [TEST],
  explain: [TEST],
  draw: [TEST, "--format", "dot", "-o", "-"],
  report: [TEST, "-o", "-"],
  verify: [C_TEST],
  compare: [TEST, "--model", "arm", "--model", "sc"],
  weaken: [TEST],
  repair: [TEST],
};
const PRINTERS = { ...READERS, generate: ["PodWW", "Rfe", "PodRR", "Fre"], isa: [] };

test.each(Object.entries(READERS))("%s shows a test's warnings, and obeys NO_COLOR", (command, args) => {
  const { status, stdout, stderr } = litmus([command, ...args], {
    cwd: workplace(),
    env: { FORCE_COLOR: "1", NO_COLOR: "1" },
  });
  expect(status).toBe(0);
  expect(stderr.match(/^my tests\+ 試験 тест.*\.litmus:2:1: warning: /gm)).toHaveLength(1);
  expect(stdout + stderr).not.toContain("\x1b");
});

test.each(Object.entries(PRINTERS))(
  "%s ends quietly when its reader has left",
  { tags: "slow" },
  async (command, args) => {
    const { child, finished } = startLitmus([command, ...args], { cwd: workplace() });
    child.stdout.destroy();
    const { status, stderr } = await finished;
    expect([status, stderr.replace(/.*: warning: .*\n.*\n.*\n/, "")]).toEqual([0, ""]);
  },
);

test.runIf(existsSync("/dev/full")).each(Object.entries(PRINTERS))(
  "%s reports a full standard output",
  (command, args) => {
    const full = openSync("/dev/full", "w");
    const { status, stderr } = spawnSync(process.execPath, [MAIN, command, ...args], {
      cwd: workplace(),
      stdio: ["ignore", full, "pipe"],
    });
    closeSync(full);
    expect(status).toBe(2);
    expect(String(stderr)).toMatch(/^standard output: cannot write: no space left on device\n$/m);
  },
);

const OUT = join(FOLDER, "out+ 出");

const WRITERS: [command: string, args: string[]][] = [
  ["run", [TEST, "--results", OUT]],
  ["draw", [TEST, "--format", "tex", "-o", `${OUT}/`]],
  ["report", [TEST, "-o", OUT]],
  ["verify", [C_TEST, "--mapping", MAPPING, "--out", OUT]],
  ["weaken", [TEST, "-o", OUT]],
  ["repair", ["mp", "-o", OUT]],
  ["generate", ["PodWW", "Rfe", "PodRR", "Fre", "--name", "../../up", "-o", OUT]],
];

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));

test.each(WRITERS)("%s writes where it is told to, whatever the test's name", (command, args) => {
  const cwd = workplace();
  const inputs = filesIn(cwd);
  expect(litmus([command, ...args], { cwd }).status).toBe(command === "verify" ? 1 : 0);
  const written = filesIn(cwd).filter((path) => !inputs.includes(path));
  expect(written).not.toEqual([]);
  expect(written.filter((path) => !path.startsWith(join(cwd, OUT)))).toEqual([]);
});

// A limit on the size of files fails a write as a full disk does, and needs no privilege.
test.each(WRITERS)("%s reports a write that fails, and leaves no part of it", { tags: "slow" }, (command, args) => {
  const cwd = workplace();
  const inputs = filesIn(cwd);
  const limited = ["-c", 'ulimit -f 0; exec "$@"', "sh", process.execPath, MAIN, command, ...args];
  const { status, stderr } = spawnSync("sh", limited, { cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write: file too large")]);
  // A results file is cut back to its last whole line, to be resumed.
  expect(filesIn(cwd).filter((path) => command !== "run" || statSync(path).size > 0)).toEqual(inputs);
});

const chain = (name: (i: number) => string, link: (name: string) => string) =>
  Object.fromEntries(Array.from({ length: 6000 }, (_, i) => [name(i), link(name(i + 1))]));

test.each([
  [["run", "@0"], () => chain((i) => `@${i}`, String)],
  [
    ["verify", "--mapping", "0.map"],
    () =>
      chain(
        (i) => `${i}.map`,
        (next) => `mapping 1\nextends ${next}`,
      ),
  ],
])("%j with a limit raised past the stack is still a refusal", { tags: "slow" }, (args, files) => {
  const { status, stderr } = litmus([...args, "--limit", "includes=9999"], { cwd: scratchFolder(files()) });
  expect([status, stderr]).toEqual([3, expect.stringContaining("too deep")]);
});

test.each(["1", "2"])("a file too large for the heap fails alone, with %s jobs", { tags: "slow" }, (jobs) => {
  const cwd = scratchFolder({ "a.litmus": `AArch64 a\n{}\nP0;\n${"NOP;\n".repeat(700_000)}`, "b.litmus": mp() });
  const env = { NODE_OPTIONS: "--max-old-space-size=48" };
  const { status, stdout, stderr } = litmus(["run", ".", "--jobs", jobs], { cwd, env });
  expect([status, stderr]).toEqual([3, expect.stringContaining("a.litmus: out of memory")]);
  expect(stdout).toContain("2 tests: 1 allowed, 1 not run.");
});
