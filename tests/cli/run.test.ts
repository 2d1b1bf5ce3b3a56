import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { litmus, MAIN, ROOT, scratchFolder, startLitmus } from "../command.js";
import { ENDLESS, manyTests, mp, NEVER, namesIn, writers } from "./samples.js";

describe("the command", () => {
  test("prints its version, and an example for each command", { tags: "slow" }, () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    expect(litmus(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
    const commands = [...litmus(["--help"]).stdout.matchAll(/^ {2}([a-z]+) /gm)].map((match) => match[1]);
    expect(commands).toEqual(expect.arrayContaining(["run", "merge"]));
    for (const command of commands.filter((name) => name !== "help" && name !== "litmus")) {
      expect(litmus([command, "--help"]).stdout).toMatch(new RegExp(`Examples?:\n[^]*litmus ${command}`));
    }
  });

  test.each([
    [["rnu"], "Did you mean run?"],
    [["run", "mp", "--jobs", "2x"], "whole number"],
    [["run", "mp", "--limit", "event=5"], "did you mean events?"],
    [["run", "mp", "--shard", "0/2"], "K from 1 to N"],
    [["run", "mp", "--model", "amr"], "did you mean arm?"],
    [["run", "mp", "--arch", "x86"], "x86"],
    [["run", "mp", "--resume"], "--resume needs --results"],
    [["mp", "-gv"], "use litmus draw"],
    [["mp", "-macros", "x.def"], "unknown option '-macros'"],
    [["mp", "-variant", "vmsa"], "-variant vmsa is not supported"],
  ])("refuses %j", (args, cause) => {
    expect(litmus(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
  });

  test.each([["-speedcheck", "true"], ["-show", "prop"], ["-optace", "iico"], ["-c11"]])(
    "passes over herd7's %s, with a note",
    (...flag) => {
      const stderr = expect.stringContaining(`${flag.join(" ")} is not needed`);
      expect(litmus([...flag, "mp"])).toEqual({ ...litmus(["run", "mp"]), stderr });
    },
  );

  test("takes herd7's flags, and no subcommand", () => {
    const cwd = scratchFolder({ "a.litmus": mp(), kinds: "MP Forbid\n" });
    const ours = litmus(["run", "--model", "sc", "--unroll", "3", "--kinds", "kinds", "a.litmus"], { cwd });
    expect(ours).toMatchObject({ status: 0, stdout: expect.stringContaining("MP: forbidden under sc") });
    const flags = "-model sc.cat -unroll 3 -kinds kinds -j 2 -variant mixed,neon a.litmus";
    expect(litmus(flags.split(" "), { cwd })).toEqual(ours);
  });

  test("runs a bundled example by name and says so, unless a file has that name", () => {
    const cwd = scratchFolder({ "sb.litmus": mp("mine") });
    const { status, stdout, stderr } = litmus(["run", "mp+stlr+ldapur.litmus", "sb.litmus"], { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^mp\+stlr\+ldapur: forbidden under arm\n.*3 states.*mine: allowed/s);
    expect(stderr).toMatch(/^litmus: .*bundled example mp\+stlr\+ldapur.litmus\n$/);
  });

  test("colours only when asked, and never under NO_COLOR", () => {
    const coloured = (env) => litmus(["run", "-"], { input: mp(), env }).stdout.includes("\x1b[");
    expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(coloured)).toEqual([false, true, false]);
  });

  test("finds a model's includes beside it and under -I", () => {
    const cwd = scratchFolder({
      "a.litmus": mp(),
      "my models/mine.cat": 'include "near.cat"\nacyclic po | com as sc\n',
      "my models/near.cat": 'include "far.cat"\n',
      "library/far.cat": "let com = rf | co | fr\n",
    });
    const { stdout } = litmus(["run", "-m", "my models/mine.cat", "-I", "library", "a.litmus"], { cwd });
    expect(stdout).toMatch(/^MP: forbidden/);
  });
});

describe("a batch", () => {
  test("goes on past a bad test, and gives the same bytes for any --jobs", { tags: "slow" }, () => {
    const cwd = scratchFolder({ ...manyTests(700), "tests/t350.litmus": mp().replace("LDR W0", "LDRR W0") });
    const [one, three] = ["1", "3"].map((jobs) => litmus(["run", "-f", "herd", "-j", jobs, "tests"], { cwd }));
    expect(one.status).toBe(2);
    expect(namesIn(one.stdout)).toHaveLength(699);
    expect(one.stderr).toMatch(/^tests\/t350.litmus:4:16: .*\n.*LDRR.*\n +\^\n$/);
    expect(three).toEqual(one);
  });

  test("gives the same bytes when workers share one test", { tags: "slow" }, () => {
    const [one, three] = ["1", "3"].map((jobs) => litmus(["run", "-j", jobs, "-"], { input: writers(4, 2) }));
    expect(one.status).toBe(0);
    expect(three).toEqual(one);
  });

  test("loses only the test whose states do not fit in memory", { tags: "slow" }, () => {
    const cores = Array.from({ length: 11 }, (_, core) => core);
    const each = (cell: (core: number) => string, separator = " ") => cores.map(cell).join(separator);
    const counter = `AArch64 counter
      { ${each((core) => `${core}:X0=1; ${core}:X1=x;`)} }
      ${each((core) => `P${core}`, " | ")} ;
      ${each(() => "LDADD W0,W2,[X1]", " | ")} ;
      locations [${each((core) => `${core}:X2;`)}]
      forall (x=11)`;
    const cwd = scratchFolder({ "a.litmus": counter, "b.litmus": mp() });
    const env = { NODE_OPTIONS: "--max-old-space-size=128" };
    const { status, stdout, stderr } = litmus(["run", ".", "--limit", "states=40000000"], { cwd, env });
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^.\/a.litmus: out of memory/)]);
    expect(stdout).toMatch(/^MP: allowed/);
  });

  test.each([[[]], [["--verdict-only"]]])("checks a kinds file, with %j", (flags) => {
    const tests = { "a.litmus": mp("A"), "b.litmus": mp("B", NEVER), "c.litmus": mp("C"), "d.litmus": mp("D") };
    const cwd = scratchFolder({ ...tests, good: "A Allow\nB Forbid\n", bad: "A Forbid\nB Allow\nC Require\n" });
    expect(litmus(["run", ".", "--kinds", "good", ...flags], { cwd }).status).toBe(0);
    const { status, stderr } = litmus(["run", ".", "--kinds", "bad", ...flags], { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /A is expected to be Forbid.*\n.*B is .*\n.*C is .*\nkinds: 3 not as expected, 1 not listed\n$/,
    );
  });

  test("exits with 3 at a limit, and says how to raise it", () => {
    const { status, stderr } = litmus(["run", "-", "--limit", "size=20"], { input: mp() });
    expect([status, stderr]).toEqual([3, "<stdin>: more than 20 bytes; raise the limit with --limit size=N\n"]);
  });
});

describe("a search that is cut short", () => {
  test.each(["1", "2"])("by --timeout never says forbidden, and the batch goes on, with %s jobs", (jobs) => {
    const cwd = scratchFolder({ "a.litmus": ENDLESS, "b.litmus": mp() });
    const { status, stdout } = litmus(["run", ".", "--timeout", "0.8", "--jobs", jobs], { cwd });
    expect(status).toBe(3);
    expect(stdout).toMatch(/^writers: unknown under arm \(incomplete\)\n.*the time ran out.*so far.*MP: allowed/s);
    expect(stdout).not.toMatch(/forbidden|interrupted/);
  });

  test.each(["1", "2"])("by Ctrl-C prints what was found, with %s jobs", async (jobs) => {
    const cwd = scratchFolder({ "a.litmus": mp(), "b.litmus": ENDLESS });
    const { child, output, finished } = startLitmus(["run", ".", "--jobs", jobs], { cwd });
    await vi.waitUntil(() => output.stdout.includes("MP: allowed"), { timeout: 60_000 });
    await new Promise((resolve) => setTimeout(resolve, 700));
    child.kill("SIGINT");
    const { status, stdout, stderr } = await finished;
    expect(status).toBe(3);
    expect(stdout).toMatch(/writers: unknown under arm \(incomplete\)\n.*was interrupted/s);
    expect(stderr).toContain("interrupted");
  });
});

describe("standard output", () => {
  test("may close early", async () => {
    const cwd = scratchFolder({ "a.litmus": mp(), "b.litmus": ENDLESS });
    const { child, finished } = startLitmus(["run", "."], { cwd });
    child.stdout.destroy();
    expect(await finished).toMatchObject({ status: 0, stderr: "" });
  });

  test.runIf(existsSync("/dev/full"))("may be full", () => {
    const full = openSync("/dev/full", "w");
    const { status, stderr } = spawnSync(process.execPath, [MAIN, "-"], { input: mp(), stdio: ["pipe", full, "pipe"] });
    closeSync(full);
    expect([status, String(stderr)]).toEqual([2, "standard output: cannot write: no space left on device\n"]);
  });
});
