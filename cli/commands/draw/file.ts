import { extname } from "node:path";
import { plainError } from "../../../litmus/diagnostic.js";
import { toDot } from "../../../viz/draw/dot.js";
import type { Picture, PictureStyle } from "../../../viz/draw/picture.js";
import { toTikz } from "../../../viz/draw/tikz.js";
import type { Rendering } from "../../../viz/files/fonts.js";
import { writeFileAtomically } from "../../files.js";
import { note, print } from "../../output.js";
import { PICTURE_FORMATS, type PictureFormat } from "./flags.js";

const ENDINGS: ReadonlyMap<string, PictureFormat> = new Map([
  ...PICTURE_FORMATS.map((format) => [`.${format}`, format] as const),
  [".gv", "dot"],
  [".tikz", "tex"],
]);

export function formatOf(path: string): PictureFormat {
  const format = ENDINGS.get(extname(path).toLowerCase());
  if (format !== undefined) return format;
  throw plainError(
    `cannot tell a format from the name ${path}: end it in .svg, .pdf, .png, .dot or .tex, or use --format`,
  );
}

async function render(picture: Picture, format: PictureFormat, style?: PictureStyle): Promise<string | Uint8Array> {
  if (format === "dot") return toDot(picture, style);
  if (format === "tex") return toTikz(picture, style);
  if (format === "pdf") {
    const { toPdf } = await import("../../../viz/files/pdf.js");
    return bytesOf(await toPdf(picture, style), format);
  }
  if (format === "png") {
    const { toPng } = await import("../../../viz/files/png.js");
    return bytesOf(toPng(picture, style), format);
  }
  const { toSvgDocument } = await import("./document.js");
  return toSvgDocument(picture, style);
}

function bytesOf({ bytes, missing }: Rendering, format: PictureFormat): Uint8Array {
  if (missing.length > 0) {
    const effect = `the ${format.toUpperCase()} shows boxes instead`;
    note(`litmus: warning: no font here has ${missing.join(" ")}, so ${effect}; an SVG keeps the text`);
  }
  return bytes;
}

/** The format is by default the one that the file's ending names. The path `-` is standard output. */
export async function writePicture(
  path: string,
  picture: Picture,
  style?: PictureStyle,
  format = formatOf(path),
): Promise<void> {
  const content = await render(picture, format, style);
  if (path === "-" && typeof content === "string") print(content);
  else writeFileAtomically(path, content);
}
