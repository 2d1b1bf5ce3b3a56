import type { DebugInformation } from "../../compiler/debug/information.js";
import { NONE } from "../../model/events.js";
import type { Model } from "../../model/model.js";
import type { Program } from "../program.js";
import { Lines, type SourcePlace } from "./lines.js";
import { Names, type Piece } from "./names.js";
import { Objects } from "./objects.js";
import { type Slice, sliceOf } from "./slice.js";
import { type Content, contentAt, type Moment, type Trace } from "./trace.js";

/** By their offsets in a thread's record: see library/threads.ts. */
const RECORD_FIELDS: Readonly<Record<number, string>> = { 0: "function", 8: "argument", 16: "ended", 24: "result" };

/** The part of a trace that matters, with its names and lines: all that a story, a picture and a test have in common. */
export class StoryScene {
  readonly slice: Slice;
  readonly lines: Lines;
  readonly names: Names;

  constructor(
    readonly program: Program,
    readonly trace: Trace,
    readonly model: Model,
    debug: DebugInformation,
  ) {
    this.slice = sliceOf(trace, model);
    this.lines = new Lines(program, debug);
    this.names = new Names(new Objects(trace, debug, this.lines), program.image);
  }

  /** Absent for what the library does as a thread starts and ends. */
  placeOf({ sites }: Moment): SourcePlace | undefined {
    return sites.length > 0 ? this.lines.placeOf(sites) : undefined;
  }

  /** The elements and fields that an access is to. */
  piecesOf(event: number): Piece[] {
    const when = this.trace.events[event];
    if (when.cell === NONE) return [];
    const { address, size, region } = this.trace.cells[when.cell];
    if (region.kind !== "record") return this.names.piecesOf(address, size, when);
    const name = `thread${region.owner}.${RECORD_FIELDS[address - region.address] ?? "result"}`;
    return [{ name, offset: 0, size, isAtomic: true }];
  }

  locationOf(event: number): string {
    return this.piecesOf(event)
      .map(({ name }) => name)
      .join(", ");
  }

  /** What an access reads or writes, or some other content of its cell. */
  valuesOf(event: number, content: Content = contentAt(this.trace, event)): string[] {
    return this.piecesOf(event).map((piece) => this.names.showValue(content, piece, this.trace.events[event]));
  }
}
