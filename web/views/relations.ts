import { create } from "d3-selection";
import type { PictureEdge } from "../../viz/draw/picture.js";
import { strokeOf } from "../../viz/draw/theme.js";
import { element } from "../dom.js";
import type { Reasons } from "../engine/reasons.js";
import type { Store } from "../store.js";
import { MEANINGS } from "./glossary.js";

/** Each relation that is drawn, with an edge that shows its line. */
function drawnRelations(all: readonly Reasons[]): Map<string, PictureEdge> {
  const edges = all.flatMap(({ figure }) => figure?.scene?.arrows.map(({ edge }) => edge) ?? []);
  const drawn = new Map<string, PictureEdge>();
  for (const edge of edges) {
    for (const name of edge.relations) drawn.set(name, name === "po" ? { ...edge, kind: "po" } : edge);
  }
  return drawn;
}

function sample(edge: PictureEdge): SVGElement {
  const { colour, width, dashes } = strokeOf(edge);
  const svg = create("svg").attr("class", "sample").attr("viewBox", "0 0 22 8").attr("aria-hidden", "true");
  const line = svg.append("path").attr("d", "M0 4H22").attr("stroke", colour);
  line.attr("stroke-width", width * 1.3).attr("stroke-dasharray", dashes.join(" ") || null);
  return svg.node() as SVGElement;
}

function toggle(store: Store, name: string, edge: PictureEdge | undefined): HTMLElement {
  const checked = !store.session.hiddenRelations.includes(name);
  const box = element("input", { type: "checkbox", id: `relation-${name}`, checked });
  box.onchange = () =>
    store.change((session) => {
      const added = session.addedRelations.indexOf(name);
      session.hiddenRelations = session.hiddenRelations.filter((each) => each !== name);
      if (box.checked) return;
      // A relation that was added goes altogether, so that the picture closes up again.
      if (added >= 0) session.addedRelations.splice(added, 1);
      else session.hiddenRelations.push(name);
    });
  const title = MEANINGS.get(name) ?? "";
  return element("label", { className: "chip", title }, box, name, edge === undefined ? " (empty)" : sample(edge));
}

function adder(store: Store, names: readonly string[]): HTMLElement {
  const menu = element("select", { id: "further-relation", ariaLabel: "A further relation of the model" });
  menu.append(new Option("Add a relation…", ""), ...names.map((name) => new Option(name, name)));
  menu.onchange = () =>
    store.change((session) => {
      if (menu.value !== "" && !session.addedRelations.includes(menu.value)) session.addedRelations.push(menu.value);
    });
  return menu;
}

/** The legend, whose entries switch their relations on and off. */
export function relationControls(store: Store, all: readonly Reasons[]): HTMLElement[] {
  if (all.every(({ figure }) => figure?.scene === undefined)) return [];
  const drawn = drawnRelations(all);
  const defined = new Set(all.flatMap(({ definitions }) => [...definitions.keys()]));
  const added = store.session.addedRelations.filter((name) => defined.has(name));
  const basic = [...MEANINGS.keys()].filter((name) => drawn.has(name));
  const names = new Set([...basic, ...drawn.keys(), ...added]);
  const further = [...defined].filter((name) => !added.includes(name)).sort();
  const toggles = [...names].map((name) => toggle(store, name, drawn.get(name)));
  return further.length === 0 ? toggles : [...toggles, adder(store, further)];
}
