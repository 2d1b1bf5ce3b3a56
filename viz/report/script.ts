/** Rows that are laid out at a time. */
export const PAGE_ROWS = 250;

/** Filters, sorts and opens the rows of a report. */
export const SCRIPT = String.raw`
const table = document.getElementById("tests");
const form = document.querySelector("form");
const search = form.querySelector("[type=search]");
const more = document.getElementById("more");
// The folder that all the tests are in would match every row.
const files = [...table.tBodies].map((body) => body.dataset.file);
let folder = files[0] ?? "";
while (folder !== "" && !(/[\\/]$/.test(folder) && files.every((file) => file.startsWith(folder)))) folder = folder.slice(0, -1);
const tests = [...table.tBodies].map((body, index) => {
  const cells = [...body.rows[0].cells].map((cell) => cell.textContent);
  const words = [...cells, files[index].slice(folder.length)].join(" ").toLowerCase();
  return { body, cells, words, statuses: ["all", ...body.dataset.status.split(" ")], anchor: "#test-" + (index + 1) };
});
let limit = ${PAGE_ROWS};

function show() {
  const wanted = search.value.toLowerCase().split(/\s+/);
  const status = form.elements.status.value;
  let count = 0;
  for (const { body, words, statuses } of tests) {
    const matches = statuses.includes(status) && wanted.every((word) => words.includes(word));
    if (matches) count++;
    body.hidden = !matches || count > limit;
  }
  more.hidden = count <= limit;
  form.querySelector("output").value = count > limit ? "the first " + limit + " of " + count : count + " shown";
}

function addDownload(section, name) {
  const link = Object.assign(document.createElement("a"), { textContent: "Save as SVG", download: name + ".svg" });
  link.href = "data:image/svg+xml," + encodeURIComponent(new XMLSerializer().serializeToString(section.querySelector("svg")));
  section.querySelector("h2").append(link);
}

async function unpack(packed, name) {
  const cell = packed.parentNode;
  packed.remove();
  let markup = packed.textContent;
  if (packed.dataset.gzip) {
    const bytes = Uint8Array.from(atob(packed.dataset.gzip), (character) => character.charCodeAt(0));
    markup = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  }
  cell.innerHTML = markup;
  for (const section of cell.querySelectorAll(".picture")) addDownload(section, name);
}

function toggle({ body, cells }) {
  const packed = body.querySelector("noscript");
  if (packed) unpack(packed, cells[0]);
  const isOpen = body.classList.toggle("open");
  body.querySelector("button").setAttribute("aria-expanded", isOpen);
  return isOpen;
}

function sortBy(heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const { compare } = new Intl.Collator("en", { numeric: true });
  const column = heading.cellIndex;
  tests.sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
  table.replaceChildren(table.tHead);
  for (const { body } of tests) table.append(body);
  show();
}

function followAnchor() {
  const index = tests.length === 1 ? 0 : tests.findIndex(({ anchor }) => anchor === location.hash);
  if (index < 0) return;
  limit = Math.max(limit, index + ${PAGE_ROWS} / 10);
  show();
  if (!tests[index].body.classList.contains("open")) toggle(tests[index]);
  if (location.hash) tests[index].body.scrollIntoView();
}

table.addEventListener("click", ({ target }) => {
  if (target.closest(".details")) return;
  const heading = target.closest("th");
  const test = tests.find(({ body }) => body.contains(target));
  if (heading) sortBy(heading);
  else if (test && toggle(test)) history.replaceState(null, "", test.anchor);
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  limit = ${PAGE_ROWS};
  show();
});
more.addEventListener("click", () => {
  limit *= 2;
  show();
});
addEventListener("hashchange", followAnchor);
show();
document.documentElement.classList.remove("loading");
followAnchor();
`;
