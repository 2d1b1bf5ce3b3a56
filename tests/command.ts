import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const MAIN = join(ROOT, "dist/bin/litmus.cjs");

export const environment = (extra = {}) => ({ ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...extra });

/** Runs the built command to its end, by default from the repository's root. */
export function litmus(args: string[], { cwd = ROOT, input = "" as string | Uint8Array, env = {} } = {}) {
  const options = {
    cwd,
    input,
    env: environment(env),
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 100_000,
  } as const;
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [MAIN, ...args], options);
  if (error) throw error;
  return { status, stdout, stderr };
}

/** Starts the built command, for a test that signals it or closes its output. It is killed when the test ends. */
export function startLitmus(args: string[], { cwd = ROOT, env = {} } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: environment(env) });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const finished = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on("close", (status) => resolve({ status, ...output })),
  );
  return { child, output, finished };
}

/** A new folder with these files in it, which is removed when the test ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "litmus-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
