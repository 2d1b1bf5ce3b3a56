import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { drawStates } from "../../viz/draw/draw.js";
import { layOutPicture } from "../../viz/draw/layout.js";
import { toSvg } from "../../viz/draw/svg.js";
import { randomTests, testText } from "../reference/programs.js";
import { awkwardPicture, draw, EXAMPLES, example, flawsIn } from "./svg.js";

test.each(EXAMPLES)("nothing overlaps in any picture of %s", (name) => {
  const subject = example(name);
  const pictures = [...draw(subject), ...drawStates(subject, run(subject))];
  expect(pictures.length).toBeGreaterThan(1);
  for (const picture of pictures) expect(flawsIn(toSvg(picture))).toEqual([]);
});

test.each(EXAMPLES)("every label of %s stands clear, beside its edge", (name) => {
  const { arrows } = layOutPicture(draw(example(name))[0]);
  expect(arrows.filter(({ crossed, leader }) => crossed || leader)).toEqual([]);
});

test("every edge of IRIW is straight", () => {
  const { arrows } = layOutPicture(draw(example("iriw+ldaprs.litmus"))[0]);
  expect(arrows.map(({ stretches }) => stretches.length)).toEqual(Array(8).fill(1));
});

test("nothing overlaps in pictures of random tests, with or without further relations", { tags: "slow" }, () => {
  const shown = fc.constantFrom([], [], ["ob"], ["loc", "W"], ["co0"]);
  let drawn = 0;
  fc.assert(
    fc.property(randomTests({ most: 4, longest: 2 }), shown, (text, show) => {
      for (const picture of draw(parse(text), { show }).slice(0, 2)) {
        expect(flawsIn(toSvg(picture))).toEqual([]);
        drawn++;
      }
    }),
    { seed: 5, numRuns: 40 },
  );
  expect(drawn).toBeGreaterThan(25);
});

test("labels that find no room are set apart, and still overlap nothing", () => {
  const code = Array(3).fill("LDR W4,[X1]");
  const text = `let ${"long-".repeat(60)}name = ext\nshow ${"long-".repeat(60)}name`;
  const [picture] = draw(parse(testText([code, code], "exists (0:X4=0)")), {
    model: compileModel({ name: "wordy.cat", text }),
  });
  expect(layOutPicture(picture).arrows.some(({ leader }) => leader)).toBe(true);
  expect(flawsIn(toSvg(picture))).toEqual([]);
});

test("long and awkward names are wrapped, not cut off", () => {
  const picture = { ...awkwardPicture(), title: "W".repeat(300) };
  expect(flawsIn(toSvg(picture))).toEqual([]);
  expect(layOutPicture(picture).frame.right).toBeLessThan(800);
});

test("a test with no events has a picture", () => {
  const [picture] = draw(parse(testText([["MOV W4,#1"]], "exists (0:X4=1)")));
  expect(flawsIn(toSvg(picture))).toEqual([]);
  expect(flawsIn(toSvg(picture, { caption: false }))).toEqual([]);
});

test("the check of overlaps sees each kind of flaw", () => {
  const svg = toSvg(draw(example("mp.litmus"))[0]);
  expect(flawsIn(svg.replace(/(class="line" d=")[^"]*/, "$1M-5 9L60 9")).join()).toContain("passes through an event");
  expect(flawsIn(svg.replace(/<text[^>]*>rf<\/text>/, "$&$&"))).toEqual(["rf overlaps rf"]);
  expect(flawsIn(svg.replace(">P0<", `>${"P0".repeat(40)}<`)).join()).toContain("is cut off");
});
