import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { encodeLink } from "../../web/link.js";
import { FIRST_SESSION } from "../../web/session.js";
import { installLocally, pack, serve } from "./package.js";
import { eventually, example, FROM_DISK, SITE, textOf, usePlayground } from "./playground.js";

const open = usePlayground();

/** A static host that has the site in a folder. Returns the folder's address. */
async function hostInFolder() {
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
  const server = createServer(({ url }, response) => {
    const name = readdirSync(SITE).find((each) => url.replace(/\/$/, "/index.html") === `/course/week%201/${each}`);
    if (name === undefined) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": types[extname(name)] }).end(readFileSync(join(SITE, name)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/course/week%201/`;
}

test("a shared link brings back the whole state, on a static host's sub-path", async () => {
  const sender = await open(await hostInFolder(), { permissions: ["clipboard-read", "clipboard-write"] });
  await sender.write(example("mp").replace("AArch64 mp", "AArch64 größe"));
  await sender.page.getByRole("tab", { name: "arm.cat" }).click();
  await sender.write('include "sc.cat"');
  await sender.page.getByLabel("Compare with").selectOption("arm");
  await sender.press("Options");
  await sender.page.getByLabel("lse2").check();
  await sender.page.getByLabel("Extra loop turns").fill("5");
  await sender.page.getByRole("radio", { name: "1:X0=1 /\\ 1:X2=1" }).check();
  await textOf(sender.captions).toContain("Allowed under arm: 1:X0=1 ∧ 1:X2=1");
  await sender.page.getByLabel("po", { exact: true }).uncheck();
  await sender.press("Copy link");
  await textOf(sender.notice).toContain("Link copied");
  const link = await sender.page.evaluate(() => navigator.clipboard.readText());

  const { page, editor, verdicts, captions, press } = await open(link);
  await textOf(verdicts).toBe("Forbidden under my-arm.cat\nAllowed under arm");
  await textOf(captions).toContain("Allowed under my-arm.cat: 1:X0=1 ∧ 1:X2=1");
  expect(await page.title()).toContain("größe");
  expect(await editor.textContent()).toBe('include "sc.cat"');
  expect(await page.locator(".edge.po:visible").count()).toBe(0);
  await press("Options: lse2");
  expect(await page.getByLabel("Extra loop turns").inputValue()).toBe("5");
});

test("the address follows the text, so reloading loses nothing", async () => {
  const { page, verdicts, write } = await open();
  await write(example("sb+dmbs"));
  await eventually(() => page.url()).toContain("#v1.");
  await page.reload();
  await textOf(verdicts).toBe("Forbidden under arm");
});

test("a damaged link gets a message and a page that works, and a good one can follow it", async () => {
  const fragment = await encodeLink({ ...FIRST_SESSION, test: example("sb+dmbs") });
  const { page, verdicts, notice } = await open(`${FROM_DISK}#${fragment.slice(0, -9)}`);
  await textOf(notice).toContain("This link is damaged");
  await textOf(verdicts).toBe("Allowed under arm");
  await page.goto(`${FROM_DISK}#${fragment}`);
  await textOf(verdicts).toBe("Forbidden under arm");
  await textOf(notice).toBe("");
});

test("text from a test, a model or a link stays text", async () => {
  const markup = "<img/src=x/onerror=alert(1)><b>";
  const model = { name: `${markup}.cat`, text: `"${markup}"\nacyclic po | rf | co | fr` };
  const session = { ...FIRST_SESSION, test: example("mp").replace(" mp", ` ${markup}`), ownModels: [model] };
  const fragment = await encodeLink({ ...session, model: model.name, rival: "arm", addedRelations: [markup] });
  const { page, verdicts, captions, write, press, download } = await open(`${FROM_DISK}#${fragment}`);
  await textOf(verdicts).toContain(`Forbidden under ${model.name}`);
  await textOf(captions).toContain(model.name);
  await press("Weaken");
  await textOf(page.locator("#offers")).toContain(model.name);
  expect((await download(() => page.locator("#download-0").click())).text).not.toContain("<img");
  await write(example("mp").replace("LDR W2", `${markup} W2`));
  await textOf(verdicts).toBe("Error in the test");
  expect(await page.locator("img[src*='x/onerror'], b").count()).toBe(0);
});

test("the content security policy stops a script that is put into the page", async () => {
  const { page, troubles } = await open();
  const hasRun = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { textContent: "window.hasRun = true" }));
    return "hasRun" in window;
  });
  expect(hasRun).toBe(false);
  await eventually(() => troubles.join()).toContain("Content Security Policy");
  troubles.length = 0;
});

test("it runs from the installed package, and goes on when the server has stopped", { timeout: 600_000 }, async () => {
  const { server, address } = await serve(installLocally(pack().tarball));

  const { page, verdicts, captions, press } = await open(address);
  await textOf(verdicts).toBe("Allowed under arm");
  await textOf(captions).toContain("Allowed");
  await page.waitForLoadState("networkidle");
  server.kill("SIGINT");
  expect(await once(server, "exit")).toEqual([0, null]);
  await press("Repair");
  await press("Apply");
  await textOf(verdicts).toBe("Forbidden under arm");
});
