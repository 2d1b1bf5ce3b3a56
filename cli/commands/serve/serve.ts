import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { errorCode } from "../../../batch/system.js";
import { plainError } from "../../../litmus/diagnostic.js";
import { note, print } from "../../output.js";
import { untilSignalled } from "../../signals.js";
import type { ServeFlags } from "./flags.js";
import { siteListener } from "./site.js";

const LOOPBACK = "127.0.0.1";

const REFUSALS: Readonly<Record<string, string>> = {
  EADDRINUSE: "is already in use, perhaps by another litmus serve",
  EACCES: "is not open to this user",
};

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

/** Returns the server's address. */
async function listen(server: Server, port: number): Promise<string> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const cause = REFUSALS[errorCode(error) ?? ""] ?? `cannot be used (${(error as Error).message})`;
    throw plainError(`port ${port} ${cause}; choose another with --port N, or any free one with --port 0`);
  }
  const bound = server.address() as AddressInfo;
  return `http://${bound.address}:${bound.port}/`;
}

function openBrowser(address: string): void {
  const opener = OPENERS[process.platform] ?? "xdg-open";
  spawn(opener, [address], { stdio: "ignore", detached: true })
    .on("error", () => note(`litmus: cannot run ${opener}; open the address in a browser yourself`))
    .unref();
}

export async function serve({ port, open }: ServeFlags): Promise<void> {
  const server = createServer(siteListener());
  const address = await listen(server, port);
  await untilSignalled((signal) => {
    print(`${address}\n`);
    note("The playground is at that address, for this machine only. Press Ctrl-C to stop.");
    if (open) openBrowser(address);
    return once(signal, "abort");
  });
  server.close();
  server.closeAllConnections();
}
