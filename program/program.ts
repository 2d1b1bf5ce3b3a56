import type { Image } from "../compiler/image.js";
import type { ObjectFile } from "../compiler/object.js";

/** A linked program, with what is known of how it was made. */
export interface Program {
  /** The names of the files that the user gave. */
  readonly files: readonly string[];
  /** Absent if every file was assembly. */
  readonly compiler?: string;
  readonly hasLse2: boolean;
  readonly objects: readonly ObjectFile[];
  readonly image: Image;
  /** The same files with full debug information. That may take a second run of the compiler, so it is asked for late. */
  described?(): readonly ObjectFile[];
}
