import { toSvg } from "../../viz/draw/svg.js";
import { isSwitchedOff, type Parcel, unpack } from "./parcel.js";

interface FileRequest {
  readonly parcel: Parcel;
  readonly hiddenRelations: readonly string[];
}

/** What `litmus draw` would write, less the relations that are switched off. */
export function pictureFile({ parcel, hiddenRelations }: FileRequest): { readonly name: string; readonly svg: string } {
  const picture = unpack(parcel);
  const { graph } = picture;
  for (const key of graph.filterEdges((_, { relations }) => isSwitchedOff(relations, hiddenRelations))) {
    graph.dropEdge(key);
  }
  return { name: picture.title, svg: toSvg(picture) };
}
