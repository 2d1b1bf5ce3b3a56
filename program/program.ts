import type { Image } from "../compiler/image.js";

/** A linked program, with what is known of how it was made. */
export interface Program {
  /** The names of the files that the user gave. */
  readonly files: readonly string[];
  /** Absent if every file was assembly. */
  readonly compiler?: string;
  readonly hasLse2: boolean;
  readonly image: Image;
}
