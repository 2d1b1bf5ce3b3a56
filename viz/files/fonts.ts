import { createRequire } from "node:module";
import { Resvg, type ResvgRenderOptions } from "@resvg/resvg-js";
import { textWidth } from "../draw/font.js";
import { escapeMarkup } from "../draw/markup.js";
import type { Scene, Text } from "../draw/scene.js";

const { resolve } = createRequire(import.meta.url);

/** The bundled fonts. The first three have the widths that pictures are laid out for. */
export const FONT_FILES = {
  regular: resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"),
  bold: resolve("@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf"),
  mono: resolve("@expo-google-fonts/cousine/400Regular/Cousine_400Regular.ttf"),
  symbols: resolve("@expo-google-fonts/noto-sans-math/400Regular/NotoSansMath_400Regular.ttf"),
};

/** The characters that are set in the `symbols` font. */
const SYMBOL = /([∧∨⇒])/g;

export function fontFileOf({ text, font }: Text): string {
  return FONT_FILES[text.replace(SYMBOL, "") === "" ? "symbols" : font.face];
}

function runsOf({ text, font, box }: Text): Text[] {
  let left = box.left;
  // The spaces beside a symbol are runs too, since SVG would drop them from the ends of a text.
  const runs = text.split(/( ?)([∧∨⇒])( ?)/).map((run) => {
    const right = left + textWidth(run, font);
    const placed = { text: run, font, box: { ...box, left, right } };
    left = right;
    return placed;
  });
  return runs.filter((run) => run.text.trim() !== "");
}

/** Makes each symbol of the caption a text of its own, so that every text is in one font. */
export function withSymbolsApart(scene: Scene): Scene {
  return { ...scene, texts: scene.texts.flatMap(runsOf) };
}

export interface Rendering {
  readonly bytes: Uint8Array;
  /** Characters that no font has, and that are drawn as empty boxes. */
  readonly missing: readonly string[];
}

/** The characters of a scene that a font might lack, each once. */
export function unusualIn({ texts, cards, arrows }: Scene): string[] {
  const onCards = cards.flatMap((card) => [...card.texts, ...card.events.map(({ text }) => text)]);
  const words = [...texts, ...onCards, ...arrows.flatMap(({ label }) => label)].map(({ text }) => text).join("");
  return [...new Set(words.replace(SYMBOL, "").match(/[^ -~]/gu))];
}

export function optionsWith(loadSystemFonts: boolean): ResvgRenderOptions {
  const fontFiles = Object.values(FONT_FILES);
  return { font: { loadSystemFonts, fontFiles, defaultFontFamily: "Arimo" }, logLevel: "off" };
}

const CELL = 24;
const NO_FONT_HAS = "\u{10fffd}";

/** resvg does not tell what it could not draw, so each character is compared with one that is sure to be missing. */
export function missingAmong(characters: readonly string[], loadSystemFonts: boolean): string[] {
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
