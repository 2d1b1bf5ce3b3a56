import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { litmus, ROOT, scratchFolder, startLitmus } from "../command.js";

const SITE = join(ROOT, "dist/web");
const patiently = { timeout: 60_000 };

async function serve(flags: string[] = [], env = {}) {
  const server = startLitmus(["serve", "--port", "0", ...flags], { env });
  await expect.poll(() => server.output.stdout, patiently).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  return { ...server, address: new URL(server.output.stdout) };
}

/** Unlike `fetch`, it sends the path as it is written. */
async function statusOf({ hostname, port }: URL, path: string, method = "GET") {
  const [response] = await once(request({ hostname, port, path, method }).end(), "response");
  return response.resume().statusCode;
}

test("the whole site is under 400 KB gzipped", () => {
  const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  expect(sizes.length).toBeGreaterThan(2);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(400_000);
});

test("serve gives its own files and no others, and stops cleanly", async () => {
  const { address, child, finished } = await serve();
  const page = await fetch(`${address}?from=mail`);
  expect(page.headers.get("content-type")).toBe("text/html; charset=utf-8");
  expect(await page.text()).toBe(readFileSync(join(SITE, "index.html"), "utf8"));
  for (const name of readdirSync(SITE)) expect(await statusOf(address, `/${name}`, "HEAD")).toBe(200);
  for (const path of ["/../cli/main.js", "/%2e%2e/cli/main.js", "/..\\cli\\main.js", "/package.json", "/%", "//"]) {
    expect([path, await statusOf(address, path)]).toEqual([path, 404]);
  }
  expect(await statusOf(address, "/", "POST")).toBe(405);
  child.kill("SIGINT");
  expect((await finished).status).toBe(0);
});

test("serve says when its port is taken", async () => {
  const { address } = await serve();
  const { status, stdout, stderr } = litmus(["serve", "--port", address.port]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(new RegExp(`^litmus: port ${address.port} is already in use.*--port 0\n$`));
});

test("serve refuses a port that cannot be", () => {
  const { status, stderr } = litmus(["serve", "--port", "70000"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("from 0 to 65535")]);
});

test.runIf(process.platform === "linux")(
  "--open hands the address to the desktop, or says that it cannot",
  async () => {
    const folder = scratchFolder({ "xdg-open": '#!/bin/sh\necho "$1" > "$0.log"\n' });
    const log = join(folder, "xdg-open.log");
    const without = await serve(["--open"], { PATH: join(folder, "empty") });
    await expect.poll(() => without.output.stderr, patiently).toContain("cannot run xdg-open");
    chmodSync(join(folder, "xdg-open"), 0o755);
    const { address } = await serve(["--open"], { PATH: folder });
    await expect.poll(() => existsSync(log) && readFileSync(log, "utf8"), patiently).toBe(`${address}\n`);
  },
);
