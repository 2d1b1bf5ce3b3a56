// Copies the shipped text files into modules, so that the engine finds them with no file system.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const BUNDLES = [
  { folder: "model", ending: ".cat", module: "model/texts.generated.ts" },
  { folder: "mapping/tables", ending: ".map", module: "mapping/texts.generated.ts" },
  { folder: "examples", ending: ".litmus", module: "litmus/examples.generated.ts" },
];

const fromRoot = (path) => new URL(`../${path}`, import.meta.url);

for (const { folder, ending, module } of BUNDLES) {
  const entries = readdirSync(fromRoot(folder))
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => [name, readFileSync(fromRoot(`${folder}/${encodeURIComponent(name)}`), "utf8")]);
  const map = `new Map(${JSON.stringify(entries, null, 2)})`;
  writeFileSync(fromRoot(module), `export const TEXTS: ReadonlyMap<string, string> = ${map};\n`);
}
