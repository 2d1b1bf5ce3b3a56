import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, vi } from "vitest";
import { mergeParts } from "../../cli/commands/merge/merge.js";
import * as exit from "../../cli/exit.js";
import { findTests, sourceOf } from "../../cli/input.js";
import * as output from "../../cli/output.js";
import { type Diagnostic, LitmusError } from "../../litmus/diagnostic.js";
import { mp } from "../cli/samples.js";
import { litmus, scratchFolder } from "../command.js";
import { fuzz } from "./harness.js";

const reported: Diagnostic[] = [];

beforeAll(() => {
  vi.spyOn(exit, "fail").mockReturnValue();
  for (const name of ["print", "note", "warn"] as const) vi.spyOn(output, name).mockReturnValue();
  vi.spyOn(output, "report").mockImplementation((diagnostic) => void reported.push(diagnostic));
});
afterAll(() => void vi.restoreAllMocks());

const folders = new Map<string, string>();

/** Each target keeps one folder for all its runs. */
function saved(name: string, text: string): string {
  if (!folders.has(name)) folders.set(name, scratchFolder({ "a.litmus": mp(), "sub/@all": "../a.litmus" }));
  const path = join(folders.get(name) ?? "", name);
  writeFileSync(path, text);
  return path;
}

/** An edit could make an entry name the whole disk. */
function readList(text: string): void {
  if (/(^|[\s@)])(\/(?!\/)|\.\.)|\/\.\./.test(text)) return;
  for (const file of findTests([saved("@list", text)])) sourceOf(file);
}

const PARTS = [
  ["run", "mp", "c-sb+seq_cst"],
  ["compare", "sb", "lb", "--model", "arm", "--model", "sc"],
  ["verify", "c-sb+seq_cst", "--mapping", "rcpc"],
].map((args) => {
  const folder = mkdtempSync(join(tmpdir(), "litmus-"));
  litmus([...args, "--results", "part"], { cwd: folder });
  const part = readFileSync(join(folder, "part"), "utf8");
  rmSync(folder, { recursive: true });
  return part;
});

async function merge(text: string): Promise<void> {
  reported.length = 0;
  await mergeParts([saved("part.jsonl", text)], "pretty");
  for (const { message } of reported) expect(message).not.toContain("internal error");
  if (reported.length > 0) throw new LitmusError(reported[0]);
}

fuzz([
  ["lists", ["a.litmus # why\n(* more *) @sub/@all\r\nsub/@all // again\n"], readList],
  ["campaign parts", PARTS, merge],
]);
