import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ENDLESS } from "../cli/samples.js";
import { environment, ROOT, scratchFolder } from "../command.js";
import { libraryProgram, readPage } from "../docs/manual.js";
import { type Installation, installGlobally, installLocally, pack, serve } from "./package.js";

function checkCommands({ command }: Installation) {
  const cwd = scratchFolder({ "endless.litmus": ENDLESS });
  const litmus = (...args: string[]) => spawnSync(command, args, { cwd, env: environment(), encoding: "utf8" });

  // The main thread gives a test up to the workers well within this time.
  const ran = litmus("run", "--jobs", "2", "--timeout", "2", "endless.litmus", "mp+stlr+ldapur");
  expect(ran.stdout).toContain("2 tests: 1 forbidden, 1 unknown; 1 incomplete.");

  for (const file of ["mp.svg", "mp.png", "mp.pdf"])
    expect(litmus("draw", "mp+stlr+ldapur", "-o", file).status).toBe(0);
  expect(readFileSync(join(cwd, "mp.svg"), "utf8")).toBe(readPage("docs/images/mp.svg"));
  expect(readFileSync(join(cwd, "mp.png")).toString("latin1", 1, 4)).toBe("PNG");

  writeFileSync(join(cwd, "broken.map"), readPage("examples/mappings/broken-seq-cst-load-ldapur.map"));
  expect(litmus("verify", "c-sb+seq_cst", "--mapping", "rcpc").status).toBe(0);
  expect(litmus("verify", "c-sb+seq_cst", "--mapping", "broken.map").status).toBe(1);
}

async function checkPlayground(installation: Installation) {
  const { address } = await serve(installation);
  const page = await (await fetch(address)).text();
  const [, script] = /<script[^>]* src="(.*?)"/.exec(page) ?? [];
  expect(await (await fetch(new URL(script, address))).text()).toContain("LDAPUR");
}

/** The manual's program, with neither Node's types nor `skipLibCheck`. Its comments say what it prints. */
function checkLibrary({ folder }: Installation) {
  const { program, output } = libraryProgram();
  const compilerOptions = { strict: true, module: "NodeNext", lib: ["ES2022", "DOM"], types: [], skipLibCheck: false };
  writeFileSync(join(folder, "program.mts"), program);
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["program.mts"] }));
  const compiled = spawnSync(join(ROOT, "node_modules/.bin/tsc"), { cwd: folder, encoding: "utf8" });
  expect(compiled).toMatchObject({ status: 0, stdout: "" });
  const printed = execFileSync(process.execPath, ["program.mjs"], {
    cwd: folder,
    env: environment(),
    encoding: "utf8",
  });
  expect(printed).toBe(output);
}

test.each([
  ["a tarball", () => installLocally(pack().tarball)],
  ["a tarball with -g", () => installGlobally(pack().tarball)],
  ["the last commit", () => installLocally(`git+${pathToFileURL(ROOT)}`)],
])("the package works when installed from %s", { timeout: 900_000 }, async (_, install) => {
  const installation = install();
  checkCommands(installation);
  await checkPlayground(installation);
  checkLibrary(installation);
});

test("the tarball holds the command, the site, the library and what the manual links to, and no more", () => {
  const { files } = pack();
  const sourceOf = (path: string) => path.replace(/^dist\/(.*?)\.(d\.ts|js)$/, "$1.ts");
  const isModule = (path: string) => /^dist\/(?!bin|web|cli|bench)/.test(path);
  const wanted =
    /^(package\.json|README\.md|CONTRIBUTING\.md|LICENSE)$|^(dist\/(bin|web)|docs|examples)\/|\.(cat|map)$/;
  expect(files.filter((path) => !wanted.test(path) && !isModule(path))).toEqual([]);
  expect(files.filter((path) => isModule(path) && !existsSync(join(ROOT, sourceOf(path))))).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(["LICENSE", "model/arm.cat", "mapping/tables/armv8.map"]));
});

test("the lock file names no registry", () => {
  expect(readPage("package-lock.json")).not.toContain('"resolved"');
});
