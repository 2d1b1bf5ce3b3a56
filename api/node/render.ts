import { plainError } from "../../litmus/diagnostic.js";
import type { DrawOptions } from "../draw.js";
import { pictureOf } from "../picture.js";
import type { Test } from "../read.js";

export interface RenderOptions extends Omit<DrawOptions, "format"> {
  /** By default `pdf`. */
  readonly format?: "pdf" | "png";
}

/** As `draw`, for the formats that need fonts. */
export async function render(test: Test, options: RenderOptions = {}): Promise<Uint8Array> {
  const { format = "pdf" } = options;
  if (format !== "pdf" && format !== "png") throw plainError("render writes pdf or png; draw writes svg, dot or tex");
  const write =
    format === "pdf" ? (await import("../../viz/files/pdf.js")).toPdf : (await import("../../viz/files/png.js")).toPng;
  return (await write(pictureOf(test, options), options)).bytes;
}
