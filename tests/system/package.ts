import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT, scratchFolder } from "../command.js";

export interface Installation {
  /** A program in here can import the package. */
  readonly folder: string;
  readonly command: string;
}

const npm = (cwd: string, ...args: string[]) =>
  execFileSync("npm", [...args, "--loglevel=error"], { cwd, encoding: "utf8" });

const install = (cwd: string, ...args: string[]) =>
  npm(cwd, "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);

/** Packs the last build: a new one would take `dist` away from the other tests. */
export function pack() {
  const folder = scratchFolder();
  const [{ filename, files }] = JSON.parse(
    npm(ROOT, "pack", "--ignore-scripts", "--json", "--pack-destination", folder),
  );
  return { tarball: join(folder, filename), files: files.map(({ path }) => path) as string[] };
}

export function installLocally(source: string): Installation {
  const folder = join(scratchFolder({ "my café+/package.json": "{}" }), "my café+");
  install(folder, source);
  return { folder, command: join(folder, "node_modules/.bin/litmus") };
}

export function installGlobally(source: string): Installation {
  const prefix = scratchFolder();
  install(prefix, "--global", "--prefix", prefix, source);
  return { folder: join(prefix, "lib"), command: join(prefix, "bin/litmus") };
}

export async function serve({ folder, command }: Installation) {
  const server = spawn(command, ["serve", "--port", "0"], { cwd: folder });
  onTestFinished(() => void server.kill("SIGKILL"));
  const [line] = await once(server.stdout.setEncoding("utf8"), "data");
  return { server, address: line.trim() as string };
}
