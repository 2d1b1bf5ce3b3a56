import { create } from "d3-selection";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import type { PictureEdge } from "../../viz/draw/picture.js";
import { strokeOf } from "../../viz/draw/theme.js";
import { element } from "../dom.js";
import type { Reasons } from "../engine/reasons.js";
import type { SessionStore } from "../store.js";
import { MEANINGS } from "./glossary.js";

/** Each relation that is drawn, with an edge that shows its line. */
function drawnRelations(all: readonly Reasons[]): Map<string, PictureEdge> {
  const edges = all.flatMap(({ figure }) => figure?.scene?.arrows.map(({ edge }) => edge) ?? []);
  const drawn = new Map<string, PictureEdge>();
  for (const edge of edges) {
    for (const name of edge.relations)
      drawn.set(name, name === "po" ? { ...edge, kind: "po", faint: false } : { ...edge, faint: false });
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

function toggle(store: SessionStore, name: string, edge: PictureEdge | undefined): HTMLElement {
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

function adder(store: SessionStore, names: readonly string[]): HTMLElement {
  const menu = element("select", { id: "further-relation", ariaLabel: "A further relation of the model" });
  menu.append(new Option("Add a relation…", ""), ...names.map((name) => new Option(name, name)));
  menu.onchange = () =>
    store.change((session) => {
      if (menu.value !== "" && !session.addedRelations.includes(menu.value)) session.addedRelations.push(menu.value);
    });
  return menu;
}

function allEdgesToggle(store: SessionStore): HTMLElement {
  const box = element("input", { type: "checkbox", id: "all-edges", checked: store.session.allEdges === true });
  box.onchange = () =>
    store.change((session) => {
      session.allEdges = box.checked || undefined;
    });
  return element(
    "label",
    { className: "chip", title: "Draw the events and edges that were left out" },
    box,
    "All edges",
  );
}

/** An empty field leaves the order to the picture. */
function orderField(store: SessionStore, drawn: readonly number[]): HTMLElement {
  const value = store.session.cores?.join(" ") ?? "";
  const field = element("input", { id: "core-order", value, placeholder: drawn.join(" "), size: 2 * drawn.length });
  field.onchange = () =>
    store.change((session) => {
      session.cores = field.value
        .match(/\d{1,3}/g)
        ?.slice(0, DEFAULT_LIMITS.cores)
        .map(Number);
    });
  return element("label", { className: "chip", title: "The cores from left to right" }, "Core order", field);
}

function viewControls(store: SessionStore, all: readonly Reasons[]): HTMLElement[] {
  const graphs = all.flatMap(({ figure }) => figure?.serialised.graph.attributes ?? []);
  const isThinned = graphs.some(({ thinned = [], omitsChecks }) => thinned.length > 0 || omitsChecks);
  const { cores = [] } = graphs[0] ?? {};
  return [
    ...(isThinned || store.session.allEdges ? [allEdgesToggle(store)] : []),
    ...(cores.length > 1 || store.session.cores ? [orderField(store, cores)] : []),
  ];
}

/** The legend, whose entries switch their relations on and off. */
export function relationControls(store: SessionStore, all: readonly Reasons[]): HTMLElement[] {
  if (all.every(({ figure }) => figure?.scene === undefined)) return [];
  const drawn = drawnRelations(all);
  const defined = new Set(all.flatMap(({ definitions }) => [...definitions.keys()]));
  const added = store.session.addedRelations.filter((name) => defined.has(name));
  const basic = [...MEANINGS.keys()].filter((name) => drawn.has(name));
  const names = new Set([...basic, ...drawn.keys(), ...added]);
  const further = [...defined].filter((name) => !added.includes(name)).sort();
  const toggles = [...names].map((name) => toggle(store, name, drawn.get(name)));
  return [...toggles, ...(further.length > 0 ? [adder(store, further)] : []), ...viewControls(store, all)];
}
