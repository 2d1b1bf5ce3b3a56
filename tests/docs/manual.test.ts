import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../command.js";
import { checkSession, PAGES, readPage, SESSIONS } from "./manual.js";

const withoutBlocks = (page: string) => readPage(page).replace(/^```.*?^```/gms, "");

/** As GitHub makes them. */
const anchorsOf = (page: string) =>
  Array.from(withoutBlocks(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function linksOf(page: string) {
  const prose = withoutBlocks(page).replace(/`[^`]*`/g, "");
  return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), ([, path, anchor]) => ({
    target: path === "" ? page : join(dirname(page), decodeURI(path)),
    anchor,
  }));
}

test("the README's first run is held to the output under it", () => {
  const first = SESSIONS.find(({ script }) => script.startsWith("litmus run"));
  expect(first.output).toContain("forbidden under arm");
  checkSession(first);
  expect(() => checkSession({ ...first, script: `${first.script.trim()} --model sc` })).toThrow();
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  for (const { target, anchor } of linksOf(page)) {
    expect(existsSync(join(ROOT, target)), target).toBe(true);
    if (anchor !== undefined) expect(anchorsOf(target), target).toContain(anchor);
  }
});

test("the README leads to the manual's contents, which link to every page", () => {
  const targetsOf = (page: string) => linksOf(page).map(({ target }) => target);
  expect(targetsOf("README.md")).toContain("docs/README.md");
  expect(targetsOf("docs/README.md")).toEqual(expect.arrayContaining(PAGES.filter((page) => !/README/.test(page))));
});

test("CONTRIBUTING.md names every folder", () => {
  const folders = readdirSync(ROOT, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const own = folders.map(({ name }) => name).filter((name) => !/^(\.|dist$|node_modules$)/.test(name));
  for (const name of own) expect(readPage("CONTRIBUTING.md")).toContain(`\`${name}/\``);
});
