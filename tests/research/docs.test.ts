/** @module-tag slow */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { DEFAULT_COSTS, parseCosts } from "../../research/ordering/costs.js";
import { litmus, ROOT } from "../command.js";

const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const STUDY = read("docs/rcpc.md");

it("the study's tables are what the commands above them print", () => {
  const tables = [...STUDY.matchAll(/^litmus (.* --table)\n```\n\n((?:\|.*\n)+\n(?:- `.*\n)+)/gm)];
  expect(tables).toHaveLength(2);
  for (const [, command, table] of tables) expect(table).toBe(litmus(command.split(" ")).stdout);
});

it("the study's pictures are what the commands above them draw", () => {
  const commands = [...STUDY.matchAll(/^litmus (.*) \| litmus draw - -o (docs\/.*)$/gm)];
  const shown = Array.from(STUDY.matchAll(/^!\[.*\]\((.*)\)$/gm), ([, path]) => `docs/${path}`);
  expect(commands.map(([, , path]) => path)).toEqual(shown);
  expect(shown).toHaveLength(3);
  for (const [line, generate, path] of commands) {
    const drawn = litmus(["draw", "-", "-o", "-", "--format", "svg"], { input: litmus(generate.split(" ")).stdout });
    expect(read(path), `run: ${line}`).toBe(drawn.stdout);
  }
});

it("the manual's cost table is the default one", () => {
  const text = /^costs 1\n[^`]*/m.exec(read("docs/research.md"))?.[0] ?? "";
  expect(parseCosts({ name: "manual", text })).toEqual(DEFAULT_COSTS);
  expect(text.trimEnd().split("\n")).toHaveLength(1 + Object.keys(DEFAULT_COSTS).length);
});
