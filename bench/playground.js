// Measures, in Chromium, the time from a keystroke in the playground to the frame that shows the new verdict.
import { launchChromium } from "../tests/system/chromium.js";

const KEYSTROKES = 60;

/** Runs in the page. */
function timeNextVerdict() {
  window.latency = new Promise((resolve) => {
    addEventListener(
      "keydown",
      ({ timeStamp }) => {
        const observer = new MutationObserver(() => {
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
        });
        observer.observe(document.getElementById("verdicts"), { childList: true });
      },
      { capture: true, once: true },
    );
  });
}

const browser = await launchChromium();
const page = await browser.newPage();
await page.goto(new URL("../dist/web/index.html", import.meta.url).href);
await page.getByLabel("Example").selectOption("sb+stlr-ldars");
await page.getByText("LDAR", { exact: true }).first().dblclick();
for (const key of ["ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);

// LDAR becomes LDAPR and back, so every keystroke flips the verdict.
const times = [];
for (let i = 0; i < KEYSTROKES; i++) {
  await page.locator(`[aria-busy=false] > figure.${i % 2 === 0 ? "forbidden" : "allowed"}`).waitFor();
  await page.evaluate(timeNextVerdict);
  await page.keyboard.press(i % 2 === 0 ? "P" : "Backspace");
  times.push(await page.evaluate(() => window.latency));
}
await browser.close();

times.sort((a, b) => a - b);
const at = (share) => `${times[Math.ceil(share * KEYSTROKES) - 1].toFixed(0)} ms`;
console.log(`keystroke to verdict, ${KEYSTROKES} times: median ${at(0.5)}, 90% within ${at(0.9)}, slowest ${at(1)}`);
