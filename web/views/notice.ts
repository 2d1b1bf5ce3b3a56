import { button, byId, element, fill } from "../dom.js";

const READING_MILLISECONDS = 6000;

interface NoticeOptions {
  /** A problem, or a notice with a control, stays until it is dismissed. */
  readonly tone?: "problem";
  readonly control?: HTMLElement;
}

let timer: number | undefined;

export function dismiss(): void {
  clearTimeout(timer);
  fill(byId("notice"));
}

export function notify(message: string, { tone, control }: NoticeOptions = {}): void {
  clearTimeout(timer);
  const close = button("Dismiss", dismiss, { className: "quiet" });
  fill(byId("notice"), element("div", { className: tone ?? "" }, element("p", {}, message), control, close));
  if (tone === undefined && control === undefined) timer = setTimeout(dismiss, READING_MILLISECONDS);
}
