import { D3Node } from "d3-node";
import type { Picture, PictureStyle } from "../../../viz/draw/picture.js";
import { drawInto } from "../../../viz/draw/svg.js";

/** Draws in a d3-node document, which takes long to load: import this file only when a picture is to be written. */
export function toSvgDocument(picture: Picture, style: PictureStyle = {}): string {
  const { d3Element, window } = new D3Node();
  const svg = d3Element.append("svg");
  drawInto(svg, picture, style);
  // d3-node's own svgString() writes HTML, which is not always XML.
  return `${new window.XMLSerializer().serializeToString(svg.node())}\n`;
}
