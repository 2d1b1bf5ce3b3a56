// Lists every choice of runs, rf and co, and only then asks the model. Of the product it uses only a compiled model's terms.
import { ADDRESSES, runsOf } from "./interpreter.js";
import { evaluator, passes, relationOf } from "./relations.js";

const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
const orders = (list) =>
  list.length === 0
    ? [[]]
    : list.flatMap((first) => orders(list.filter((item) => item !== first)).map((rest) => [first, ...rest]));
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const slice = (bits, offset, size) => BigInt.asUintN(8 * size, bits >> BigInt(8 * offset));
/** All of memory starts as zero, but p, which points to y. */
const initial = (address, size) =>
  address >= ADDRESSES.p ? slice(ADDRESSES.y, address - Number(ADDRESSES.p), size) : 0n;

/** The runs of each core, with every read returning any mix of bytes that some run stores, or a guessed number. */
function allRuns(cores, turns, most, guesses) {
  const numbers = [ADDRESSES.x, ADDRESSES.y, ADDRESSES.y + 4n];
  const stored = new Map(numbers.map((address) => [Number(address), new Set([0n, ...guesses])]));
  const bytesAt = (address) => stored.get(address) ?? stored.set(address, new Set([initial(address, 1)])).get(address);
  const valuesAt = (address, size) =>
    product(Array.from({ length: size }, (_, i) => [...bytesAt(address + i)])).map((bytes) =>
      bytes.reduceRight((high, byte) => (high << 8n) | byte),
    );
  const writesOf = ({ core }) => core.accesses.filter(({ kind }) => kind === "write");
  for (let round = 0; ; round++) {
    const runs = cores.map((lines) => runsOf(lines, turns, valuesAt, most));
    if (runs.includes(undefined)) return undefined;
    let grew = false;
    for (const { address, size, bits } of runs.flat().flatMap(writesOf)) {
      for (let i = 0; i < size; i++) {
        grew ||= !bytesAt(address + i).has(slice(bits, i, 1));
        bytesAt(address + i).add(slice(bits, i, 1));
      }
    }
    // A value passes through no more writes than one execution has.
    const longest = runs.reduce((sum, each) => sum + Math.max(...each.map((run) => writesOf(run).length)), 0);
    if (!grew || round >= longest) return runs;
  }
}

const edgesOf = (runs) =>
  [
    ...new Set(runs.flatMap(({ core }) => core.accesses.flatMap(({ address, size }) => [address, address + size]))),
  ].sort((a, b) => a - b);

function eventsOf(runs) {
  const cuts = edgesOf(runs);
  const all = runs.flatMap(({ core: { accesses }, turnStart }, core) =>
    accesses.map((access, index) => ({ ...access, core, index, spins: index >= turnStart })),
  );
  const parts = all.flatMap((access) => {
    if (access.kind === "fence") return [access];
    return cuts.flatMap((at, i) => {
      if (at < access.address || at >= access.address + access.size) return [];
      return [
        { ...access, at, bytes: cuts[i + 1] - at, bits: slice(access.bits, at - access.address, cuts[i + 1] - at) },
      ];
    });
  });
  const cells = new Map(parts.filter((part) => part.bytes).map(({ at, bytes }) => [at, bytes]));
  const first = [...cells].map(([at, bytes]) => ({
    kind: "write",
    tags: [],
    at,
    bytes,
    bits: initial(at, bytes),
    initial: true,
  }));
  return [...first, ...parts];
}

const isLinked = (name, a, b) => !a.initial && a.core === b.core && b.links[name]?.has(a.index);

function fixedRelation(name, events) {
  const related = (holds) => relationOf(events.length, (a, b) => holds(events[a], events[b]));
  const members = (holds) => related((a, b) => a === b && holds(a));
  const internal = (a, b) => a === b || (!a.initial && a.core === b.core);
  const definitions = {
    _: () => members(() => true),
    id: () => members(() => true),
    R: () => members((event) => event.kind === "read"),
    W: () => members((event) => event.kind === "write"),
    F: () => members((event) => event.kind === "fence"),
    IW: () => members((event) => event.initial),
    po: () => related((a, b) => internal(a, b) && a.step < b.step),
    loc: () => related((a, b) => a.at !== undefined && a.at === b.at),
    int: () => related(internal),
    ext: () => related((a, b) => !internal(a, b)),
    sm: () => related((a, b) => internal(a, b) && a.index === b.index),
    "same-instance": () => related((a, b) => internal(a, b) && a.step === b.step),
  };
  return definitions[name]?.() ?? related((a, b) => isLinked(name, a, b) || (a === b && a.tags.includes(name)));
}

