import { expect, test } from "vitest";
import { distinctWriters } from "../../bench/families.js";
import { litmus } from "../command.js";
import { eventually, example, textOf, usePlayground } from "./playground.js";

const open = usePlayground();

const BOTH_ZERO = "0:X2=0 ∧ 1:X2=0";
const ENDLESS = distinctWriters([5, 5, 5, 5, 5, 5]).text;

test("changing LDAPUR to LDAR in store buffering flips the verdict", async () => {
  const { page, editor, verdicts, captions } = await open();
  await textOf(verdicts).toBe("Allowed under arm");
  expect(await page.locator("#states tbody tr").count()).toBe(4);
  for (const _ of ["P0", "P1"]) {
    await editor.getByText("LDAPUR", { exact: true }).first().dblclick();
    await page.keyboard.type("LDAR");
  }
  await textOf(verdicts).toBe("Forbidden under arm");
  expect(await page.locator("#states tbody tr").count()).toBe(3);
  await textOf(captions).toBe(`Forbidden under arm: ${BOTH_ZERO}`);
  expect(await page.locator(".edge.cycle").count()).toBe(4);
  await textOf(page.locator(".explanation")).toContain("release-then-acquire");
});

test("a syntax error is marked where it is, and no verdict stands beside it", async () => {
  const { page, verdicts, write, press } = await open();
  await write(example("mp").replace("LDR W2", "LRD W2"));
  await textOf(page.locator(".cm-lintRange-error")).toBe("LRD");
  await textOf(verdicts).toBe("Error in the test");
  await page.getByRole("tab", { name: "arm.cat" }).click();
  await press("Go to line 11, column 16");
  for (const _ of "LRD") await page.keyboard.press("Delete");
  await page.keyboard.type("LDR");
  await textOf(verdicts).toBe("Allowed under arm");
  expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
});

test("a long search shows progress, and cancelling it ends its worker", async () => {
  const { page, verdicts, write, press } = await open();
  await textOf(verdicts).toBe("Allowed under arm");
  await write(ENDLESS);
  await textOf(page.locator("#search")).toMatch(/executions: [\d,]+ · states: \d+/);
  await textOf(verdicts).toContain("No verdict yet");
  const workers = page.workers();
  await press("Cancel");
  await textOf(page.locator(".verdict")).toContain("cancelled");
  await eventually(() => workers.every((worker) => page.workers().includes(worker))).toBe(false);

  await press("Run again");
  await textOf(page.locator("#search")).toContain("executions");
  await page.keyboard.press("Escape");
  await textOf(page.locator(".verdict")).toContain("cancelled");
});

test("an edit during a long search is answered", async () => {
  const { page, verdicts, write } = await open();
  await write(ENDLESS);
  await textOf(page.locator("#search")).toContain("executions");
  await write(example("sb+dmbs"));
  await textOf(verdicts).toBe("Forbidden under arm");
  expect(await page.getByRole("button", { name: "Cancel" }).count()).toBe(0);
});

test("an event marks its instruction, and an edge shows its clause", async () => {
  const { page, captions } = await open();
  await page.getByLabel("Example").selectOption("sb+stlr-ldars");
  await textOf(captions).toContain("Forbidden");
  await page.locator("[data-event=d]").hover();
  await textOf(page.locator(".pointed")).toBe("LDAR W2,[X3]");
  await textOf(page.locator(".cm-line:has(.pointed)")).toMatch(/^ LDAR .*\| LDAR/);
  const [mark, bar] = await Promise.all(
    [".pointed", ".cm-line:has(.pointed) .tok-punctuation"].map((selector) => page.locator(selector).boundingBox()),
  );
  expect(mark.x).toBeGreaterThan(bar.x);

  await page.locator(".edge[data-from=a][data-to=b] text").first().hover();
  await textOf(page.locator(".readout")).toContain("let release-then-acquire = [L]; po; [A]");
  expect(await page.locator(".pointed").count()).toBe(0);
});

