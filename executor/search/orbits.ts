import type { Place } from "../../litmus/test.js";
import { type PreparedTest, registerNames } from "../prepare.js";

/** A final state as the bits of each place, and how many executions end in it. */
export interface CountedState {
  readonly bits: readonly bigint[];
  readonly executions: bigint;
}

/** A core whose registers come from any core of its class. */
interface Seat {
  /** The index of its class in `Orbits.classes`. */
  readonly group: number;
  /** Each register that it shows: its index among the prepared test's places, and among its class's registers. */
  readonly shown: readonly { readonly place: number; readonly register: number }[];
}

/** One set of register values, and how many cores of a class hold it. */
interface Holding {
  readonly registers: readonly bigint[];
  cores: number;
}

/**
 * Restores the states that symmetry left out. The search records the same registers on all identical cores. The
 * executions that one of its states stands for then fall evenly on every way of dealing those among the cores.
 */
export class Orbits {
  /** What the search must record. */
  readonly columns: Place[] = [];
  /** Classes of several cores that show registers, with the column at which their registers start. */
  private readonly classes: { readonly start: number; readonly cores: number; readonly width: number }[] = [];
  private readonly seats: Seat[] = [];
  /** By place, its column, unless it belongs to a seat. */
  private readonly direct: (number | undefined)[];

  constructor({ places, classes }: PreparedTest) {
    const seated = new Set<number>();
    for (const members of classes) {
      const names = members.length > 1 ? registerNames(places, members) : [];
      if (names.length === 0) continue;
      const group = this.classes.push({ start: this.columns.length, cores: members.length, width: names.length }) - 1;
      for (const core of members) {
        this.columns.push(...names.map((name): Place => ({ kind: "register", core, name })));
        const shown = places.flatMap((each, place) =>
          each.kind === "register" && each.core === core ? [{ place, register: names.indexOf(each.name) }] : [],
        );
        for (const { place } of shown) seated.add(place);
        if (shown.length > 0) this.seats.push({ group, shown });
      }
    }
    this.direct = places.map((place, i) => (seated.has(i) ? undefined : this.columns.push(place) - 1));
  }

  /** Turns recorded states into final ones. Equal states may come out more than once. */
  expand(recorded: readonly CountedState[], emit: (state: CountedState) => void): void {
    if (this.classes.length === 0) {
      for (const state of recorded) emit(state);
      return;
    }
    for (const { bits, executions } of this.merged(recorded)) {
      const holdings = this.classes.map((_, group) => holdingsOf(this.registersOf(bits, group)));
      const state = this.direct.map((column) => (column === undefined ? 0n : bits[column]));
      const deal = (index: number, share: bigint): void => {
        if (index === this.seats.length) {
          emit({ bits: [...state], executions: share });
          return;
        }
        const { group, shown } = this.seats[index];
        const left = holdings[group].reduce((sum, { cores }) => sum + cores, 0);
        for (const holding of holdings[group].filter(({ cores }) => cores > 0)) {
          for (const { place, register } of shown) state[place] = holding.registers[register];
          deal(index + 1, (share * BigInt(holding.cores--)) / BigInt(left));
          holding.cores++;
        }
      };
      deal(0, executions);
    }
  }

  /** Joins the states of one orbit, so that it is dealt out once. */
  private merged(recorded: readonly CountedState[]): Iterable<CountedState> {
    const orbits = new Map<string, CountedState>();
    for (const { bits, executions } of recorded) {
      const sorted = this.classes.map((_, group) => this.registersOf(bits, group).map(String).sort());
      const key = [...sorted, ...this.direct.map((column) => (column === undefined ? "" : bits[column]))].join(";");
      orbits.set(key, { bits, executions: executions + (orbits.get(key)?.executions ?? 0n) });
    }
    return orbits.values();
  }

  private registersOf(bits: readonly bigint[], group: number): bigint[][] {
    const { start, cores, width } = this.classes[group];
    return Array.from({ length: cores }, (_, i) => bits.slice(start + i * width, start + (i + 1) * width));
  }
}

function holdingsOf(registersByCore: readonly (readonly bigint[])[]): Holding[] {
  const holdings = new Map<string, Holding>();
  for (const registers of registersByCore) {
    holdings.set(String(registers), { registers, cores: 1 + (holdings.get(String(registers))?.cores ?? 0) });
  }
  return [...holdings.values()];
}
