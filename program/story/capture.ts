import { UNKNOWN } from "../../executor/paths/numbers.js";
import type { PathEvent } from "../../executor/paths/path.js";
import type { CellEvents, GraphEvent, Thread } from "../../executor/search/graph.js";
import type { GrowingExecution } from "../../executor/search/growth.js";
import { spinningReads } from "../../executor/search/spins.js";
import type { AccessSet } from "../../executor/value.js";
import { NONE } from "../../model/events.js";
import { CORE_RELATIONS } from "../../model/vocabulary.js";
import type { ProgramMemory } from "../memory.js";
import type { Process } from "../thread.js";
import { withCellsJoined } from "./joining.js";
import { type Played, Replay } from "./replay.js";
import { type Moment, type OwnedRegion, runsOf, type Trace, type TraceEvent, type TraceStop } from "./trace.js";

interface Ending {
  /** Those that fail or wait. */
  readonly threads: readonly number[];
  readonly isHang: boolean;
  readonly event?: GraphEvent;
}

const SHOWN_KINDS = ["read", "write", "fence"];

const originOf = ({ origin }: GraphEvent): PathEvent => origin as PathEvent;
const momentOf = ({ thread, sites, frames }: Moment): Moment => ({ thread, sites, frames });

/** Copies the execution out of the search. When one thread faults, others may have events with no value yet: those are left out. */
export function captureTrace(growing: GrowingExecution, process: Process, ending: Ending): Trace {
  const { graph, values } = growing;
  const { memory } = process;
  const listing = growing.listing();
  const isFence = (event: GraphEvent): boolean => originOf(event).access.kind === "fence";
  const isSettled = (event: GraphEvent): boolean =>
    isFence(event) ||
    ((event.isRead ? event.source !== undefined : event.position !== NONE) && values.ofEvent(event) !== UNKNOWN);
  const bitsOf = (event: GraphEvent): bigint => (isFence(event) ? 0n : graph.numbers.decode(values.ofEvent(event)));
  const isShown = (event: GraphEvent): boolean => SHOWN_KINDS.includes(event.origin?.access.kind ?? "");
  const members = listing.members.filter((event) => isShown(event) && isSettled(event));
  const indices = new Map(members.map((event, index) => [event, index]));
  const indicesOf = (some: readonly (GraphEvent | undefined)[]): number[] =>
    some.flatMap((event) => (event && indices.get(event)) ?? []);
  const among = ({ events }: Thread, accesses: AccessSet): number[] =>
    indicesOf(events.filter((event) => (accesses >> BigInt(originOf(event).accessIndex)) & 1n));

  const replays = graph.threads.map((thread) => {
    const accesses = runsOf(thread.events, (event) => originOf(event).accessIndex);
    const unsettled = accesses.findIndex((parts) => parts.some((part) => part.isRead && !isSettled(part)));
    const script = accesses.slice(0, unsettled < 0 ? undefined : unsettled).map((parts): Played => {
      const { step, address } = originOf(parts[0]).access;
      const placed = (part: GraphEvent): bigint => bitsOf(part) << BigInt(8 * (part.cell.cell.address - address));
      return { step, value: parts.reduce((bits, part) => (part.isRead ? bits | placed(part) : bits), 0n) };
    });
    return new Replay(process, thread.core, script, thread.path);
  });

  const cellIndices = new Map<CellEvents, number>(listing.cells.map((cell, index) => [cell, index]));
  const events = members.map((event): TraceEvent => {
    const thread = event.thread as Thread;
    const { access, accessIndex } = originOf(event);
    const { tags, step, site } = access;
    const kind = isFence(event) ? "fence" : event.isRead ? "read" : "write";
    const unseen = { thread: thread.core, sites: [Math.max(0, site)], frames: [], userStep: -step, guards: 0n };
    const seen = replays[thread.core].seen[accessIndex] ?? unseen;
    return {
      ...{ ...seen, kind, tags, step, access: accessIndex, value: bitsOf(event) },
      cell: cellIndices.get(event.cell) ?? NONE,
      source: indicesOf([event.source]).at(0) ?? NONE,
      guards: among(thread, seen.guards),
    };
  });
  const cells = listing.cells.map(({ cell: { address, size }, coherence }) => ({
    ...{ address, size, region: regionAt(memory, address) as OwnedRegion },
    initial: memory.initialBytes(address, size),
    writes: indicesOf(coherence),
  }));
  const linksOf = (flat: readonly number[]): number[][] =>
    flat
      .flatMap((from, i) => (i % 2 === 0 ? [indicesOf([listing.members[from], listing.members[flat[i + 1]]])] : []))
      .filter((pair) => pair.length === 2);
  const links = Object.fromEntries(CORE_RELATIONS.map((name) => [name, linksOf(listing.links(name))]));

  const stops = ending.threads.map((number): TraceStop => {
    const [thread, replay] = [graph.threads[number], replays[number]];
    const causes = indicesOf(ending.isHang ? spinningReads(thread) : [ending.event]);
    if (causes.length > 0) return { ...momentOf(events[causes[causes.length - 1]]), causes };
    const last = replay.now();
    return {
      ...momentOf(last),
      causes: among(thread, replay.badAddress && replay.addressedBy ? replay.addressedBy : last.guards),
    };
  });
  const address = ending.event?.cell.cell.address;
  const badAddress =
    address === undefined ? replays[ending.threads[0]].badAddress : { address, words: memory.nameAddress(address) };

  const blocks = replays.flatMap(({ allocations }) =>
    allocations.map(({ address, size, allocated }) => {
      const freed = replays.flatMap(({ frees }) => frees.get(address) ?? []).at(0);
      return { address, size, allocated: momentOf(allocated), freed: freed && momentOf(freed) };
    }),
  );
  const sightings = replays.flatMap((replay) => replay.sightings);
  const addresses = [
    ...[...cells, ...blocks, ...sightings, ...(badAddress ? [badAddress] : [])].map(({ address }) => address),
    ...events.flatMap(({ value }) => [Number(BigInt.asUintN(64, value)), Number(value >> 64n)]),
  ];
  const regions = new Map(addresses.flatMap((at) => regionAt(memory, at) ?? []).map((each) => [each.address, each]));
  return withCellsJoined({
    ...{ events, cells, links: links as unknown as Trace["links"], stops, badAddress, blocks, sightings },
    regions: [...regions.values()].sort((a, b) => a.address - b.address),
  });
}

function regionAt(memory: ProgramMemory, address: number): OwnedRegion | undefined {
  const region = memory.locate(address, 1);
  if (!region || region.kind === "heap") return region;
  const startOf = (thread: number): number => {
    if (region.kind === "record") return memory.recordOf(thread);
    return region.kind === "stack" ? memory.stackTopOf(thread) - region.size : memory.threadPointerOf(thread);
  };
  const threads = Array.from({ length: memory.threadCount }, (_, thread) => thread);
  return { ...region, owner: threads.findLast((thread) => startOf(thread) <= address) };
}