test("an instruction that is out of view is scrolled to", async () => {
  const { page, editor, captions, write } = await open();
  await write(example("mp").replace("{", `${"\n".repeat(200)}{`));
  await editor.press("Control+Home");
  await textOf(captions).toContain("1:X0=1");
  await page.locator("[data-event=a]").hover();
  await eventually(async () => (await page.locator(".pointed").boundingBox())?.y).toBeLessThan(700);
});

test("the download is what litmus draw writes, less the relations that are switched off", async () => {
  const { page, captions, download, press } = await open();
  await textOf(captions).toContain("Allowed");
  const drawn = litmus(["draw", "examples/sb+stlr-ldapurs.litmus", "-o", "-"]).stdout;
  expect(await download(() => press("Download SVG"))).toEqual({ name: "sb+stlr-ldapurs.svg", text: drawn });

  const fromReads = page.locator(".edge.fr:visible");
  expect(await fromReads.count()).toBe(2);
  await page.getByLabel("fr", { exact: true }).uncheck();
  expect(await fromReads.count()).toBe(0);
  const { text } = await download(() => press("Download SVG"));
  expect([text.includes('data-relation="fr"'), text.includes('data-relation="rf"')]).toEqual([false, true]);

  await page.getByLabel("A further relation").selectOption("obs");
  await eventually(() => page.locator(".edge[data-relation~=obs]").count()).toBe(2);
  await page.getByLabel("obs", { exact: true }).click();
  await eventually(() => page.locator(".edge[data-relation~=obs]").count()).toBe(0);
});

test("each cycle that forbids an outcome can be drawn", async () => {
  const { page, press } = await open();
  await page.getByLabel("Example").selectOption("spinlock");
  await textOf(page.locator(".pager")).toContain("Reason 1 of");
  const first = await page.locator(".canvas").innerHTML();
  await press("Next reason");
  await textOf(page.locator(".pager")).toContain("Reason 2 of");
  expect(await page.locator(".canvas").innerHTML()).not.toBe(first);
});

test("an edited model is a copy, which can stand beside the shipped one", async () => {
  const { page, editor, verdicts, captions, press } = await open();
  await page.getByRole("tab", { name: "arm.cat" }).click();
  await editor.focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("acyclic po | rf | co | nonsense");
  await textOf(page.locator(".cm-lintRange-error")).toBe("nonsense");
  await textOf(verdicts).toBe("Error in my-arm.cat");
  await page.keyboard.press("Control+Backspace");
  await page.keyboard.type("fr");
  await page.getByLabel("Compare with").selectOption("arm");
  await textOf(verdicts).toBe("Forbidden under my-arm.cat\nAllowed under arm");
  expect(await page.locator("tr.differs td").allTextContents()).toEqual(["", "0", "0", "forbidden", "1", "★"]);
  await textOf(captions).toBe(`Forbidden under my-arm.cat: ${BOTH_ZERO}\nAllowed under arm: ${BOTH_ZERO}`);

  await press("Discard this model");
  await textOf(verdicts).toBe("Allowed under arm\nAllowed under arm");
  await press("Undo");
  await textOf(verdicts).toContain("Forbidden under my-arm.cat");
});

test("features and the architecture change the answer", async () => {
  const { page, verdicts, press } = await open();
  await page.getByLabel("Example").selectOption("stp+ldp");
  await press("Options");
  await page.getByLabel("lse2").check();
  await textOf(verdicts).toBe("Forbidden under arm");
  await page.getByLabel("Architecture").selectOption("armv8.2-a");
  await textOf(verdicts).toBe("Allowed under arm");
  await page.getByLabel("Example").selectOption("sb+stlr-ldapurs");
  await textOf(page.locator(".cm-lintRange-error")).toBe("LDAPUR");
  await page.getByLabel("rcpc2").check();
  await textOf(verdicts).toBe("Allowed under arm");
  expect(await page.getByLabel("rcpc", { exact: true }).isChecked()).toBe(true);
});

