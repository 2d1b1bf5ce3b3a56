import { FEATURE_FACTS, FEATURES, type Feature, machineFor } from "../../litmus/isa/features.js";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import { TEXTS as MODELS } from "../../model/texts.generated.js";
import { byId, element, fill } from "../dom.js";
import { ARCHITECTURES, chooseModel, modelName, type Setup, SHIPPED_NAMES, SIDES, type Side } from "../session.js";
import type { SessionStore } from "../store.js";

const C_MODELS = ["c20", "rc11"];

/** A model for one language is blind to the other's ordering, so the menu says which is which. */
function shippedGroups(): HTMLElement[] {
  const group = (label: string, names: readonly string[]): HTMLElement =>
    element("optgroup", { label }, ...names.map(shippedOption));
  const hardware = SHIPPED_NAMES.filter((name) => name !== "sc" && !C_MODELS.includes(name));
  return [group("For AArch64", hardware), group("For C", C_MODELS), group("For both", ["sc"])];
}

function shippedOption(name: string): HTMLOptionElement {
  const title = /^"(.*)"/.exec(MODELS.get(`${name}.cat`) ?? "")?.[1] ?? "";
  return element("option", { value: name, title }, name);
}

function showModelMenu(store: SessionStore, side: Side): void {
  const menu = byId<HTMLSelectElement>(side);
  menu.onchange = () => store.change((session) => chooseModel(session, side, menu.value || undefined));
  store.watch(
    (session) => [modelName(session, side), session.ownModels],
    (session) => {
      const own = session.ownModels.map(({ name }) => new Option(name, name));
      const yours = own.length > 0 && element("optgroup", { label: "Yours" }, ...own);
      fill(menu, side === "rival" && new Option("none", ""), ...shippedGroups(), yours);
      menu.value = modelName(session, side) ?? "";
    },
  );
}

/** How the machine differs from its architecture once `feature` is switched, with all that depends on it. */
function featuresAfter({ arch, features }: Setup, feature: Feature, on: boolean): string[] {
  const usual = machineFor({ arch }).features;
  const wanted = machineFor({ arch, features: [...features, on ? feature : `no${feature}`] }).features;
  const changed = FEATURES.filter((each) => usual.has(each) !== wanted.has(each));
  return changed.map((each) => (wanted.has(each) ? each : `no${each}`));
}

function showMachine(store: SessionStore): void {
  const arch = byId<HTMLSelectElement>("arch");
  arch.append(new Option("any", ""), ...ARCHITECTURES.map((name) => new Option(name, name)));
  arch.onchange = () =>
    store.change((session) => {
      session.arch = arch.value || undefined;
      session.features = [];
    });
  const boxes = FEATURES.map((feature) => {
    const box = element("input", { type: "checkbox" });
    box.onchange = () =>
      store.change((session) => {
        session.features = featuresAfter(session, feature, box.checked);
      });
    byId("features").append(element("label", { title: FEATURE_FACTS[feature].title }, box, feature));
    return box;
  });
  store.watch(
    (session) => [session.arch, session.features],
    (session) => {
      const { features } = machineFor(session);
      arch.value = session.arch ?? "";
      for (const [i, box] of boxes.entries()) box.checked = features.has(FEATURES[i]);
      const chosen = [session.arch, ...session.features].filter(Boolean).join("+");
      byId("options-toggle").textContent = chosen === "" ? "Options" : `Options: ${chosen}`;
    },
  );
}

function showUnrolling(store: SessionStore): void {
  const field = byId<HTMLInputElement>("unroll");
  const show = (): void => {
    field.value = String(store.session.unroll ?? "");
  };
  field.max = String(DEFAULT_LIMITS.unroll);
  field.onblur = show;
  field.oninput = () =>
    store.change((session) => {
      if (field.validity.valid) session.unroll = field.value === "" ? undefined : field.valueAsNumber;
    });
  store.watch(({ unroll }) => [unroll], show);
}

export function showSettings(store: SessionStore): void {
  for (const side of SIDES) showModelMenu(store, side);
  showMachine(store);
  showUnrolling(store);
  const [toggle, panel] = [byId("options-toggle"), byId("options")];
  toggle.onclick = () => {
    panel.hidden = !panel.hidden;
    toggle.ariaExpanded = String(!panel.hidden);
  };
}
