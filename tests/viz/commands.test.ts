import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { describe, expect, test } from "vitest";
import { PALETTE, STATUS_HUES } from "../../viz/report/style.js";
import { litmus, ROOT, scratchFolder } from "../command.js";
import { elementsOf } from "./svg.js";

const MP = join(ROOT, "examples/mp+stlr+ldapur.litmus");
const named = (name) => readFileSync(MP, "utf8").replace("mp+stlr+ldapur", () => name);

describe("litmus draw", () => {
  test("writes an SVG named after the test, and the manual's is up to date", () => {
    const cwd = scratchFolder();
    const stdout = "mp+stlr+ldapur.svg: Forbidden under arm: 1:X0=1 /\\ 1:X2=0\n";
    expect(litmus(["draw", MP], { cwd })).toEqual({ status: 0, stdout, stderr: "" });
    const remedy = "run: litmus draw examples/mp+stlr+ldapur.litmus -o docs/images/mp.svg";
    expect(readFileSync(join(ROOT, "docs/images/mp.svg"), "utf8"), remedy).toBe(
      readFileSync(join(cwd, "mp+stlr+ldapur.svg"), "utf8"),
    );
  });

  test.each([
    ["a.PNG", /^.PNG/],
    ["a.pdf", /^%PDF/],
    ["a.dot", /^digraph/],
    ["a.tex", /\\begin\{tikzpicture\}/],
  ])("takes the format of %s from its ending", (file, pattern) => {
    const cwd = scratchFolder();
    expect(litmus(["draw", MP, "-o", file], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, file), "latin1")).toMatch(pattern);
  });

  test("draws another outcome, with no caption, to standard output", () => {
    const { stdout } = litmus(["draw", MP, "--outcome", "1:X0=0 /\\ 1:X2=1", "--no-caption", "-f", "dot", "-o", "-"]);
    expect(stdout).toContain("d: R data=1");
    expect(stdout).not.toContain("Allowed");
  });

  test("hides relations and orders the cores", () => {
    const { stdout } = litmus(["draw", MP, "--hide", "rf,fr", "--cores", "P1,P0", "-f", "dot", "-o", "-"]);
    expect(stdout.match(/"P\d"| (rf|fr|po) /g)).toEqual(['"P1"', '"P0"', " po ", " po "]);
  });

  test("--all draws each state and the cycle, and a name cannot leave the folder", { tags: "slow" }, () => {
    const cwd = scratchFolder({ "t.litmus": named("../../<up>") });
    const { status, stdout } = litmus(["draw", "t.litmus", "--all", "-o", "out"], { cwd });
    expect(status).toBe(0);
    expect(stdout.match(/Allowed|Forbidden/g)).toEqual(["Allowed", "Allowed", "Allowed", "Forbidden"]);
    expect(readdirSync(cwd)).toEqual(["out", "t.litmus"]);
    const titles = readdirSync(join(cwd, "out")).map(
      (file) => elementsOf(readFileSync(join(cwd, "out", file), "utf8"))[1].text,
    );
    expect(titles).toEqual([...Array(3).fill("../../<up>: allowed"), "../../<up>: forbidden"]);
  });

  test.each([
    [["-o", "a.jpg"], "cannot tell a format from the name a.jpg"],
    [["-o", "no/a.dot"], "no/a.dot: cannot write"],
    [["--show", "nothing"], "has no relation nothing"],
    [["--cores", "1,x"], "List the cores' numbers"],
    [["--all", "-o", "-"], "--all writes several files"],
  ])("refuses %j and writes nothing", (flags, message) => {
    const cwd = scratchFolder();
    expect(litmus(["draw", MP, ...flags], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe("litmus report", () => {
  test("holds each test's source, states, explanation and picture, and goes on after a bad test", () => {
    const name = "</noscript><script>&'";
    const cwd = scratchFolder({ "in/a.litmus": "AArch64 bad\n{}\nP0;\nFROB W0;\n", "in/b.litmus": named(name) });
    const { status, stderr } = litmus(["report", "in", "-o", "r.html"], { cwd });
    expect(status).toBe(2);
    expect(stderr).toContain("a.litmus:4:1");
    const page = readFileSync(join(cwd, "r.html"), "utf8");
    const [bad, good] = page.match(/<tbody.*?<\/tbody>/gs).map(elementsOf);
    const texts = (elements, tag) => elements.filter((each) => each.name === tag).map(({ text }) => text);
    expect(texts(bad, "pre")[0]).toContain("FROB");
    expect(texts(good, "button")).toEqual([name]);
    expect(texts(good, "h2")).toEqual([join("in", "b.litmus"), "Picture", "3 final states", "Explanation"]);
    expect(texts(good, "pre")).toEqual([named(name).trimEnd(), expect.stringContaining("release, in bob")]);
    expect(texts(good, "text")).toContain("a: W data=1");
    expect(page).not.toMatch(/ src=|href="(?!data:)/);
  });

  test("is the same on any number of threads", () => {
    const [one, two] = ["1", "3"].map(
      (jobs) => litmus(["report", "examples/mappings", MP, "-o", "-", "-j", jobs]).stdout,
    );
    expect(one).toContain("</html>");
    expect(one === two).toBe(true);
  });

  test("has the playground's colours, and one for each of allowed, forbidden and guaranteed", () => {
    const [page, verdicts] = ["page", "verdict"].map((name) =>
      readFileSync(join(ROOT, `web/styles/${name}.css`), "utf8"),
    );
    for (const [name, [light, dark]] of Object.entries(PALETTE)) {
      expect(page).toContain(`--${name}: light-dark(${light}, ${dark});`);
    }
    for (const verdict of ["allowed", "forbidden", "guaranteed", "violated", "undefined", "unknown"]) {
      expect(new RegExp(`\\.${verdict}\\b[^}]*--tone: var\\(--(\\w+)`).exec(verdicts)[1]).toBe(STATUS_HUES[verdict]);
    }
  });

  test("does not write over a test", () => {
    const cwd = scratchFolder({ "a.litmus": named("a") });
    expect(litmus(["report", "-o", "a.litmus", MP], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, "a.litmus"), "utf8")).toBe(named("a"));
  });
});

test("a test with no condition is called guaranteed by no command", () => {
  const input = named("t").replace(/^exists.*/m, "");
  expect(litmus(["explain", "-"], { input }).stdout).toBe(
    "t: final states under arm\nThe test has no condition to judge.\n",
  );
  expect(litmus(["draw", "-", "-f", "dot", "-o", "-"], { input }).stdout).toContain("The test has no condition");
  const page = litmus(["report", "-", "-o", "-"], { input }).stdout;
  expect(page).toContain('data-status="no-condition"');
  expect(page).toContain("<th>1:X0</th><th>1:X2</th>");
});

test("litmus run loads none of the drawing libraries", { tags: "slow" }, () => {
  const cwd = scratchFolder({
    "list.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join()));',
  });
  const loadedBy = (...args) => {
    const { status, stderr } = litmus(args, { cwd, env: { NODE_OPTIONS: "--require ./list.cjs" } });
    expect(status).toBe(0);
    return [...new Set(stderr.match(/jsdom|pdfkit|graphology|resvg/g))].sort();
  };
  expect(loadedBy("draw", MP, "-o", "a.svg")).toEqual(["graphology", "jsdom"]);
  expect(loadedBy("draw", MP, "-o", "a.pdf")).toEqual(["graphology", "pdfkit", "resvg"]);
  expect(loadedBy("run", MP)).toEqual([]);
});
