import { create } from "d3-selection";
import type { Position } from "../../litmus/diagnostic.js";
import { isSwitchedOff } from "../../viz/draw/hide.js";
import type { Scene } from "../../viz/draw/scene.js";
import { paintInto } from "../../viz/draw/svg.js";
import { arrowTarget, element, fill } from "../dom.js";
import { edgeWords, type ModelWords } from "./glossary.js";
import { capitalised } from "./wording.js";

/** A picture is made for print, and is easier to read on a screen if it is larger. */
const LARGEST_SCALE = 1.25;
/** Two pictures stand side by side if each then has this much of its size. */
const SMALLEST_SCALE = 0.6;

const HINT = "Point at an event or an edge to read it.";

/** Something in the picture that can be pointed at. */
interface Part {
  readonly node: SVGElement;
  readonly sentence: string;
  readonly formula?: string;
  readonly meaning?: string;
  readonly position?: Position;
}

/** One picture on the page, with a line under it about the part that is pointed at. */
export class Drawing {
  readonly nodes: readonly HTMLElement[];
  readonly leastWidth: number;
  private readonly svg: SVGSVGElement;
  private readonly readout = element("p", { className: "readout" }, HINT);
  private readonly parts: readonly Part[];
  private readonly onPoint: (position: Position | undefined) => void;

  constructor(scene: Scene, words: ModelWords, onPoint: (position?: Position) => void) {
    const svg = create("svg");
    paintInto(svg, scene);
    const width = scene.frame.right - scene.frame.left;
    svg.style("--width", `${width * LARGEST_SCALE}px`);
    this.leastWidth = width * SMALLEST_SCALE;
    svg.attr("role", "group").attr("aria-label", "Event graph; the arrow keys move through its events and edges");
    // The readout says what these tooltips would.
    svg.selectAll("title").remove();
    this.svg = svg.node() as SVGSVGElement;
    this.onPoint = onPoint;
    this.parts = [...this.eventsOf(scene), ...this.edgesOf(scene, words)];
    for (const part of this.parts) this.listenTo(part);
    this.nodes = [element("div", { className: "canvas" }, this.svg), this.readout];
  }

  hide(hiddenRelations: readonly string[]): void {
    for (const node of this.svg.querySelectorAll<SVGElement>("[data-relation]")) {
      node.classList.toggle("off", isSwitchedOff(node.dataset.relation?.split(" ") ?? [], hiddenRelations));
    }
    for (const [i, { node }] of this.parts.entries()) node.tabIndex = i === 0 ? 0 : -1;
  }

  private eventsOf({ cards }: Scene): Part[] {
    const nodes = this.svg.querySelectorAll<SVGElement>(".event");
    const events = cards.flatMap((card) => card.events.map(({ node: event }) => ({ event, instruction: card.node })));
    return events.map(({ event, instruction: { core, position, text } }, i) => ({
      node: nodes[i],
      sentence: event.text,
      meaning: position ? `P${core}, line ${position.line}: ${text}` : "the initial value",
      position,
    }));
  }

  private edgesOf({ arrows, picture }: Scene, words: ModelWords): Part[] {
    return Array.from(this.svg.querySelectorAll<SVGElement>(".edge"), (node, i) => {
      const target = node.querySelector(".line")?.cloneNode() as SVGElement;
      target.setAttribute("class", "target");
      node.prepend(target);
      return { node, ...edgeWords(picture.graph, arrows[i].key, words) };
    });
  }

  private listenTo(part: Part): void {
    const { node, sentence, formula, meaning } = part;
    node.role = "img";
    node.ariaLabel = [sentence, meaning, formula].filter(Boolean).join("; ");
    node.onpointerenter = () => this.pointAt(part);
    node.onpointerleave = () => this.pointAt(this.parts.find((each) => each.node === document.activeElement));
    node.addEventListener("focus", () => this.pointAt(part));
    node.addEventListener("blur", () => this.pointAt(undefined));
    node.onkeydown = (event) => {
      const visible = this.parts.filter((each) => !each.node.classList.contains("off"));
      const next = arrowTarget(event, visible, part);
      if (next === undefined) return;
      node.tabIndex = -1;
      next.node.tabIndex = 0;
      next.node.focus();
    };
  }

  private pointAt(part: Part | undefined): void {
    this.onPoint(part?.position);
    if (part === undefined) {
      fill(this.readout, HINT);
      return;
    }
    const { sentence, formula, meaning } = part;
    fill(
      this.readout,
      element("strong", {}, sentence),
      formula !== undefined && element("code", {}, formula),
      meaning !== undefined && element("span", {}, capitalised(meaning)),
    );
  }
}
