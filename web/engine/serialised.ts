import { MultiDirectedGraph } from "graphology";
import type { EventGraph, Picture } from "../../viz/draw/picture.js";

/** A picture as plain data, which can pass between the page and a worker. */
export interface SerialisedPicture extends Omit<Picture, "graph"> {
  readonly graph: ReturnType<EventGraph["export"]>;
}

export function serialise(picture: Picture): SerialisedPicture {
  return { ...picture, graph: picture.graph.export() };
}

export function deserialise(serialised: SerialisedPicture): Picture {
  const graph: EventGraph = new MultiDirectedGraph();
  return { ...serialised, graph: graph.import(serialised.graph) };
}
