import { MultiDirectedGraph } from "graphology";
import type { Execution, ExecutionEvent } from "../../executor/execution.js";
import type { Term } from "../../model/model.js";
import { eventNames } from "../explain/events.js";
import { C_BOILERPLATE } from "../explain/narrator.js";
import { type Bundle, bundle } from "./bundles.js";
import { selectContent } from "./content.js";
import type { Emphasis } from "./emphasis.js";
import { hideRelations } from "./hide.js";
import { clearestOrder } from "./order.js";
import { type EventGraph, type EventNode, INITIAL_STATE, type PictureView } from "./picture.js";
import { tellStory } from "./story.js";
import { eventText, runText } from "./wording.js";

/** An instruction with more events than this shows only those that matter on their own. */
const TALLEST_INSTRUCTION = 8;
const SHORTEST_RUN = 3;

/** Each row is one event, or a run of like events that are not `singled` out. */
function rowsOf(
  events: readonly ExecutionEvent[],
  members: readonly number[],
  singled: ReadonlySet<number>,
): number[][] {
  if (members.length <= TALLEST_INSTRUCTION) return members.map((index) => [index]);
  const standsAlone = (index: number): boolean =>
    singled.has(index) || index === members[0] || index === members.at(-1);
  const runs: number[][] = [];
  for (const index of members) {
    const run = runs.at(-1) ?? [];
    const [first] = run;
    const continues = run.length > 0 && !standsAlone(first) && !standsAlone(index);
    if (continues && events[first].kind === events[index].kind) run.push(index);
    else runs.push([index]);
  }
  return runs.flatMap((run) => (run.length < SHORTEST_RUN ? run.map((index) => [index]) : [run]));
}

/** The execution's events, grouped by instruction, with the edges that tell something. */
export function eventGraph(
  execution: Execution,
  emphasis: Emphasis,
  shown: ReadonlyMap<string, Term>,
  view: PictureView = {},
): EventGraph {
  const { events } = execution;
  const content = selectContent(execution, emphasis, shown, view.allEdges);
  const { instructions, marks } = content;
  const { links, programOrder, thinned } = tellStory(
    events,
    content,
    emphasis,
    (name) => view.allEdges || shown.has(name),
  );
  const edges: Bundle[] = [
    ...programOrder.map((link) => ({ ...link, fromWhole: true, toWhole: true })),
    ...bundle(events, { ...content, links }),
  ];
  const ends = edges.flatMap(({ from, to, fromWhole, toWhole }) => [
    ...(fromWhole ? [] : [from]),
    ...(toWhole ? [] : [to]),
  ]);
  const singled = new Set([...emphasis.events, ...marks.keys(), ...ends]);

  const names = eventNames(execution);
  const nodeOf = (row: readonly number[]): EventNode => {
    const [first] = row;
    const name = row.length === 1 ? names[first] : `${names[first]}–${names[row[row.length - 1]]}`;
    const run = row.map((index) => events[index]);
    const text = row.length === 1 ? eventText(run[0], marks.get(first) ?? []) : runText(run);
    return { kind: run[0].kind, name, text: `${name}: ${text}`, onCycle: emphasis.events.includes(first) };
  };

  const graph: EventGraph = new MultiDirectedGraph();
  const wholes = new Map<number, string>();
  for (const members of instructions) {
    const rows = rowsOf(events, members, singled);
    const keys = rows.map((row) => graph.addNode(`e${row[0]}`, nodeOf(row)));
    const { core, position, text = "" } = events[members[0]].origin ?? {};
    const key = graph.addNode(`i${members[0]}`, {
      kind: "instruction",
      core,
      position,
      text: text.replace(C_BOILERPLATE, ""),
      events: keys,
    });
    for (const index of members) wholes.set(index, keys.length === 1 ? keys[0] : key);
  }

  const keyOf = (event: number, isWhole?: boolean): string | undefined => {
    if (!wholes.has(event)) return graph.mergeNode(INITIAL_STATE, { kind: "initial" })[0];
    return isWhole ? wholes.get(event) : `e${event}`;
  };
  for (const { from, to, fromWhole, toWhole, ...edge } of edges) {
    graph.addEdgeWithKey(graph.size, keyOf(from, fromWhole), keyOf(to, toWhole), edge);
  }
  const { hide = [] } = view;
  hideRelations(graph, hide);
  graph.mergeAttributes({
    cores: view.cores ?? clearestOrder(graph),
    thinned: thinned.filter((name) => !hide.includes(name)),
    ...(content.omitsChecks && { omitsChecks: true }),
  });
  return graph;
}
