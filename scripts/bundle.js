// Makes the command in dist/bin from the compiled modules. Loading and compiling them one by one would cost
// every thread a quarter of a second, so they become one script, saved with its bytecode.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");
const bin = join(dist, "bin");
const bundle = join(bin, "bundle.cjs");
const launcher = join(bin, "litmus.cjs");

const quoted = JSON.stringify;
const urlFromBin = (path) => relative(bin, path).replaceAll("\\", "/");

const jobModules = readdirSync(dist, { recursive: true })
  .filter((name) => name.startsWith("cli"))
  .map((name) => join(dist, name))
  .filter((path) => path.endsWith(".js") && /^export (async )?function createJob\b/m.test(readFileSync(path, "utf8")));

/** Modules that exist only in the bundle. */
const VIRTUAL = {
  // Commander imports this for a feature that we do not use, and it brings in the whole network stack.
  "\0child_process": `module.exports = new Proxy({}, { get: (_, name) => load("node:child_process")[name] });`,
  "\0start": `import { workerData } from "node:worker_threads";
    if (!workerData) import(${quoted(join(dist, "cli/main.js"))});
    else import(${quoted(join(dist, "batch/pool/worker.js"))});`,
  // Stands in for batch/pool/modules.ts: a worker runs the launcher too, and finds its job in the bundle.
  "\0modules": `export const WORKER_MODULE = launcherPath;
    export function importJob(url) {
      ${jobModules.map((path) => `if (url === urlOf(${quoted(urlFromBin(path))})) return import(${quoted(path)});`).join("\n")}
    }`,
};

const PACKAGE = "\0package:";

const plugin = {
  name: "litmus",
  async resolveId(id, importer) {
    if (id in VIRTUAL) return id;
    if (id === "node:child_process" && importer.includes("commander")) return "\0child_process";
    if (importer && join(dirname(importer), id) === join(dist, "batch/pool/modules.js")) return "\0modules";
    if (!id.startsWith(".") && !isAbsolute(id) && id !== "commander") return PACKAGE + id;
    return (await this.resolve(id, importer)) ?? PACKAGE + id;
  },
  // Other packages stay outside, and load only when the module that imports them does.
  load: (id) => (id.startsWith(PACKAGE) ? `module.exports = load(${quoted(id.slice(PACKAGE.length))});` : VIRTUAL[id]),
  // Each module keeps the URL that it has in dist, and so finds the same files.
  transform: {
    filter: { code: "import.meta.url" },
    handler: (code, path) => code.replaceAll("import.meta.url", `urlOf(${quoted(urlFromBin(path))})`),
  },
};

const commanderLicence = readFileSync(join(root, "node_modules/commander/LICENSE"), "utf8");

await build({
  input: "\0start",
  platform: "neutral",
  // The type checker has already named anything that is missing.
  shimMissingExports: true,
  plugins: [plugin],
  output: {
    file: bundle,
    format: "cjs",
    codeSplitting: false,
    comments: false,
    minify: { mangle: { keepNames: true }, compress: false },
    postBanner: `/* Includes commander, under this licence:\n${commanderLicence}*/
      (function (load, launcherPath) {
      "use strict";
      const urlOf = (path) => new URL(path, load("node:url").pathToFileURL(launcherPath)).href;`,
    postFooter: "})",
  },
});

// ASCII is read and held a byte to a character, which takes half the time.
const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(bundle, readFileSync(bundle, "utf8").replace(/[\u0080-\uffff]/g, escaped));

copyFileSync(join(root, "scripts/launcher.cjs"), launcher);
chmodSync(launcher, 0o755);

const sample = ["mp+stlr+ldapur", "mp+dmb+ctrl", "counter+stadd"].map((name) => `examples/${name}.litmus`);
const warmUp = `process.argv = ${quoted(["node", "litmus", "run", "--jobs", "1", ...sample])};
  process.on("exit", require(${quoted(launcher)}).saveBytecode);`;
execFileSync(process.execPath, ["--eval", warmUp], { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
