import { NONE } from "../../model/events.js";
import { FREEING } from "../private.js";
import type { Projection } from "./projection.js";
import type { StoryScene } from "./scene.js";
import { type Content, contentAt } from "./trace.js";

/** Neighbouring cells that some access joins. In a test they are one location. */
export interface TestLocation {
  readonly name: string;
  /** A multiple of `size`, so that each access is as aligned as it was. */
  readonly address: number;
  /** A power of two. */
  readonly size: number;
  readonly cells: readonly number[];
}

/** Larger values, which are mostly addresses, are replaced by small ones. */
const LARGEST_KEPT = 0xfffn;
/** What a location may not be called: a register, a core, or a word of the format. */
const TAKEN_NAME =
  /^(?:[a-z]\d+|[wx]zr|w?sp|lr|fp|not|true|false|exists|forall|filter|final|locations|with|tests|and|or|int|long|short|char|fault|tag|ptr|oa|pte|pa|ttd|attrs|instr|label|nop|null|observed|observer|volatile|const|unsigned|signed|void|of|at|scopes|levels|regions)$/i;

/** The locations of a straight-line test, and the number that stands in it for each content of each cell. */
export class TestLocations {
  readonly all: TestLocation[] = [];
  /** Sentences that say what the names and numbers stand for, where they differ from the program's. */
  readonly notes: string[] = [];
  private readonly numbers = new Map<number, Map<Content, bigint>>();

  constructor(
    private readonly scene: StoryScene,
    private readonly projection: Projection,
  ) {
    const { trace, events, cells } = projection;
    const eventsOn = (cell: number): number[] => events.filter((event) => trace.events[event].cell === cell);
    for (const group of this.joinedCells()) {
      const [example] = eventsOn(group[0]);
      const [first, last] = [trace.cells[group[0]], trace.cells[group[group.length - 1]]];
      let size = 1;
      while (Math.floor(first.address / size) !== Math.floor((last.address + last.size - 1) / size) && size < 64)
        size *= 2;
      const name = this.newName(scene.piecesOf(example)[0].name);
      this.all.push({ name, address: first.address - (first.address % size), size, cells: group });
      const meanings = group.flatMap((cell) => this.number(cell, eventsOn(cell), cells.get(cell)?.initial ?? 0n));
      const meant = group.map((cell) => scene.locationOf(eventsOn(cell)[0])).join(", ");
      const parts = [
        ...(meant === name ? [] : [`${name} is ${meant}`]),
        ...(meanings.length > 0 ? [`in ${name}, ${meanings.join(" and ")}`] : []),
      ];
      if (parts.length > 0) this.notes.push(parts.join("; "));
    }
  }

  locationOf(cell: number): TestLocation {
    return this.all.find(({ cells }) => cells.includes(cell)) as TestLocation;
  }

  /** The little-endian value of some cells, from the byte at `address`. */
  bitsOf(contents: readonly (readonly [cell: number, content: Content])[], address: number): bigint {
    const placed = ([cell, content]: (typeof contents)[number]): bigint =>
      (this.numbers.get(cell)?.get(content) ?? 0n) << BigInt(8 * (this.projection.trace.cells[cell].address - address));
    return contents.reduce((bits, each) => bits | placed(each), 0n);
  }

  private joinedCells(): number[][] {
    const { trace, events, cells } = this.projection;
    const joined = new Set<number>();
    for (const [i, event] of events.entries()) {
      const [own, previous] = [trace.events[event], trace.events[events[i - 1]]];
      const isOneAccess = previous?.thread === own.thread && previous.access === own.access;
      if (isOneAccess && !own.tags.includes(FREEING) && own.cell !== NONE && own.cell === previous.cell + 1)
        joined.add(own.cell);
    }
    const groups: number[][] = [];
    for (const cell of cells.keys()) {
      if (joined.has(cell)) groups[groups.length - 1].push(cell);
      else groups.push([cell]);
    }
    return groups;
  }

  private newName(meant: string): string {
    const plain =
      meant
        .replace(/[\]#]/g, "")
        .replace(/\W+/g, "_")
        .replace(/_$/, "")
        .replace(/^[^A-Za-z]+/, "") || "place";
    let name = TAKEN_NAME.test(plain) ? `${plain}_` : plain;
    while (this.all.some((other) => other.name === name)) name += "_";
    return name;
  }

  /** Different contents get different numbers. Returns what the new ones mean. */
  private number(cell: number, events: readonly number[], initial: Content): string[] {
    const contents = [...new Set([initial, ...events.map((event) => contentAt(this.projection.trace, event))])];
    const isKept = (content: Content): content is bigint => typeof content === "bigint" && content <= LARGEST_KEPT;
    const numbers = new Map<Content, bigint>(contents.filter(isKept).map((content) => [content, content]));
    this.numbers.set(cell, numbers);
    let next = 0n;
    return contents.flatMap((content) => {
      if (numbers.has(content)) return [];
      do next++;
      while (numbers.has(next));
      numbers.set(content, next);
      return `${next} stands for ${this.scene.valuesOf(events[0], content).join(", ")}`;
    });
  }
}
