import { plainError } from "../litmus/diagnostic.js";
import { toDot } from "../viz/draw/dot.js";
import { toSvg } from "../viz/draw/svg.js";
import { toTikz } from "../viz/draw/tikz.js";
import type { ExplainOptions } from "./explain.js";
import { pictureOf } from "./picture.js";
import type { Test } from "./read.js";

const WRITERS = new Map(Object.entries({ svg: toSvg, dot: toDot, tex: toTikz }));

/** Each is as the option of `litmus draw`. */
export interface DrawOptions extends ExplainOptions {
  /** By default `svg`. */
  readonly format?: "svg" | "dot" | "tex";
  readonly show?: readonly string[];
  readonly hide?: readonly string[];
  readonly cores?: readonly number[];
  readonly allEdges?: boolean;
  readonly caption?: boolean;
}

/** An execution that gives the outcome, or the cycle that forbids it, as the text of a file. */
export function draw(test: Test, options: DrawOptions = {}): string {
  const write = WRITERS.get(options.format ?? "svg");
  if (write === undefined)
    throw plainError("draw writes svg, dot or tex; render, in aarch64-litmus/node, writes pdf or png");
  return write(pictureOf(test, options), options);
}
