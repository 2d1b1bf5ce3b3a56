import { Resvg } from "@resvg/resvg-js";
import { plainError } from "../../litmus/diagnostic.js";
import { MONO_FAMILY, SANS_FAMILY } from "../draw/font.js";
import { layOutPicture } from "../draw/layout.js";
import type { Picture, PictureStyle } from "../draw/picture.js";
import { svgOf } from "../draw/svg.js";
import { missingAmong, optionsWith, type Rendering, unusualIn, withSymbolsApart } from "./fonts.js";

/** 288 dots to the inch at the SVG's own size, and fewer for a picture that would take too much memory. */
const ZOOM = 3;
const MOST_PIXELS = 60_000_000;

/** Uses the bundled fonts, so that it is the same everywhere, and the machine's only for what they lack. */
export function toPng(picture: Picture, style: PictureStyle = {}): Rendering {
  const scene = withSymbolsApart(layOutPicture(picture, style));
  const foreign = missingAmong(unusualIn(scene), false);
  const options = optionsWith(foreign.length > 0);
  // With the very fonts that it was laid out for, no text needs stretching.
  const pinned = svgOf(scene)
    .replace(/ textLength="[\d.]+" lengthAdjust="\w+"/g, "")
    .replaceAll(`"${SANS_FAMILY}"`, '"Arimo"')
    .replaceAll(`"${MONO_FAMILY}"`, '"Cousine"');
  const { width, height } = new Resvg(pinned, options);
  const zoom = Math.min(ZOOM, Math.sqrt(MOST_PIXELS / (width * height)));
  if (zoom < 1)
    throw plainError(`a picture of ${width} by ${height} pixels is too large for a PNG; write an SVG`, "limit");
  const bytes = new Resvg(pinned, { ...options, fitTo: { mode: "zoom", value: zoom } }).render().asPng();
  return { bytes, missing: missingAmong(foreign, true) };
}
