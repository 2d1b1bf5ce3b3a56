import { counted } from "../text/words.js";
import { html, type ReportEntry, type ReportStatus } from "./entry.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

interface Heading {
  readonly title: string;
  /** Sentences on how the tests were run. */
  readonly remarks: readonly string[];
}

const STATUSES: readonly ReportStatus[] = [
  "allowed",
  "forbidden",
  "guaranteed",
  "violated",
  "undefined",
  "unknown",
  "no-condition",
  "error",
];
const COLUMNS = ["Test", "Verdict", "Model", "States", "Executions", "Condition"];
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

function statusFilters(entries: readonly ReportEntry[]): string {
  const counts = [
    ["all", entries.length],
    ...STATUSES.map((name) => [name, entries.filter(({ status }) => status === name).length]),
    ["incomplete", entries.filter(({ incomplete }) => incomplete).length],
  ];
  const input = (name: unknown): string =>
    `<input type="radio" name="status" value="${name}"${name === "all" ? " checked" : ""}>`;
  return counts
    .filter(([name, count]) => name === "all" || count !== 0)
    .map(([name, count]) => `<label>${input(name)}${name} <b>${count}</b></label>`)
    .join("");
}

/** Tests after this many have their details compressed, which makes them a quarter of the size. */
const PLAIN_ENTRIES = 500;

/** Gzips a text, and gives it in base 64. */
type Compress = (text: string) => string;

/**
 * A browser that runs scripts reads what is inside `noscript` as mere text, so the details of thousands of tests cost
 * it little until one is opened.
 */
function entryMarkup({ row, details }: ReportEntry, compress?: Compress): string {
  const content = compress
    ? `<noscript data-gzip="${compress(details)}">Switch scripts on to see this test.</noscript>`
    : `<noscript>${details}</noscript>`;
  return `${row}\n<tr class="details"><td colspan="${COLUMNS.length}">${content}</td></tr></tbody>\n`;
}

/** The page in pieces, which together may be longer than one string can be. It loads nothing from elsewhere. */
export function reportPage({ title, remarks }: Heading, entries: readonly ReportEntry[], compress: Compress): string[] {
  const opening = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${html(title)}</title>
<style>${STYLE}</style>
<script>document.documentElement.className = "scripted loading";</script>
</head>
<body>
<h1>${html(title)}</h1>
<p>${html([`${counted(entries.length, "test")}.`, ...remarks].join(" "))}</p>
<form>
<input type="search" aria-label="Filter" placeholder="Filter by name, file or condition">
${statusFilters(entries)}
<output></output>
</form>
<table id="tests">
<thead><tr>${COLUMNS.map((name) => `<th><button type="button">${name}</button></th>`).join("")}</tr></thead>
`;
  const closing = `</table>
<button type="button" id="more" hidden>Show more</button>
<script>${SCRIPT}</script>
</body>
</html>
`;
  return [opening, ...entries.map((entry, i) => entryMarkup(entry, i < PLAIN_ENTRIES ? undefined : compress)), closing];
}
