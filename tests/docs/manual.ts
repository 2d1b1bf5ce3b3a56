import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { environment, MAIN, ROOT, scratchFolder } from "../command.js";

export const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith(".md"),
);

export const readPage = (page: string) => readFileSync(join(ROOT, page), "utf8");

/** The examples of docs/api.md as one program, and what its comments say that it prints. */
export function libraryProgram(upTo = "\0") {
  const [page] = readPage("docs/api.md").split(upTo);
  const program = Array.from(page.matchAll(/^```ts\n(.*?)^```/gms), ([, block]) => block).join("");
  return { program, output: Array.from(program.matchAll(/; \/\/ (.*\n)/g), ([, line]) => line).join("") };
}

/** A `sh` block, with the line that leads into it and the `text` block that directly follows it. */
const SHELL_BLOCK = /(?<=^(?<lead>[^\n]+)\n+)```sh\n(?<script>.*?)^```\n(?:\n```text\n(?<output>.*?)^```)?/gms;

export const SESSIONS = PAGES.flatMap((page) => {
  const text = readPage(page);
  return Array.from(text.matchAll(SHELL_BLOCK), ({ groups: { lead, script, output }, index }) => ({
    where: `${page}:${text.slice(0, index).split("\n").length}`,
    script,
    output,
    status: Number(/\bexits (\d)\b/.exec(lead)?.[1] ?? 0),
  }));
}).filter(({ script }) => /(^| )litmus |^node -p /m.test(script));

/** Runs a block in a copy of the parts of the repository that a reader would name. `…` stands for lines left out. */
export function checkSession({ script, output = "", status }: (typeof SESSIONS)[number]) {
  const cwd = scratchFolder();
  for (const folder of ["examples", "model", "docs", "mapping/tables"]) {
    cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
  }
  symlinkSync(MAIN, join(cwd, "litmus"));
  const env = environment({ PATH: cwd + delimiter + process.env.PATH, TMPDIR: cwd, PARALLEL_HOME: cwd });
  const args = ["-eu", "-o", "pipefail", "-c", script.replaceAll(" /tmp/", " ./")];
  const ran = spawnSync("bash", args, { cwd, env, encoding: "utf8", timeout: 110_000 });
  expect(ran.status, ran.stderr).toBe(status);
  let rest = ran.stdout;
  for (const excerpt of output.split(/^ *…\n/m)) {
    expect(rest).toContain(excerpt);
    rest = rest.slice(rest.indexOf(excerpt) + excerpt.length);
  }
}
