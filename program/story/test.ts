import { plainError, printable } from "../../litmus/diagnostic.js";
import { printTable } from "../../litmus/print.js";
import { Column, wordsOf } from "./column.js";
import { threadName } from "./lines.js";
import { type TestLocation, TestLocations } from "./locations.js";
import { type Projection, project } from "./projection.js";
import type { StoryScene } from "./scene.js";
import { showing } from "./slice.js";
import { describePlace, type Story } from "./story.js";
import { partnersIn, runsOf } from "./trace.js";

const WORD = 8;

/**
 * Fewer events than the story has, since a tool that runs the test tries every execution of it. Of a reordering, the
 * cycle is kept, and the reads that fail or wait in its threads. Of an interleaving, other plain reads are left out.
 */
function eventsToTest({ slice, trace }: StoryScene): Projection {
  const { events, stops } = trace;
  const causes = stops.flatMap((stop) => stop.causes).filter((event) => slice.events.includes(event));
  if (slice.cycle.length > 0) {
    const threads = slice.cycle.map(({ from }) => events[from].thread);
    return showing(
      trace,
      slice.cycle,
      causes.filter((event) => threads.includes(events[event].thread)),
      slice.events,
    );
  }
  const partners = partnersIn(trace);
  const decides = (read: number): boolean =>
    causes.includes(read) || trace.links.data.some(([from, to]) => from === read && slice.events.includes(to));
  return project(
    trace,
    new Set(slice.events.filter((event) => events[event].kind !== "read" || partners.has(event) || decides(event))),
  );
}

/**
 * The story's accesses as a test with no loops, whose condition is the values that they read and leave. It raises a
 * `LitmusError` for a story that is too long for one.
 */
export function litmusTestOf(scene: StoryScene, { places }: Story, name: string): string {
  const { trace, program } = scene;
  const projection = eventsToTest(scene);
  if (projection.events.length === 0) throw plainError("no access to shared memory has a part in it");
  const locations = new TestLocations(scene, projection);
  const isAddition = (event: number): boolean => {
    const { action } = program.image.code[trace.events[event].frames.at(0)?.index ?? 0];
    return action.kind === "atomic" && action.operation === "add";
  };
  const threads = runsOf(projection.events, (event) => trace.events[event].thread);
  const columns = threads.map((events, core) => new Column(projection, locations, core, events, isAddition));
  const wordsIn = ({ cells, address, size }: TestLocation, when: "initial" | "final"): bigint[] =>
    wordsOf(
      locations.bitsOf(
        cells.map((cell) => [cell, projection.cells.get(cell)?.[when] ?? 0n]),
        address,
      ),
      size,
    );
  const declarations = locations.all.map((location) => {
    const words = wordsIn(location, "initial");
    if (location.size > WORD) return `uint64_t ${location.name}[${words.length}]={${words}};`;
    return `uint${8 * location.size}_t ${location.name}=${words[0]};`;
  });
  const finals = locations.all
    .filter(({ cells }) => cells.some((cell) => projection.cells.get(cell)?.writes.length))
    .filter(
      ({ cells }) =>
        columns.every(({ outcome }) => outcome.length === 0) || cells.some((cell) => isContested(projection, cell)),
    )
    .flatMap((location) =>
      wordsIn(location, "final").map((word, i) => `${location.name}${location.size > WORD ? `[${i}]` : ""}=${word}`),
    );
  const describeCore = (events: readonly number[], core: number): string => {
    const lines = new Set(events.flatMap((event) => scene.placeOf(trace.events[event])?.line ?? []));
    const where = lines.size === 0 ? "" : `, at line${lines.size === 1 ? "" : "s"} ${[...lines].join(", ")}`;
    return `P${core} is ${threadName(trace.events[events[0]].thread)}${where}`;
  };
  const remarks = [describePlace(places[0]).slice(0, -1), ...threads.map(describeCore), ...locations.notes];
  const cells = columns.map(({ code }) => code.map((line) => (line.endsWith(":") ? line : ` ${line}`)));
  const outcome = [...columns.flatMap((column) => column.outcome), ...finals];
  return [
    `AArch64 ${name}`,
    ...(columns.some(({ usesWholePairs }) => usesWholePairs) ? ["Variant=lse2"] : []),
    `(* ${remarks.map((remark) => `${asComment(remark)}.`).join("\n   ")} *)`,
    "{",
    ...declarations.map((declaration) => `  ${declaration}`),
    ...columns.flatMap(({ initial }) => (initial.length > 0 ? `  ${initial.join("; ")};` : [])),
    "}",
    ...printTable(cells),
    `exists (${outcome.join(" /\\ ") || "true"})`,
    "",
  ].join("\n");
}

/** With one write, a cell's last value goes without saying. */
function isContested({ cells }: Projection, cell: number): boolean {
  return (cells.get(cell)?.writes.length ?? 0) > 1;
}

/** Comments nest, and herd7 looks for strings and for the initial state inside one. */
function asComment(text: string): string {
  return printable(text)
    .replaceAll("\n", " ")
    .replace(/\((?=\*)|\*(?=\))/g, "$& ")
    .replaceAll('"', "'")
    .replaceAll("{", "[")
    .replaceAll("}", "]");
}
