import { readdirSync, readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fileError } from "../../../batch/system.js";

const FOLDER = fileURLToPath(new URL("../../../web/", import.meta.url));

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** The page carries the rest of its content security policy itself, so that it holds on any host. */
const HEADERS = {
  "Content-Security-Policy": "frame-ancestors 'none'",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

function readSite(): Map<string, Buffer> {
  try {
    return new Map(readdirSync(FOLDER).map((name) => [`/${name}`, readFileSync(join(FOLDER, name))]));
  } catch (error) {
    throw fileError(FOLDER, "read", error);
  }
}

/** Reads the built playground now. A request only picks among those files, and never reaches the file system. */
export function siteListener(): RequestListener {
  const files = readSite();
  return ({ method, url = "" }, response) => {
    const send = (status: number, body: string | Buffer, type = "text/plain"): void => {
      const content = { "Content-Type": `${type}; charset=utf-8`, "Content-Length": Buffer.byteLength(body) };
      response.writeHead(status, { ...HEADERS, ...content, Allow: "GET, HEAD" }).end(body);
    };
    const [asked] = url.split("?");
    const path = asked === "/" ? "/index.html" : asked;
    const file = files.get(path);
    if (method !== "GET" && method !== "HEAD") send(405, "Method not allowed\n");
    else if (file === undefined) send(404, "Not found\n");
    else send(200, file, MEDIA_TYPES[extname(path)]);
  };
}
