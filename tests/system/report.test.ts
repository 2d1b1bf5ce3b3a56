import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { litmus, ROOT, scratchFolder } from "../command.js";
import { launchChromium } from "./chromium.js";

const NAME = "</noscript><img/src=x>&lt'";

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** A report on 500 copies of MP, an awkwardly named SB and a bad test. */
async function openReport(options = {}) {
  const [mp, sb] = ["mp", "sb+dmbs"].map((name) => readFileSync(join(ROOT, `examples/${name}.litmus`), "utf8"));
  const copies = Array.from({ length: 500 }, (_, i) => [`in/m${i}.litmus`, mp.replace(" mp", ` copy${i}`)]);
  const others = { "in/y.litmus": sb.replace("sb+dmbs", NAME), "in/z.litmus": "nonsense" };
  const cwd = scratchFolder({ ...Object.fromEntries(copies), ...others });
  expect(litmus(["report", "in"], { cwd }).stdout).toBe("report.html: 502 tests\n");
  const page = await browser.newPage(options);
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || troubles.push(request.url()));
  await page.goto(pathToFileURL(join(cwd, "report.html")).href);
  const names = () => page.locator(".test:visible > tr > td > button").allTextContents();
  return { page, troubles, names };
}

test("a report can be paged, filtered, sorted and opened", async () => {
  const { page, troubles, names } = await openReport();
  expect(await names()).toHaveLength(250);
  expect(await page.locator("svg").count()).toBe(0);
  for (const _ of [500, 1000]) await page.click("#more");
  expect(await names()).toHaveLength(502);

  await page.fill("[type=search]", "in/");
  expect(await names()).toEqual([join("in", "z.litmus")]);
  await page.fill("[type=search]", "COPY29 allowed");
  expect(await names()).toHaveLength(11);
  for (const _ of ["ascending", "descending"]) await page.click("th >> text=Test");
  expect((await names()).slice(-2)).toEqual(["copy290", "copy29"]);

  await page.click(".test:visible button");
  expect(await page.locator(".open .states tr").count()).toBe(5);
  await page.click(".open button");

  await page.fill("[type=search]", "");
  await page.check("[value=forbidden]");
  expect(await names()).toEqual([NAME]);
  await page.click(".test:visible button");
  await page.waitForSelector(".open svg");
  expect(await page.locator(".open svg .edge.cycle").count()).toBe(4);
  expect(await page.locator(".open pre").first().textContent()).toContain(NAME);
  expect(await page.locator("img").count()).toBe(0);

  await page.reload();
  expect(await page.locator(".open button").textContent()).toBe(NAME);
  expect(troubles).toEqual([]);
});

test("with scripts off, a report shows its first 500 tests", async () => {
  const { page } = await openReport({ javaScriptEnabled: false });
  expect(await page.locator("svg:visible").count()).toBe(500);
});
