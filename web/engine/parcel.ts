import { MultiDirectedGraph } from "graphology";
import type { EventGraph, Picture } from "../../viz/draw/picture.js";

/** A picture as plain data, which can pass between the page and a worker. */
export interface Parcel extends Omit<Picture, "graph"> {
  readonly graph: ReturnType<EventGraph["export"]>;
}

export function pack(picture: Picture): Parcel {
  return { ...picture, graph: picture.graph.export() };
}

export function unpack(parcel: Parcel): Picture {
  const graph: EventGraph = new MultiDirectedGraph();
  return { ...parcel, graph: graph.import(parcel.graph) };
}

/** An edge that stands for several relations stays while one of them is on. */
export function isSwitchedOff(relations: readonly string[], hiddenRelations: readonly string[]): boolean {
  return relations.every((name) => hiddenRelations.includes(name));
}
