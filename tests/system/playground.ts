import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Locator } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { ROOT } from "../command.js";
import { launchChromium } from "./chromium.js";

export const SITE = join(ROOT, "dist/web");
export const FROM_DISK = pathToFileURL(join(SITE, "index.html")).href;

const PATIENCE = 60_000;

export const example = (name: string) => readFileSync(join(ROOT, `examples/${name}.litmus`), "utf8");

/** Asserts on a value that the page will come to have. */
export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: PATIENCE });

export const textOf = (locator: Locator) => eventually(async () => (await locator.allTextContents()).join("\n"));

/** Keeps one Chromium for the file, and returns what opens the playground in it. */
export function usePlayground() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  /** The test fails if the page throws, breaks its content security policy, or asks for anything outside its folder. */
  return async (address = FROM_DISK, options: BrowserContextOptions = {}) => {
    const page = await browser.newPage({ viewport: { width: 1366, height: 820 }, ...options });
    page.setDefaultTimeout(PATIENCE);
    const troubles: string[] = [];
    const folder = new URL(".", address).href;
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("request", (request) => {
      if (![folder, "blob:", "data:"].some((start) => request.url().startsWith(start))) troubles.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(address);

    const editor = page.locator("[role=tabpanel]:visible .cm-content");
    return {
      page,
      editor,
      troubles,
      verdicts: page.locator(".verdict h2"),
      captions: page.locator("figcaption strong"),
      notice: page.getByRole("alert"),
      press: (name: string) => page.getByRole("button", { name, exact: true }).click(),
      async write(text: string) {
        await editor.focus();
        await page.keyboard.press("Control+a");
        await page.keyboard.insertText(text);
      },
      async download(start: () => Promise<void>) {
        const [file] = await Promise.all([page.waitForEvent("download"), start()]);
        return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
      },
    };
  };
}
