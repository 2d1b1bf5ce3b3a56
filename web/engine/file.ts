import { hideRelations } from "../../viz/draw/hide.js";
import { toSvg } from "../../viz/draw/svg.js";
import { deserialise, type SerialisedPicture } from "./serialised.js";

interface FileRequest {
  readonly serialised: SerialisedPicture;
  readonly hiddenRelations: readonly string[];
}

/** What `litmus draw` would write, less the relations that are switched off. */
export function pictureFile({ serialised, hiddenRelations }: FileRequest): {
  readonly name: string;
  readonly svg: string;
} {
  const picture = deserialise(serialised);
  hideRelations(picture.graph, hiddenRelations);
  return { name: picture.title, svg: toSvg(picture) };
}
