// Rewrites the tables in docs/instructions.md from the built instruction table. With --check, only compares them.
import { readFileSync, writeFileSync } from "node:fs";
import { FEATURE_FACTS } from "../dist/litmus/isa/features.js";
import { TABLE } from "../dist/litmus/isa/table.js";

const PAGE = new URL("../docs/instructions.md", import.meta.url);

const row = (cells) => `| ${cells.join(" | ")} |`;
const table = (headings, rows) => [headings, headings.map(() => "---"), ...rows].map(row).join("\n");
const listed = (values) => [...new Set(values.filter(Boolean))].join(", ");

function familyRow({ name, summary, forms }) {
  const all = forms();
  const features = all.some(({ feature }) => feature) ? listed(all.map(({ feature }) => feature ?? "none")) : "";
  const ordering = listed(all.map(({ fixed }) => fixed.ordering));
  const words = all.some(({ pattern }) => pattern) ? "yes" : "";
  return [`\`${name}\``, summary.replaceAll("<", "&lt;"), ordering, features, words];
}

function families() {
  const headings = ["instructions", "what they do", "ordering", "feature", "`.inst`"];
  return TABLE.map((group) => `### ${group.heading}\n\n${table(headings, group.families.map(familyRow))}`).join("\n\n");
}

function features() {
  const rows = Object.entries(FEATURE_FACTS).map(([name, { title, since, needs }]) => [
    `\`${name}\``,
    title,
    since === undefined ? "only when named" : `\`armv8${since === 0 ? "" : `.${since}`}-a\``,
    needs === undefined ? "" : `\`${needs}\``,
  ]);
  return table(["name", "Arm's name", "on from", "brings with it"], rows);
}

const before = readFileSync(PAGE, "utf8");
const after = before.replace(
  /(<!-- (\w+): written by scripts\/instructions\.js -->\n).*?(<!-- end -->)/gs,
  (_, start, name, end) => `${start}\n${{ families, features }[name]()}\n\n${end}`,
);
if (!process.argv.includes("--check")) writeFileSync(PAGE, after);
else if (after !== before) {
  console.error("docs/instructions.md is out of date: run npm run build && node scripts/instructions.js");
  process.exitCode = 1;
}
