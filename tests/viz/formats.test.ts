import { createRequire } from "node:module";
import { Resvg } from "@resvg/resvg-js";
import { expect, test } from "vitest";
import { toSvgDocument } from "../../cli/commands/draw/document.js";
import { toDot } from "../../viz/draw/dot.js";
import { textWidth } from "../../viz/draw/font.js";
import { escapeMarkup } from "../../viz/draw/markup.js";
import { toSvg } from "../../viz/draw/svg.js";
import { strokeOf } from "../../viz/draw/theme.js";
import { toTikz } from "../../viz/draw/tikz.js";
import { toPdf } from "../../viz/files/pdf.js";
import { toPng } from "../../viz/files/png.js";
import { AWKWARD, awkwardPicture, draw, EXAMPLES, elementsOf, example } from "./svg.js";

const mp = () => draw(example("mp+stlr+ldapur.litmus"))[0];

test("d3-node and plain markup give the same bytes", { tags: "slow" }, () => {
  for (const picture of [awkwardPicture(), ...EXAMPLES.map((name) => draw(example(name))[0])]) {
    expect(toSvgDocument(picture)).toBe(toSvg(picture));
  }
});

test("an SVG has a title and a description, and refers to nothing", () => {
  const svg = toSvg(mp());
  const [, title, description] = elementsOf(svg);
  expect(title).toMatchObject({ name: "title", text: "mp+stlr+ldapur: forbidden" });
  expect(description.text).toContain("P0 has a: W data=1; b: W flag=1 [rel].");
  expect(svg).not.toMatch(/href|url\(| id=|<style|<script/);
});

test("events carry their place in the source, and edges their relation and clause", () => {
  const elements = elementsOf(toSvg(mp()));
  const event = elements.find((each) => each["data-event"] === "c");
  const line = example("mp+stlr+ldapur.litmus").source.text.split("\n")[event["data-line"] - 1];
  expect(line.slice(event["data-column"] - 1)).toMatch(/^LDAPUR/);
  expect(elements.find((each) => each["data-from"] === "a")).toMatchObject({
    class: "edge po cycle",
    "data-relation": "po",
    "data-clause": "ob > lob > bob > release",
  });
});

test("awkward names stay text in an SVG", () => {
  const elements = elementsOf(toSvg(awkwardPicture()));
  expect(elements.filter(({ name }) => name === "text").map(({ text }) => text)).toContain(AWKWARD);
  expect(elements.some((each) => each["data-clause"] === AWKWARD)).toBe(true);
  expect(elements.map(({ name }) => name)).not.toContain("b");
});

test("characters that XML cannot hold are replaced", () => {
  const svg = toSvgDocument({ ...mp(), title: "a\u00a0b\u0001\ud800\uffff\u202e" });
  expect(elementsOf(svg)[1].text).toBe(`a b${"\ufffd".repeat(4)}: forbidden`);
});

test("awkward names stay text in DOT and TikZ", () => {
  expect(toDot(awkwardPicture())).toContain(
    String.raw`label="<b a=\"1\">&amp;amp;'_%#$^~{\\input}\\N]]>--|é Ωж 漢字\n`,
  );
  const tikz = toTikz(awkwardPicture());
  const body = tikz.slice(tikz.indexOf("\\definecolor"), tikz.indexOf("\\end{tikzpicture}"));
  expect(body).not.toMatch(/\\input|\\N|(?<!\\)[%#&$_^~]/);
  expect(body).toContain("\\litmuschar{6F22}{漢}");
});

test("no two kinds of edge differ by colour alone", () => {
  const kinds = ["po", "barrier", "dependency", "rmw", "rf", "co", "fr", "other"];
  const looks = kinds
    .map((kind) => strokeOf({ kind }))
    .map((each) => `${each.dashes} ${each.hollowHead} ${each.width > 2}`);
  expect(new Set(looks).size).toBe(kinds.length);
});

test.each([
  ["regular", "arimo/400Regular/Arimo_400Regular.ttf"],
  ["bold", "arimo/700Bold/Arimo_700Bold.ttf"],
  ["mono", "cousine/400Regular/Cousine_400Regular.ttf"],
])("the %s widths are those of the font", (face, file) => {
  const font = {
    loadSystemFonts: false,
    fontFiles: [createRequire(import.meta.url).resolve(`@expo-google-fonts/${file}`)],
  };
  const inkWidth = (text) => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg"><text font-size="100">${escapeMarkup(text)}</text></svg>`;
    return new Resvg(svg, { font }).getBBox().width;
  };
  const frame = inkWidth("||");
  for (let code = 0x20; code < 0x7f; code++) {
    const character = String.fromCharCode(code);
    expect(textWidth(character, { face, size: 100 }), character).toBeCloseTo(inkWidth(`|${character}|`) - frame, 0);
  }
});

test("a PDF is the same each time, and says which characters it lacks", async () => {
  const [first, second, foreign] = await Promise.all(
    [mp(), mp(), { ...mp(), title: "é漢" }].map((each) => toPdf(each)),
  );
  expect(Buffer.compare(first.bytes, second.bytes)).toBe(0);
  expect([first.missing, foreign.missing]).toEqual([[], ["漢"]]);
});

test("a PNG shows its text, and says which characters it cannot", () => {
  const titled = (title) => toPng({ ...mp(), title });
  const [first, second] = [titled("Ωж"), titled("жΩ")];
  expect(first.missing).toEqual([]);
  expect(Buffer.compare(first.bytes, second.bytes)).not.toBe(0);
  expect(titled("a\u{10fff0}é").missing).toEqual(["\u{10fff0}"]);
});
