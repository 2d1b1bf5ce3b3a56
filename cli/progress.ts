import { hasStatusLine, showStatus } from "./output.js";

const QUIET_MILLISECONDS = 500;
const REFRESH_MILLISECONDS = 100;

/** A line on standard error that shows how long work is going. It shows nothing for short work, or off a terminal. */
export class ProgressLine {
  private readonly started = Date.now();
  private due = hasStatusLine() ? this.started + QUIET_MILLISECONDS : Infinity;

  /** Cheap enough to call for every test. */
  update(describe: () => string): void {
    const now = Date.now();
    if (now < this.due) return;
    this.due = now + REFRESH_MILLISECONDS;
    showStatus(`${Math.floor((now - this.started) / 1000)} s: ${describe()}`);
  }

  clear(): void {
    showStatus("");
  }
}
