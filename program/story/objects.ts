// Which variable or block an address is in, and its type.
import type { DebugInformation, DebugLocal } from "../../compiler/debug/information.js";
import { arrayType, type Type } from "../../compiler/debug/types.js";
import { extentAt } from "../../compiler/image.js";
import { NONE } from "../../model/events.js";
import { counted } from "../../viz/text/words.js";
import { type Lines, showPlace, threadName } from "./lines.js";
import { partsAt } from "./parts.js";
import type { Block, Moment, OwnedRegion, Trace, TraceEvent } from "./trace.js";

export interface ProgramObject {
  readonly name: string;
  readonly address: number;
  readonly type?: Type;
  /** It has no name of its own, so it gets a number. */
  readonly isAnonymous?: boolean;
  /** Says what it is, if its name alone does not: it follows the name and "is". */
  readonly note?: string;
}

const POINTER_BYTES = 8;
/** An access this far past the end of a block is put down to the block. */
const OVERRUN = 0x400;

export class Objects {
  private readonly blockTypes = new Map<number, Type>();
  private readonly pasts = new Map<Moment, number[]>();

  constructor(
    private readonly trace: Trace,
    private readonly debug: DebugInformation,
    private readonly lines: Lines,
  ) {
    if (trace.blocks.length > 0) this.inferBlockTypes();
  }

  /** A place on a stack is a different variable at different times, so `when` matters. */
  at(address: number, when: Moment): ProgramObject | undefined {
    const { regions, blocks } = this.trace;
    const region = extentAt(regions, address);
    if (region?.kind === "stack") return this.localAt(address, region, when);
    if (!region || region.kind === "heap") {
      const block = blocks.find((each) => each.address <= address && address < each.address + each.size + OVERRUN);
      return block ? this.blockObject(block) : region;
    }
    if (region.owner === undefined || region.kind === "record")
      return { ...region, ...this.debug.variableAt(region.address) };
    const name = region.name.replace(/ of thread \d+$/, "");
    const note = `a thread-local variable of ${threadName(region.owner)}`;
    return { name, address: region.address, note, ...this.debug.variableNamed(name) };
  }

  private blockObject({ address, size, allocated, freed }: Block): ProgramObject {
    const element = this.blockTypes.get(address);
    const isArray = element !== undefined && size > element.size && size % element.size === 0 && !isOpenEnded(element);
    const name = (element?.kind === "record" && /^[A-Za-z]\w*/.exec(element.name)?.[0]) || "block";
    const deed = ({ thread, sites }: Moment, verb: string): string =>
      `${threadName(thread)} ${verb}${sites.length > 0 ? ` at ${showPlace(this.lines.placeOf(sites))}` : ""}`;
    const history = [deed(allocated, "allocates"), ...(freed ? [deed(freed, "frees")] : [])].join(" and ");
    const type = isArray ? arrayType(element) : element;
    return { name, address, type, isAnonymous: true, note: `the ${counted(size, "byte")} that ${history}` };
  }

  private localsIn({ frames }: Moment): DebugLocal[] {
    return frames.flatMap((frame) => this.debug.localsAt(this.lines.addressOf(frame.index), frame));
  }

  private localAt(address: number, { owner = 0, ...stack }: OwnedRegion, when: Moment): ProgramObject {
    for (const moment of this.momentsOf(owner, when)) {
      for (const { name, type, where, owner: declarer } of this.localsIn(moment)) {
        if (!("address" in where) || address < where.address || address >= where.address + type.size) continue;
        return { name, type, address: where.address, note: `a local variable of ${declarer} in ${threadName(owner)}` };
      }
    }
    const note = `${counted(stack.address + stack.size - address, "byte")} down the stack of ${threadName(owner)}`;
    return { name: "local", address, isAnonymous: true, note };
  }

  /** Where a thread has been, starting with the last that could have been known of it `when`. */
  private momentsOf(thread: number, when: Moment): Moment[] {
    const { events } = this.trace;
    const isOwn = (event: TraceEvent): boolean => event.thread === thread;
    const latest = this.pastOf(when)[thread] ?? NONE;
    const [earlier, later] = [events.slice(0, latest + 1), events.slice(latest + 1)].map((some) => some.filter(isOwn));
    return [...(when.thread === thread ? [when] : []), ...earlier.reverse(), ...later];
  }

  /** By thread, its last event that leads to this one through program order and reads. */
  private pastOf(when: Moment): number[] {
    const { events } = this.trace;
    const latest = this.pasts.get(when) ?? [];
    const own = events.indexOf(when as TraceEvent);
    const pending = this.pasts.has(when)
      ? []
      : [own >= 0 ? own : events.findLastIndex(({ thread }) => thread === when.thread)];
    for (const last of pending) {
      if (last === NONE) continue;
      const { thread } = events[last];
      const known = latest[thread] ?? NONE;
      latest[thread] = Math.max(known, last);
      for (let event = last; event > known && events[event].thread === thread; event--)
        pending.push(events[event].source);
    }
    this.pasts.set(when, latest);
    return latest;
  }

  /** A block has the largest type that fits, of those that the pointers to its start say it has. */
  private inferBlockTypes(): void {
    const { events, cells, blocks, sightings, stops } = this.trace;
    const sizes = new Map(blocks.map(({ address, size }) => [address, size]));
    const learn = (pointer: number, holder: Type | undefined): boolean => {
      const type = holder?.kind === "pointer" ? holder.target() : undefined;
      const fits =
        type && type.size <= (sizes.get(pointer) ?? 0) && type.size > (this.blockTypes.get(pointer)?.size ?? 0);
      if (fits) this.blockTypes.set(pointer, type);
      return fits === true;
    };
    for (const moment of [...events, ...sightings, ...stops]) {
      if (!moment.frames.some(({ registers }) => registers.some((value) => sizes.has(value)))) continue;
      for (const { where, type } of this.localsIn(moment)) if ("value" in where) learn(where.value, type);
    }
    const stored = [
      ...sightings.map((when) => ({ when, address: when.address, pointer: when.pointer })),
      ...events.map((when) => ({ when, address: cells[when.cell]?.address, pointer: Number(when.value) })),
    ].filter(({ pointer }) => sizes.has(pointer));
    const learnFrom = ({ when, address, pointer }: (typeof stored)[number]): boolean => {
      const { type, address: start = 0 } = this.at(address, when) ?? {};
      return learn(pointer, type && partsAt(type, address - start, POINTER_BYTES).at(-1)?.type);
    };
    // A pointer in one block gives the type of the next.
    while (stored.filter(learnFrom).length > 0);
  }
}

/** Whether it ends in an array of no stated length. */
function isOpenEnded(type: Type): boolean {
  return type.kind === "record" && type.members().at(-1)?.type.size === Infinity;
}
