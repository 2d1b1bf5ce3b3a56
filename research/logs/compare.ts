import { type Agreement, type Both, mapBoth } from "../compare.js";
import type { LogEntry, LoggedState } from "./log.js";

export interface ListedState {
  readonly values: readonly string[];
  readonly count?: string;
}

export interface TestComparison {
  readonly name: string;
  /**
   * Between a model and hardware, `forbidden` if the machine showed a state that the model does not allow, and
   * otherwise `consistent`. Between two machines, `same` and `different` are about what was seen.
   */
  readonly status: Agreement | "forbidden" | "consistent";
  /** The places that both logs show. */
  readonly places: readonly string[];
  /** For each log, the states that the other lacks. */
  readonly only: Both<readonly ListedState[]>;
  /** What the states alone do not say. */
  readonly remark?: string;
}

export interface LogComparison {
  readonly tests: readonly TestComparison[];
  /** For each log, the tests that the other lacks. */
  readonly unmatched: Both<readonly string[]>;
}

/** Tests are matched by name; where a name is repeated, by its turn. */
export function compareLogs(logs: Both<readonly LogEntry[]>): LogComparison {
  const named = mapBoth(logs, byName);
  const tests: TestComparison[] = [];
  const unmatched = mapBoth(named, (own, side) =>
    [...own].flatMap(([name, entries]) => entries.slice(named[1 - side].get(name)?.length ?? 0).map(() => name)),
  );
  for (const [name, entries] of named[0]) {
    const others = named[1].get(name) ?? [];
    for (const [i, entry] of entries.slice(0, others.length).entries()) tests.push(compareEntries([entry, others[i]]));
  }
  return { tests, unmatched };
}

/** Runs of one test on hardware add up. */
function byName(log: readonly LogEntry[]): Map<string, LogEntry[]> {
  const named = new Map<string, LogEntry[]>();
  for (const entry of log) {
    const entries = named.get(entry.name) ?? [];
    named.set(entry.name, entries);
    const run = entry.hardware ? entries.findIndex((other) => other.hardware && other.hash === entry.hash) : -1;
    if (run < 0) entries.push(entry);
    else
      entries[run] = {
        ...entry,
        met: entry.met ?? entries[run].met,
        states: [...entries[run].states, ...entry.states],
      };
  }
  return named;
}

/** Makes the faults of a state one more of its places, in as much detail as both logs give. */
function withFaultsAsPlace(entries: Both<LogEntry>): Both<LogEntry> {
  const all = entries.flatMap(({ states }) => states.flatMap(({ faults = [] }) => faults));
  if (all.length === 0) return entries;
  const detail = all.reduce((least, fault) => Math.min(least, fault.split(",").length), Infinity);
  const listed = (faults: readonly string[] = []): string =>
    `{${[...new Set(faults.map((fault) => `(${fault.split(",", detail).join()})`))].sort().join()}}`;
  return mapBoth(entries, (entry) => ({
    ...entry,
    states: entry.states.map((state) => ({
      ...state,
      values: new Map([...state.values, ["faults", listed(state.faults)]]),
    })),
  }));
}

function compareEntries(logged: Both<LogEntry>): TestComparison {
  const entries = withFaultsAsPlace(logged);
  const [{ name }] = entries;
  const shown = mapBoth(entries, ({ states }) => [...(states.at(0)?.values.keys() ?? [])]);
  const listsBoth = entries.every(({ states }) => states.length > 0);
  const places = listsBoth ? shown[0].filter((place) => shown[1].includes(place)) : shown.flat();
  if (entries[0].hash && entries[1].hash && entries[0].hash !== entries[1].hash) {
    const remark = "the logs are of different tests with this name: their hashes differ";
    return { name, status: "undecided", places, only: [[], []], remark };
  }
  const signless = entries.some((entry) => entry.hardware || entry.hexadecimal);
  const keyed = mapBoth(entries, ({ states }) => project(states, places, signless));
  const only = mapBoth(keyed, (own, side) =>
    [...own].flatMap(([key, state]) => (keyed[1 - side].has(key) ? [] : [state])),
  );
  const allPlaces = !listsBoth || shown.every((own) => own.length === places.length);
  return { name, places, only, ...judge(entries, only, allPlaces) };
}

function judge(
  entries: Both<LogEntry>,
  only: Both<readonly ListedState[]>,
  allPlaces: boolean,
): Pick<TestComparison, "status" | "remark"> {
  const machines = entries.filter((entry) => entry.hardware).length;
  const machine = entries.findIndex((entry) => entry.hardware);
  const hasMore = (side: number): boolean => only[side].length > 0 && entries[1 - side].complete;
  const meetsAlone = (side: number): boolean =>
    allPlaces && !entries[1 - side].complete && entries[side].met === true && entries[1 - side].met === false;
  const sides = machines === 1 ? [machine] : [0, 1];
  const excess = machines === 1 ? "forbidden" : "different";
  if (machines === 1 && entries[1 - machine].isUndefined)
    return { status: "consistent", remark: "its behaviour is undefined" };
  if (sides.some(hasMore) || (machines === 2 && only.flat().length > 0)) return { status: excess };
  if (sides.some(meetsAlone)) return { status: excess, remark: "the condition is met in only one log" };
  if (
    entries.some((entry, side) => entry.isUndefined && !entries[1 - side].isUndefined && entries[1 - side].complete)
  ) {
    return { status: "different", remark: "its behaviour is undefined in only one log" };
  }
  if (!allPlaces)
    return { status: "undecided", remark: "the logs show different places, and agree on those that both show" };
  if (machines === 1 && only[machine].length === 0) return { status: "consistent" };
  if (machines === 2 || entries.every((entry) => entry.complete)) return { status: "same" };
  return { status: "undecided", remark: "a log does not list all the states" };
}

/** The states over these places alone, each once. */
function project(
  states: readonly LoggedState[],
  places: readonly string[],
  signless: boolean,
): Map<string, ListedState> {
  const projected = new Map<string, ListedState>();
  for (const state of states) {
    const values = places.map((place) => state.values.get(place) ?? "?");
    const key = signless ? values.join(";").replace(/(?<![\w+:-])-?\d{10,20}\b/g, signed) : values.join(";");
    const earlier = BigInt(projected.get(key)?.count ?? 0);
    projected.set(key, { values, count: state.count && String(earlier + BigInt(state.count)) });
  }
  return projected;
}

/** A log does not give a value's type, so -1 may be printed as 2^32 - 1 or as 2^64 - 1. */
function signed(digits: string): string {
  const value = BigInt(digits);
  return String(BigInt.asIntN(value > 0n && value < 1n << 32n ? 32 : 64, value));
}
