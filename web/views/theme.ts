import { byId } from "../dom.js";

const KEY = "litmus-theme";

/** Storage may be refused, and the choice then lasts as long as the page. */
function withStorage<Value>(use: (storage: Storage) => Value): Value | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The system's theme, until the user picks the other. */
export function followTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const toggle = byId("theme");
  const usual = (): string => (system.matches ? "dark" : "light");
  let chosen = withStorage((storage) => storage.getItem(KEY)) ?? undefined;
  const other = (): string => ((chosen ?? usual()) === "dark" ? "light" : "dark");
  const apply = (): void => {
    document.documentElement.dataset.theme = chosen ?? usual();
    toggle.textContent = other() === "dark" ? "Dark" : "Light";
    toggle.ariaLabel = `${toggle.textContent} theme`;
  };
  toggle.onclick = () => {
    chosen = other() === usual() ? undefined : other();
    withStorage((storage) => (chosen === undefined ? storage.removeItem(KEY) : storage.setItem(KEY, chosen)));
    apply();
  };
  system.onchange = apply;
  apply();
}
