import { createRequire } from "node:module";
import { Resvg, type ResvgRenderOptions } from "@resvg/resvg-js";
import { plainError } from "../../../litmus/diagnostic.js";
import { MONO_FAMILY, SANS_FAMILY } from "../../../viz/draw/font.js";
import { escapeMarkup } from "../../../viz/draw/markup.js";

const FONT_FILES = [
  "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf",
  "@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf",
  "@expo-google-fonts/cousine/400Regular/Cousine_400Regular.ttf",
].map((file) => createRequire(import.meta.url).resolve(file));

/** 288 dots to the inch at the SVG's own size, and fewer for a picture that would take too much memory. */
const ZOOM = 3;
const MOST_PIXELS = 60_000_000;

interface Png {
  readonly bytes: Uint8Array;
  /** Characters that no font has, and that are drawn as empty boxes. */
  readonly missing: readonly string[];
}

function optionsWith(loadSystemFonts: boolean): ResvgRenderOptions {
  return { font: { loadSystemFonts, fontFiles: FONT_FILES, defaultFontFamily: "Arimo" }, logLevel: "off" };
}

const CELL = 24;
const NO_FONT_HAS = "\u{10fffd}";

/** resvg does not tell what it could not draw, so each character is compared with one that is sure to be missing. */
function missingAmong(characters: readonly string[], loadSystemFonts: boolean): string[] {
  if (characters.length === 0) return [];
  const cells = [NO_FONT_HAS, ...characters].map(
    (character, i) => `<text y="${(i + 0.7) * CELL}">${escapeMarkup(character)}</text>`,
  );
  const size = `width="${CELL}" height="${cells.length * CELL}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Arimo">${cells.join("")}</svg>`;
  const { pixels } = new Resvg(svg, optionsWith(loadSystemFonts)).render();
  const bytes = pixels.length / cells.length;
  const cell = (i: number): Buffer => pixels.subarray(i * bytes, (i + 1) * bytes);
  return characters.filter((_, i) => cell(i + 1).equals(cell(0)));
}

/** Uses the bundled fonts, so that it is the same everywhere, and the machine's only for what they lack. */
export function toPng(svg: string): Png {
  const texts = svg.match(/<text [^>]*>[^<]*/g) ?? [];
  const foreign = missingAmong([...new Set(texts.join("").match(/[^ -~]/gu))], false);
  const options = optionsWith(foreign.length > 0);
  const pinned = svg.replaceAll(`"${SANS_FAMILY}"`, '"Arimo"').replaceAll(`"${MONO_FAMILY}"`, '"Cousine"');
  const { width, height } = new Resvg(pinned, options);
  const zoom = Math.min(ZOOM, Math.sqrt(MOST_PIXELS / (width * height)));
  if (zoom < 1)
    throw plainError(`a picture of ${width} by ${height} pixels is too large for a PNG; write an SVG`, "limit");
  const bytes = new Resvg(pinned, { ...options, fitTo: { mode: "zoom", value: zoom } }).render().asPng();
  return { bytes, missing: missingAmong(foreign, true) };
}