test("a repair and a weakening can be applied and undone", async () => {
  const { page, editor, verdicts, press, download } = await open();
  await press("Repair");
  await textOf(page.locator(".offer")).toContain("LDAPUR W2,[X3] to LDAR W2,[X3]");
  await press("Apply");
  await textOf(verdicts).toBe("Forbidden under arm");
  await press("Undo");
  await textOf(verdicts).toBe("Allowed under arm");
  expect((await download(() => press("Save"))).text).toBe(example("sb+stlr-ldapurs"));

  await page.getByLabel("Example").selectOption("mp+stlr+ldar");
  await press("Weaken");
  await press("Apply");
  await textOf(editor).toMatch(/LDAPU?R W0/);
  await editor.press("Control+z");
  expect((await download(() => press("Save"))).text).toBe(example("mp+stlr+ldar"));
});

test("files open, however they were saved, and are saved under the test's name", async () => {
  const { page, verdicts, notice, download } = await open();
  const choose = (name: string, buffer: Buffer) =>
    page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer });
  const text = example("c-sb+seq_cst");
  await choose("windows.litmus", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  await textOf(verdicts).toBe("Forbidden under rc11");
  expect(await download(() => page.keyboard.press("Control+s"))).toEqual({ name: "c-sb+seq_cst.litmus", text });
  await choose("loose.cat", Buffer.from("acyclic po\n"));
  await textOf(verdicts).toBe("Allowed under loose.cat");
  await choose("huge.litmus", Buffer.alloc(5_000_000, " "));
  await textOf(notice).toContain("huge.litmus was not opened: it is larger than 4 MB");
});

test("the keyboard alone reaches the states and the picture", async () => {
  const { page, captions } = await open();
  await textOf(captions).toContain(BOTH_ZERO);
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press("Tab");
      if ((await page.locator(`${selector}:focus`).count()) > 0) return;
    }
    throw new Error(`Tab does not reach ${selector}`);
  };
  await tabTo(".cm-content");
  await tabTo("[type=radio]");
  for (const _ of [1, 2]) await page.keyboard.press("ArrowDown");
  await textOf(captions).toBe("Allowed under arm: 0:X2=0 ∧ 1:X2=1");
  await tabTo(".event");
  await textOf(page.locator(".pointed")).toBe("STLR W0,[X1]");
  await page.keyboard.press("ArrowRight");
  await textOf(page.locator(".pointed")).toBe("LDAPUR W2,[X3]");
  await tabTo("#relation-po");
  await page.keyboard.press("Space");
  expect(await page.locator(".edge.po:visible").count()).toBe(0);
});

test("the page follows the system's theme until told otherwise", async () => {
  const { page, press } = await open(undefined, { colorScheme: "dark" });
  const ground = () => eventually(() => page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  await ground().toBe("rgb(23, 25, 29)");
  await press("Light theme");
  await ground().toBe("rgb(255, 255, 255)");
});

test("no view is wider than a narrow window", async () => {
  const { page, captions, press } = await open(undefined, { viewport: { width: 340, height: 700 } });
  await page.getByLabel("Example").selectOption("iriw+ldaprs");
  await page.getByLabel("Compare with").selectOption("arm-rcsc");
  await press("Options");
  await press("Weaken");
  await textOf(captions).toContain("Forbidden under arm-rcsc: 2:X0");
  await textOf(page.locator("#offers")).toContain("refused");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test("a tagged example takes the model of tags, and shows its check and its fault", async () => {
  const { page, verdicts } = await open();
  await page.getByLabel("Example").selectOption("use-after-free+dmb");
  await textOf(verdicts).toBe("Forbidden under arm-mte");
  await textOf(page.locator(".event.cycle")).toContain("R tag(x)=:green [check]");
  await page.locator("#states tbody tr").last().click();
  await textOf(page.locator(".event.fault")).toContain("Tag fault [sync]");
  await page.getByLabel("All edges").check();
  await textOf(page.locator(".event.read")).toContain("R tag(freed)=:green [check]");
});
