import { expect, test } from "vitest";
import { eventually, example, textOf, usePlayground } from "./playground.js";

const open = usePlayground();

test("the guide is open at first, follows the tab, and can be closed", async () => {
  const { page, press } = await open();
  const guide = page.locator("#guide dl:visible");
  await textOf(guide).toContain("P0 | P1 ;");
  await page.getByLabel("Example").selectOption("c-sb+seq_cst");
  await textOf(guide).toContain("atomic_int");
  await page.getByRole("tab", { name: "rc11.cat" }).click();
  await textOf(guide).toContain("acyclic");
  await press("Guide");
  expect(await guide.count()).toBe(0);
});

test("the template runs, and its threads can be put in columns and taken back", async () => {
  const { page, editor, verdicts, captions, notice, press, write } = await open();
  await press("New");
  await textOf(captions).toBe("Allowed under arm: 1:X0=1 ∧ 1:X2=0");
  await press("Align");
  await textOf(editor).toContain("STR W0,[X1] | LDR W2,[X1] ;");
  await textOf(verdicts).toBe("Allowed under arm");
  await press("Align");
  await textOf(notice).toContain("aligned already");
  await editor.press("Control+z");
  await textOf(editor).not.toContain("|");
  await write("AArch64 t\n{}\nP0:\nFROB W0\n");
  await press("Align");
  await textOf(notice).toContain("The columns were not aligned");

  await page.getByLabel("Example").selectOption("c-sb+seq_cst");
  await press("New");
  await textOf(verdicts).toBe("Allowed under rc11");
});

test("a model can be searched", async () => {
  const { page, press } = await open();
  await page.getByRole("tab", { name: "arm.cat" }).click();
  await press("Find");
  await page.keyboard.type("let ordered-pair");
  await page.keyboard.press("Enter");
  await textOf(page.locator(".cm-line:has(.cm-searchMatch-selected)")).toContain("iico_order");
});

test("a clause's name shows its comment and leads to its line, even in an included file", async () => {
  const { page, editor } = await open();
  const clause = page.locator(".explanation").getByRole("button", { name: "release-then-acquire" }).first();
  const tab = page.locator("[role=tab][aria-selected=true]:visible");
  await clause.hover();
  await textOf(page.getByRole("tooltip")).toContain("A full acquire also waits for an earlier release.");
  await clause.click();
  await textOf(tab).toBe("arm.cat");
  await textOf(editor.locator(".cm-line:has(.pointed)")).toMatch(/^let release-then-acquire =/);

  await page.locator("#model").selectOption("arm-rcsc");
  await textOf(page.locator(".explanation h2")).toContain("arm-rcsc");
  await page.locator(".explanation").getByRole("button", { name: "external" }).click();
  await textOf(tab).toBe("arm.cat (read-only)");
  await page.keyboard.type("x");
  await textOf(editor.locator(".cm-line:has(.pointed)")).toMatch(/^acyclic .* as external$/);
  await page.getByRole("tab", { name: "arm-rcsc.cat" }).click();
  await textOf(tab).toBe("arm-rcsc.cat");
});

test("a test with no condition gets no verdict, and shows what it loads", async () => {
  const { page, verdicts, captions, write } = await open();
  await write(example("mp").replace(/^exists.*/m, ""));
  await textOf(verdicts).toBe("No condition under arm");
  await textOf(page.locator("#states th")).toBe("1:X0\n1:X2\nexecutions");
  await textOf(captions).toBe("Allowed under arm.");
  expect(await page.locator("#answer").textContent()).not.toMatch(/Guaranteed|true|★/);
  await page.locator("#states tbody tr").last().click();
  await textOf(captions).toBe("Allowed under arm: 1:X0=1 ∧ 1:X2=1");
});

test("a long execution can be drawn whole, and its cores put in another order", async () => {
  const { page, captions } = await open();
  await page.getByLabel("Example").selectOption("spinlock");
  await textOf(captions).toContain("counter");
  expect(await page.locator(".edge.co").count()).toBe(0);
  await page.getByLabel("All edges").check();
  await eventually(() => page.locator(".edge.co").count()).toBeGreaterThan(0);
  await page.getByLabel("Core order").fill("1, 0, 7");
  await page.keyboard.press("Enter");
  await textOf(page.locator(".litmus-picture > text")).toBe("P1\nP0");
});

test.each([
  ["two models", "sb+stlr-ldapurs", "arm-rcsc", { width: 1366, height: 768 }],
  ["two models", "iriw+ldaprs", "arm-rcsc", { width: 1366, height: 768 }],
  ["two models", "spinlock", "sc", { width: 1366, height: 820 }],
  ["a phone", "iriw+ldaprs", "", { width: 390, height: 760 }],
  ["a phone", "spinlock", "", { width: 390, height: 760 }],
])("with %s, the picture of %s is in view and whole", async (_, name, rival, viewport) => {
  const { page } = await open(undefined, { viewport });
  await page.getByLabel("Compare with").selectOption(rival);
  await page.getByLabel("Example").selectOption(name);
  await textOf(page.locator(".litmus-picture desc").last()).toMatch(name === "spinlock" ? "lock" : "R y=0");
  await eventually(() => page.title()).toContain(name);
  await eventually(() => page.locator("#figures").getAttribute("aria-busy")).toBe("false");
  const pictures = await page.locator(".litmus-picture").all();
  expect(pictures).toHaveLength(rival === "" ? 1 : 2);
  for (const picture of pictures) {
    const { x, y, width, height } = await picture.boundingBox();
    expect(Math.min(x, y, viewport.width - x - width, viewport.height - y - height)).toBeGreaterThanOrEqual(0);
  }
});
