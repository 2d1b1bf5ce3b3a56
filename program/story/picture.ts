import { plainError } from "../../litmus/diagnostic.js";
import { NONE } from "../../model/events.js";
import { eventGraph } from "../../viz/draw/graph.js";
import { link } from "../../viz/draw/links.js";
import type { Picture } from "../../viz/draw/picture.js";
import { executionOf, type Wording } from "./execution.js";
import { threadName } from "./lines.js";
import type { StoryScene } from "./scene.js";
import { describePlace, type Story } from "./story.js";
import { contentAt } from "./trace.js";

/** Each edge is routed round all the others, so more would take long, and nobody could read it. */
const MOST_EVENTS = 120;

/** The story's events and no others, each with its line of source. */
export function pictureOf(scene: StoryScene, { places, notes }: Story): Picture {
  const { slice, trace, model, program } = scene;
  if (slice.events.length === 0) throw plainError("no access to shared memory has a part in it");
  if (slice.events.length > MOST_EVENTS) throw plainError(`it has more than ${MOST_EVENTS} events to draw`, "limit");
  const wording: Wording = {
    accessOf(cell, event) {
      const example = event === NONE ? slice.events.find((each) => trace.events[each].cell === cell) : event;
      const content = event === NONE ? slice.cells.get(cell)?.initial : contentAt(trace, event);
      const value = scene.valuesOf(example ?? 0, content).join(", ");
      return { location: scene.locationOf(example ?? 0), offset: 0, size: trace.cells[cell].size, whole: true, value };
    },
    originOf(event) {
      const { sites } = trace.events[event];
      const place = scene.placeOf(trace.events[event]);
      if (!place) return { text: "the run-time library", position: { line: 1, column: 1 } };
      const [mnemonic, callee] = scene.lines.instructionAt(sites[0]).split(" ");
      const deed = /^(?:bl?|d[ms]b)$/.test(mnemonic) ? `${mnemonic} ${callee}` : mnemonic;
      return { text: `${place.file.replace(/.*\//, "")}:${place.line} ${deed}`, position: { ...place, column: 1 } };
    },
  };
  const indexOf = (event: number): number => slice.cells.size + slice.events.indexOf(event);
  const cycle = slice.cycle.map((edge) => ({ ...edge, from: indexOf(edge.from), to: indexOf(edge.to) }));
  // A long execution loses most of its co and fr, but never those of the cycle.
  const links = cycle.flatMap(({ from, to, kind, isUnordered }) => {
    if (isUnordered) return { ...link([from, to], "po", "po"), note: "unordered" };
    return kind === "co" || kind === "fr" ? link([from, to], kind, kind) : [];
  });
  const causes = trace.stops.flatMap((stop) => stop.causes).filter((event) => slice.events.includes(event));
  const graph = eventGraph(
    executionOf(slice, model, wording),
    { links, events: causes.map(indexOf), cycle },
    new Map(),
  );
  const [{ thread }] = places;
  const thinned = graph.getAttribute("thinned") ?? [];
  const remarks = [
    ...notes,
    `P${thread} is ${threadName(thread)}. Only the accesses that matter are drawn${thinned.length > 0 ? `, and only some ${thinned.join(" and ")} edges` : ""}.`,
  ];
  const caption = [`Under ${model.name}: ${describePlace(places[0]).replace(/^T/, "t")}`, remarks.join(" ")];
  return { title: program.files.join(" "), verdict: "allowed", outcome: places[0].message, caption, graph };
}