function finalValue(place, runs, coherence) {
  const [, core, register] = /^(\d+):(\w+)$/.exec(place) ?? [];
  if (register) return BigInt.asUintN(32, runs[core].core.get(register).bits);
  const [, name, index = 0] = /^(\w+)(?:\[(\d)\])?$/.exec(place);
  const byteAt = (address) => {
    const last = coherence.map((order) => order.at(-1)).find(({ at, bytes }) => at <= address && address < at + bytes);
    return last ? slice(last.bits, address - last.at, 1) : initial(address, 1);
  };
  return [3, 2, 1, 0].reduce((high, i) => (high << 8n) | byteAt(Number(ADDRESSES[name]) + 4 * index + i), 0n);
}

/** Whether each spinning read takes the last write, apart from those that spinning cores put back. */
function spinsForEver(events, sourceOf, coherence) {
  const later = (write) =>
    coherence.flatMap((order) => (order.includes(write) ? order.slice(order.indexOf(write) + 1) : []));
  const putsBack = (write) =>
    events.some((read) => read.at === write.at && read.bits === write.bits && isLinked("amo", read, write));
  return events
    .filter(({ spins, kind }) => spins && kind !== "fence")
    .every((event) =>
      event.kind === "write" ? putsBack(event) : later(sourceOf.get(event)).every(({ spins }) => spins),
    );
}

/**
 * For a program from programs.ts: the number of executions that end in each state, the flags, and the cores that can
 * hang, with loops cut after `turns`. Nothing if there are more than `most` candidates.
 */
export function enumerate({ cores, places, filter }, model, turns, most, guesses = []) {
  const runs = allRuns(cores, turns, most, guesses)?.map((each) => each.filter(({ ending }) => ending !== "cut"));
  if (!runs || runs.reduce((count, each) => count * each.length, 1) > 4 * most) return undefined;
  const structures = product(runs).map((chosen) => {
    const events = eventsOf(chosen);
    const writesTo = ({ at }) => events.filter((event) => event.kind === "write" && event.at === at);
    const reads = events.filter((event) => event.kind === "read");
    const sources = reads.map((read) =>
      writesTo(read).filter((write) => write.bits === read.bits && !isLinked("amo", read, write)),
    );
    const cells = events.filter((event) => event.initial).map(writesTo);
    const size = [...sources.map(({ length }) => length), ...cells.map(({ length }) => factorial(length - 1))];
    return { chosen, events, reads, sources, cells, size: size.reduce((a, b) => a * b, 1) };
  });
  if (structures.reduce((sum, { size }) => sum + size, 0) > most) return undefined;

  const found = { states: new Map(), flags: new Set(), hangs: new Set() };
  for (const { chosen, events, reads, sources, cells } of structures.filter(({ size }) => size > 0)) {
    const kept = new Map();
    const spinning = chosen.flatMap(({ ending }, core) => (ending === "spin" ? [core] : []));
    const coherences = product(cells.map(([first, ...rest]) => orders(rest).map((order) => [first, ...order])));
    for (const [coherence, writes] of product([coherences, product(sources)])) {
      const sourceOf = new Map(reads.map((read, i) => [read, writes[i]]));
      const valueAt = (place) => finalValue(place, chosen, coherence);
      if (spinning.length > 0 ? !spinsForEver(events, sourceOf, coherence) : !filter(valueAt)) continue;
      const before = (a, b) => coherence.some((order) => order.includes(a) && order.indexOf(a) < order.indexOf(b));
      const choices = { rf: (a, b) => sourceOf.get(b) === a, co: before, fr: (a, b) => before(sourceOf.get(a), b) };
      const base = (name) =>
        name in choices
          ? relationOf(events.length, (a, b) => choices[name](events[a], events[b]))
          : fixedRelation(name, events);
      const terms = evaluator(events.length, base, kept);
      if (!model.axioms.every((axiom) => axiom.role !== "require" || passes(axiom, terms))) continue;
      for (const axiom of model.axioms) if (axiom.role === "flag" && passes(axiom, terms)) found.flags.add(axiom.name);
      for (const core of spinning) found.hangs.add(core);
      if (spinning.length > 0) continue;
      const state = places.map(valueAt).join();
      found.states.set(state, (found.states.get(state) ?? 0n) + 1n);
    }
  }
  const everyEdge = edgesOf(runs.flat());
  const splitsAlike = structures.every(({ events }) =>
    events.every(({ at, bytes }) => !everyEdge.some((edge) => edge > at && edge < at + bytes)),
  );
  return { ...found, splitsAlike };
}
