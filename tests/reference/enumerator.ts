// Lists every choice of traces, rf and co, and only then asks the model. It shares the cores' traces with the product,
// and nothing of the search or of the model's evaluation.
import { Clock } from "../../executor/clock.js";
import { resultOf } from "../../executor/conclusion.js";
import { compute } from "../../executor/operator.js";
import { REDUCTIONS } from "../../executor/options.js";
import { prepare, tracesOf } from "../../executor/subject.js";
import { CORE_RELATIONS } from "../../model/vocabulary.js";
import { evaluator, passes, relationOf } from "./relations.js";

const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
const orders = (list) =>
  list.length === 0
    ? [[]]
    : list.flatMap((first) => orders(list.filter((item) => item !== first)).map((rest) => [first, ...rest]));
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const CYCLIC = Symbol("a value depends on itself");

function eventsOf(traces) {
  const all = traces.flatMap((trace, core) => trace.accesses.map((access, index) => ({ ...access, core, index })));
  const cuts = [...new Set(all.flatMap(({ address, size }) => [address, address + size]))].sort((a, b) => a - b);
  const parts = all.flatMap((access) =>
    access.kind === "fence"
      ? [access]
      : cuts.flatMap((at, i) =>
          at >= access.address && at < access.address + access.size ? [{ ...access, at, bytes: cuts[i + 1] - at }] : [],
        ),
  );
  const cells = new Map(parts.filter((part) => part.bytes).map(({ at, bytes }) => [at, bytes]));
  return [...[...cells].map(([at, bytes]) => ({ kind: "write", tags: [], at, bytes, initial: true })), ...parts];
}

function fixedRelation(name, traces, events) {
  const related = (holds) => relationOf(events.length, (a, b) => holds(events[a], events[b]));
  const members = (holds) => related((a, b) => a === b && holds(a));
  const internal = (a, b) => a === b || (!a.initial && a.core === b.core);
  const linked = (a, b) =>
    (traces[a.core].links.get(name) ?? []).some(
      (from, i, pairs) => i % 2 === 0 && from === a.index && pairs[i + 1] === b.index,
    );
  if (CORE_RELATIONS.includes(name)) return related((a, b) => !a.initial && a.core === b.core && linked(a, b));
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
  return definitions[name]?.() ?? members((event) => event.tags.includes(name));
}

function valuation(layout, events, sourceOf) {
  const stored = (write, path) => {
    if (write.initial) return layout.initialBytes(write.at, write.bytes);
    if (path.includes(write)) throw CYCLIC;
    const whole = evaluate(write.core, write.value, [...path, write]);
    return BigInt.asUintN(write.bytes * 8, whole >> BigInt((write.at - write.address) * 8));
  };
  const evaluate = (core, expression, path = []) => {
    if (expression.kind === "constant") return expression.value;
    if (expression.kind === "operation") {
      const { operator, width, left, right } = expression;
      return compute(operator, width, evaluate(core, left, path), evaluate(core, right, path));
    }
    const parts = events.filter((event) => event.core === core && event.index === expression.access);
    return parts.reduce(
      (sum, part) => sum | (stored(sourceOf.get(part), path) << BigInt((part.at - part.address) * 8)),
      0n,
    );
  };
  return { stored: (write) => stored(write, []), evaluate };
}

function holds(proposition, layout, bitsOf) {
  const sub = (operand) => holds(operand, layout, bitsOf);
  const { kind, place } = proposition;
  if (kind === "equals")
    return BigInt.asUintN(layout.widthOf(place), bitsOf(place)) === layout.encode(place, proposition.value);
  if (kind === "not") return !sub(proposition.operand);
  return kind === "and" ? proposition.operands.every(sub) : proposition.operands.some(sub);
}

function judge(subject, traces, events, fixed, sourceOf, coherence) {
  const { layout, model, test } = subject;
  const { stored, evaluate } = valuation(layout, events, sourceOf);
  for (const write of events.filter((event) => event.kind === "write")) stored(write);
  const taken = (trace, core) => trace.constraints.every((c) => (evaluate(core, c.expression) !== 0n) === c.holds);
  if (!traces.every(taken)) return undefined;
  const finalByte = (address) => {
    const last = coherence.map((order) => order.at(-1)).find(({ at, bytes }) => at <= address && address < at + bytes);
    return last ? (stored(last) >> BigInt((address - last.at) * 8)) & 0xffn : layout.initialBytes(address, 1);
  };
  const bitsOf = (place) => {
    if (place.kind === "register") return evaluate(place.core, traces[place.core].registers.get(place.name));
    const bytes = Array.from({ length: layout.widthOf(place) / 8 }, (_, i) => finalByte(layout.addressOf(place) + i));
    return bytes.reduceRight((high, byte) => (high << 8n) | byte);
  };
  if (test.filter && !holds(test.filter, layout, bitsOf)) return undefined;
  const before = (a, b) => coherence.some((order) => order.includes(a) && order.indexOf(a) < order.indexOf(b));
  const chosen = { rf: (a, b) => sourceOf.get(b) === a, co: before, fr: (a, b) => before(sourceOf.get(a), b) };
  const base = (name) =>
    name in chosen ? relationOf(events.length, (a, b) => chosen[name](events[a], events[b])) : fixed(name);
  const terms = evaluator(events.length, base);
  if (!model.axioms.every((axiom) => axiom.role !== "require" || passes(axiom, terms))) return undefined;
  const raised = model.axioms.flatMap((axiom, i) =>
    axiom.role !== "require" && passes(axiom, terms) === (axiom.role === "flag") ? [i] : [],
  );
  return { bits: subject.places.map(bitsOf), executions: 1n, raised };
}

/** The result that `run` should give, but for `incomplete`; or nothing if there are more than `most` candidates. */
export function enumerate(test, options, most) {
  const subject = prepare(test, { ...options, without: REDUCTIONS });
  const finished = tracesOf(subject, new Clock()).map((traces) =>
    traces.filter((trace) => trace.ending === "finished"),
  );
  if (finished.reduce((count, traces) => count * traces.length, 1) > most) return undefined;
  const skeletons = product(finished).map((traces) => {
    const events = eventsOf(traces);
    const writesTo = ({ at }) => events.filter((event) => event.kind === "write" && event.at === at);
    const reads = events.filter((event) => event.kind === "read");
    const cells = events.filter((event) => event.initial).map(writesTo);
    const size = [
      ...reads.map((read) => writesTo(read).length),
      ...cells.map((writes) => factorial(writes.length - 1)),
    ].reduce((a, b) => a * b, 1);
    return { traces, events, writesTo, reads, cells, size };
  });
  if (skeletons.reduce((sum, { size }) => sum + size, 0) > most) return undefined;

  const states = [];
  for (const { traces, events, writesTo, reads, cells } of skeletons) {
    const known = new Map();
    const fixed = (name) => known.get(name) ?? known.set(name, fixedRelation(name, traces, events)).get(name);
    for (const coherence of product(
      cells.map(([initial, ...rest]) => orders(rest).map((order) => [initial, ...order])),
    )) {
      for (const sources of product(reads.map(writesTo))) {
        try {
          const state = judge(
            subject,
            traces,
            events,
            fixed,
            new Map(reads.map((read, i) => [read, sources[i]])),
            coherence,
          );
          if (state) states.push(state);
        } catch (thrown) {
          if (thrown !== CYCLIC) throw thrown;
        }
      }
    }
  }
  return resultOf(subject, { states, settled: false, raised: states.flatMap((state) => state.raised), shortfalls: [] });
}
