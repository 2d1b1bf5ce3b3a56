import { PAGE_ROWS } from "./script.js";

export const STYLE = String.raw`
:root { color-scheme: light dark; --ink: #1a1a1a; --muted: #565d64; --paper: #fff; --panel: #f6f7f9; --rule: #dde0e4; --link: #0063a6; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6e8ea; --muted: #a5adb5; --paper: #16181b; --panel: #1f2226; --rule: #363b41; --link: #7dbcf0; }
}
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 1.5rem; max-width: 90rem; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
h1 { margin: 0; font-size: 1.5rem; overflow-wrap: anywhere; }
h2 { margin: 0 0 0.4rem; font-size: 0.85rem; color: var(--muted); overflow-wrap: anywhere; }
h2 a { margin-left: 1rem; font-weight: normal; color: var(--link); }
p, output { margin: 0.3rem 0; color: var(--muted); }
pre, .states, .test > :first-child > :last-child { font: 12.5px/1.45 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; overflow-x: auto; }
button { padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; cursor: pointer; }

form { display: none; flex-wrap: wrap; align-items: center; gap: 0.4rem 1rem; position: sticky; top: 0; padding: 0.7rem 0; background: var(--paper); }
.scripted form { display: flex; }
[type="search"] { flex: 0 1 22rem; padding: 0.4rem 0.6rem; border: 1px solid var(--muted); border-radius: 5px; font: inherit; }
label { white-space: nowrap; cursor: pointer; }
output { margin-left: auto; }
#more { margin: 1rem 0; color: var(--link); }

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
.test > :first-child:hover, .open { background: var(--panel); }
.test:not(.open) > :first-child > :last-child { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.test button { color: var(--link); }
.test button::before { content: "\25b8\a0"; }
.open button::before { content: "\25be\a0"; }
.scripted .test:not(.open) .details, .loading .test:nth-of-type(n + ${PAGE_ROWS + 1}) { display: none; }

.test span { padding: 0.1rem 0.5rem; border-radius: 1rem; background: #e4e6e9; color: #1a1a1a; font-size: 0.8rem; white-space: nowrap; }
.test span:is(.allowed, .guaranteed) { background: #d3e9f8; }
.test span:is(.forbidden, .violated) { background: #fbe58a; }
.test span:is(.error, .undefined) { background: #a33c00; color: #fff; }

.details div { display: flex; flex-wrap: wrap; gap: 1.2rem 2.5rem; padding: 0.5rem 0 1rem; }
section { max-width: 100%; overflow-x: auto; }
.source { max-width: min(100%, 44rem); }
.wide { flex-basis: 100%; }
svg { display: block; border: 1px solid var(--rule); border-radius: 5px; }
.states :is(th, td) { padding: 0.1rem 0.5rem; text-align: right; }
.states th { border-bottom: 1px solid var(--rule); }
.meets { font-weight: bold; }
`;
