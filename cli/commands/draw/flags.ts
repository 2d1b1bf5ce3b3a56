import type { EngineFlags } from "../../options.js";

export const PICTURE_FORMATS = ["svg", "pdf", "png", "dot", "tex"] as const;

export type PictureFormat = (typeof PICTURE_FORMATS)[number];

export interface DrawFlags extends EngineFlags {
  readonly output?: string;
  readonly format?: PictureFormat;
  readonly outcome?: string;
  readonly all?: boolean;
  readonly show?: readonly string[];
  readonly hide?: readonly string[];
  readonly cores?: readonly number[];
  readonly allEdges?: boolean;
  readonly caption: boolean;
}
