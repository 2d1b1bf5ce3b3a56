// 0.1.0/ holds files that the first release wrote or read. They are never to be made again or edited.
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findFinalStates } from "../../web/engine/findings.js";
import { findReasons } from "../../web/engine/reasons.js";
import { decodeLink } from "../../web/link.js";
import { environment, litmus, ROOT, scratchFolder } from "../command.js";

const cwd = join(ROOT, "tests/compatibility/0.1.0");
const read = (path: string) => readFileSync(join(cwd, path), "utf8");

const COMMANDS = read("commands.txt")
  .split("\n")
  .filter((line) => /^\w/.test(line))
  .map((line) => line.split(" "))
  .map(([file, status, ...args]) => ({ file, status: Number(status), args }));

/** The version of the program that wrote a document is meant to change. */
const withoutRelease = (text: string) => JSON.parse(text, (key, value) => (key === "litmus" ? undefined : value));

test.each(COMMANDS)("$file is printed as before, but for new fields", ({ file, status, args }) => {
  const ran = litmus(args, { cwd });
  expect(ran.status, ran.stderr).toBe(status);
  if (file.endsWith(".json")) expect(withoutRelease(ran.stdout)).toMatchObject(withoutRelease(read(`output/${file}`)));
  else expect(ran.stdout).toBe(read(`output/${file}`));
});

test.each([
  ["run", 2, "7 tests: 3 allowed, 3 forbidden, 1 not run."],
  ["compare", 0, "sb+stlr-ldapurs"],
  ["search", 0, "The smallest differences between arm and arm-rcsc have 4 accesses"],
  ["verify", 0, "No counterexample in 1 test."],
  ["unsound", 1, "mappings/broken.map:5: load seq_cst"],
])("the parts of %s merge to a whole report", (name, status, words) => {
  const ran = litmus(["merge", `parts/${name}-2.jsonl`, `parts/${name}-1.jsonl`], { cwd });
  expect(ran).toMatchObject({ status, stdout: expect.stringContaining(words) });
});

test("a link opens with its edited model, its chosen state and its hidden relation", async () => {
  const session = await decodeLink(read("link.txt").trim());
  expect(session).toMatchObject({ model: "my-arm.cat", rival: "tso", pane: "model", hiddenRelations: ["rf"] });
  expect(findFinalStates(session).judgements.map(({ verdict }) => verdict)).toEqual(["forbidden", "forbidden"]);
  expect(findReasons(session)[0].figure.serialised.caption[0]).toBe("Allowed under my-arm.cat: 1:X0=1 ∧ 1:X2=1");
});

test("a program against the library compiles strictly, and prints the same", () => {
  const folder = scratchFolder({ "program.mts": read("program.mts"), "node_modules/.keep": "" });
  symlinkSync(ROOT, join(folder, "node_modules/aarch64-litmus"), "junction");
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, { cwd: folder, env: environment(), encoding: "utf8" });
  const flags = ["--strict", "--module", "nodenext", "--target", "es2022"];
  expect(node(join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, "program.mts")).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(node("program.mjs")).toMatchObject({ stderr: "", stdout: read("output/program.txt") });
});
