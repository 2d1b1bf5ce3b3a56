import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { toDot } from "../../viz/draw/dot.js";
import { toTikz } from "../../viz/draw/tikz.js";
import { toPdf } from "../../viz/files/pdf.js";
import { scratchFolder } from "../command.js";
import { AWKWARD, awkwardPicture, draw, EXAMPLES, elementsOf, example } from "../viz/svg.js";

const pictures = () => EXAMPLES.map((name) => draw(example(name))[0]);

function tool(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", ...options });
  if (error) throw error;
  expect(status, stdout.slice(-2000) + stderr).toBe(0);
  // TeX reports there on the fonts that it makes.
  if (command === "dot") expect(stderr).toBe("");
  return stdout;
}

describe("dot", () => {
  const textsOf = (picture) =>
    elementsOf(tool("dot", ["-Tsvg"], { input: toDot(picture) }))
      .filter(({ name }) => name === "text")
      .map(({ text }) => text);

  test("draws every event of every example, with no warning", () => {
    for (const picture of pictures()) {
      const events = picture.graph.mapNodes((_, node) => (node.name ? [node.text] : [])).flat();
      expect(textsOf(picture)).toEqual(expect.arrayContaining(events));
    }
  });

  test("keeps an awkward name as text", () => {
    expect(textsOf(awkwardPicture())).toContain(AWKWARD);
  });
});

test("a PDF has one page, with its text in embedded fonts, and TeX includes it", async () => {
  const main = String.raw`\documentclass{article}\usepackage{graphicx}\begin{document}\includegraphics{p.pdf}\end{document}`;
  const cwd = scratchFolder({ "p.pdf": (await toPdf(awkwardPicture())).bytes, "main.tex": main });
  tool("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "main.tex"], { cwd });
  const text = tool("pdftotext", ["-layout", "main.pdf", "-"], { cwd });
  for (const words of ["b: W flag=1 [rel]", "1:X0=1 ∧ 1:X2=0", AWKWARD.slice(0, -3)]) expect(text).toContain(words);
  expect(tool("pdfinfo", ["p.pdf"], { cwd })).toMatch(/^Pages: +1$/m);
  const fonts = tool("pdffonts", ["p.pdf"], { cwd }).trimEnd().split("\n").slice(2);
  expect(fonts.map((line) => / yes yes yes /.test(line))).toEqual([true, true, true, true]);
});

describe("pdflatex", () => {
  function typeset(files) {
    const cwd = scratchFolder(files);
    tool("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "main.tex"], {
      cwd,
      stdio: ["ignore", "pipe", "pipe"],
    });
    return tool("pdftotext", ["main.pdf", "-"], { cwd });
  }

  test("inputs every example in a document", () => {
    const all = pictures();
    const files = Object.fromEntries(all.map((picture, i) => [`p${i}.tex`, toTikz(picture)]));
    const body = all.map((_, i) => `\\noindent\\resizebox{8cm}{!}{\\input{p${i}}}\\newpage`).join("\n");
    const main = `\\documentclass{article}\\usepackage{tikz}\\begin{document}\n${body}\n\\end{document}\n`;
    const text = typeset({ ...files, "main.tex": main });
    for (const { caption } of all) expect(text).toContain(caption[0].split(":")[0]);
    expect(text.match(/\f/g)).toHaveLength(all.length);
  });

  test("compiles a picture alone, and keeps an awkward name as text", () => {
    const text = typeset({ "main.tex": toTikz(awkwardPicture()) }).replace(/\s/g, "");
    expect(text).toContain(String.raw`_%#$^~{\input}\N]]>--|`);
    expect(text).toContain("[U+6F22][U+5B57]");
  });
});
