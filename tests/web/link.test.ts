import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeLink, encodeLink } from "../../web/link.js";
import { FIRST_SESSION } from "../../web/session.js";

const linkTo = (json: string) => `#v1.${deflateSync(json).toString("base64url")}`;

const FULL = {
  test: "AArch64 t",
  model: "mine.cat",
  rival: "tso",
  ownModels: [{ name: "mine.cat", text: "acyclic po" }],
  arch: "armv8.2-a",
  features: ["lse2", "nofp"],
  unroll: 3,
  pane: "rival",
  outcome: "x=1",
  cycles: [2, 0],
  hiddenRelations: ["po"],
  addedRelations: ["ob"],
} as const;

test("a link of version 1 is read as it always was", async () => {
  expect(
    await decodeLink(
      "#v1.eJxVjjEKwkAQRa8ivx5Fo4gELDyAja2kGHdHsrDZCZtNVMS7y8TK9vF5779RZCiocTpl1-53iwJCp14ianQhycqxoRwmNlQGBUEf6WybAfX1jcSd_K-LPM3J7uVicIte8WkInF1rNHfTYVUtGYS7cBmzmAdxkAqEpPceDWFMWWNEvSX0nCzw-0DQsTidk8_jBgSrzIqK1g2hDd5LukjkEjTN6l7NyN6L_-N6Q_P5Arr5UuQ",
    ),
  ).toEqual(FULL);
});

test("any text comes back from its link", async () => {
  const roundTrip = fc.asyncProperty(fc.string({ unit: "binary", size: "medium" }), async (text) => {
    const session = { ...FULL, test: text, ownModels: [{ name: "mine.cat", text }] };
    const link = await encodeLink(session);
    expect(link).toMatch(/^v1\.[\w-]+$/);
    expect(await decodeLink(link)).toEqual(session);
  });
  await fc.assert(roundTrip, { seed: 8, numRuns: 40 });
});

test("a link needs only a test, and unknown fields are passed over", async () => {
  const session = await decodeLink(linkTo('{"test":"t","later":1,"__proto__":{"model":"sc"}}'));
  expect(session).toStrictEqual({ ...FIRST_SESSION, test: "t" });
});

test("a link that is cut short or has a character changed is never read as another session", async () => {
  const link = await encodeLink(FULL);
  for (let at = 3; at < link.length - 1; at += 3) {
    await expect(decodeLink(link.slice(0, at))).rejects.toThrow("damaged");
    const changed = link.slice(0, at) + (link[at] === "A" ? "B" : "A") + link.slice(at + 1);
    expect(await decodeLink(changed).catch(() => FULL)).toEqual(FULL);
  }
});

test.each([
  { test: undefined },
  { test: 1 },
  { model: "missing.cat" },
  { rival: undefined },
  { ownModels: [null] },
  { ownModels: [...FULL.ownModels, ...FULL.ownModels] },
  { ownModels: [...FULL.ownModels, { name: "fake", text: "" }] },
  { arch: "x86" },
  { features: ["warp"] },
  { unroll: 1e9 },
  { cycles: [-1] },
  { hiddenRelations: "po" },
])("a link with %j is damaged", async (change) => {
  await expect(decodeLink(linkTo(JSON.stringify({ ...FULL, ...change })))).rejects.toThrow("damaged");
});

test.each(["#section", "#v1.", "#v1.%%%", "#v0.abcd", linkTo("null"), linkTo("{")])("%s is damaged", async (link) => {
  await expect(decodeLink(link)).rejects.toThrow("damaged");
});

test("a link of a later version says so", async () => {
  await expect(decodeLink("#v2.abcd")).rejects.toThrow("newer");
});

test("a link is bounded, when it is made and when it is read", async () => {
  const session = { ...FULL, test: " ".repeat(5_000_000) };
  await expect(encodeLink(session)).rejects.toThrow("at most 4 MB");
  // Its end is missing, which only a reader that went on past the bound would notice.
  await expect(decodeLink(linkTo(JSON.stringify(session)).slice(0, -12))).rejects.toThrow("at most 4 MB");
});
