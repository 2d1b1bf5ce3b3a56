// Type errors fail the build, but only at its end, so that the command is never left older than its source.
import { spawnSync } from "node:child_process";
import "./embed.js";

process.exitCode = spawnSync("tsc", { shell: true, stdio: "inherit" }).status ?? 1;
await import("./bundle.js");
await import("./site.js");
