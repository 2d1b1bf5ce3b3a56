import { toSvg } from "../../viz/draw/svg.js";
import { deserialise, isSwitchedOff, type SerialisedPicture } from "./serialised.js";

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
  const { graph } = picture;
  for (const key of graph.filterEdges((_, { relations }) => isSwitchedOff(relations, hiddenRelations))) {
    graph.dropEdge(key);
  }
  return { name: picture.title, svg: toSvg(picture) };
}
