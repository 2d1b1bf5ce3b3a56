// Type errors fail the build, but only at its end, so that the command is never left older than its source.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import "./embed.js";

// A module whose source is gone would be packed with the rest.
rmSync(new URL("../dist", import.meta.url), { recursive: true, force: true });

process.exitCode = spawnSync("tsc", { shell: true, stdio: "inherit" }).status ?? 1;
await import("./bundle.js");
await import("./site.js");
