import { PAGE_ROWS } from "./script.js";

/** The playground's colours, light and dark. A test holds them equal to web/styles/page.css. */
export const PALETTE: Readonly<Record<string, readonly [light: string, dark: string]>> = {
  paper: ["#ffffff", "#17191d"],
  ground: ["#f6f7f9", "#1e2126"],
  rule: ["#dfe3e8", "#32373f"],
  ink: ["#1b1f24", "#e4e7eb"],
  muted: ["#59626d", "#a0a9b4"],
  blue: ["#0b5cad", "#82b9f5"],
  "blue-wash": ["#e9f2fc", "#1b2b3e"],
  plum: ["#9c2b6b", "#f09ac8"],
  "plum-wash": ["#fbeef5", "#36212e"],
  green: ["#12704a", "#6fd1a4"],
  "green-wash": ["#e8f6ef", "#19302a"],
  red: ["#b3261e", "#ff9b92"],
  "red-wash": ["#fdeeec", "#3a2122"],
  amber: ["#855400", "#ebc06a"],
  "amber-wash": ["#fdf4d7", "#38301a"],
};

export const STATUS_HUES = {
  allowed: "blue",
  forbidden: "plum",
  guaranteed: "green",
  violated: "red",
  undefined: "red",
  error: "red",
  unknown: "amber",
  incomplete: "amber",
};

function colours(scheme: 0 | 1): string {
  return Object.entries(PALETTE)
    .map(([name, pair]) => `--${name}: ${pair[scheme]};`)
    .join(" ");
}

export const STYLE = String.raw`
:root { color-scheme: light dark; ${colours(0)} }
@media (prefers-color-scheme: dark) {
  :root { ${colours(1)} }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 1.5rem; max-width: 90rem; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
h1 { margin: 0; font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { margin: 0 0 0.4rem; font-size: 0.85rem; color: var(--muted); overflow-wrap: anywhere; }
h2 a { margin-left: 1rem; font-weight: normal; color: var(--blue); }
p, output { margin: 0.3rem 0; color: var(--muted); }
pre, .states, .test > :first-child > :last-child { font: 12.5px/1.45 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; overflow-x: auto; }
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }

form { display: none; flex-wrap: wrap; align-items: center; gap: 0.4rem 1rem; position: sticky; top: 0; padding: 0.7rem 0; background: var(--paper); }
.scripted form { display: flex; }
[type="search"] { flex: 0 1 22rem; padding: 0.4rem 0.6rem; border: 1px solid var(--muted); border-radius: 5px; font: inherit; }
label { white-space: nowrap; cursor: pointer; }
output { margin-left: auto; }
#more { margin: 1rem 0; color: var(--blue); }

table { border-collapse: collapse; }
#tests { width: 100%; min-width: 50rem; table-layout: fixed; }
th, td { padding: 0.35rem 0.7rem; text-align: left; vertical-align: baseline; }
thead th:nth-child(1) { width: 30%; }
thead th:nth-child(2) { width: 7.5rem; }
thead th:is(:nth-child(3), :nth-child(4), :nth-child(5)) { width: 6.8rem; }
#tests > * > tr > :is(:nth-child(4), :nth-child(5)) { text-align: right; font-variant-numeric: tabular-nums; }
[aria-sort="ascending"]::after { content: " \2191"; }
[aria-sort="descending"]::after { content: " \2193"; }
.test { border-top: 1px solid var(--rule); scroll-margin-top: 4rem; }
.test > :first-child { cursor: pointer; overflow-wrap: anywhere; }
.test > :first-child:hover, .open { background: var(--ground); }
.test:not(.open) > :first-child > :last-child { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.test button { color: var(--blue); }
.test button::before { content: "\25b8\a0"; }
.open button::before { content: "\25be\a0"; }
.scripted .test:not(.open) .details, .loading .test:nth-of-type(n + ${PAGE_ROWS + 1}) { display: none; }

.test span { padding: 0.1rem 0.5rem; border: 1px solid; border-radius: 1rem; background: var(--wash); color: var(--tone); font-size: 0.8rem; white-space: nowrap; }
${Object.entries(STATUS_HUES)
  .map(([status, hue]) => `.${status} { --tone: var(--${hue}); --wash: var(--${hue}-wash); }`)
  .join("\n")}

.details div { display: flex; flex-wrap: wrap; gap: 1.2rem 2.5rem; padding: 0.5rem 0 1rem; }
section { max-width: 100%; overflow-x: auto; }
.source { max-width: min(100%, 44rem); }
.wide { flex-basis: 100%; }
svg { display: block; border: 1px solid var(--rule); border-radius: 5px; }
.states :is(th, td) { padding: 0.1rem 0.5rem; text-align: right; }
.states th { border-bottom: 1px solid var(--rule); }
.meets { font-weight: bold; }
`;
