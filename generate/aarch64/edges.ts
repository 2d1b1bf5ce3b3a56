import { errorAt, type Source } from "../../litmus/diagnostic.js";
import { didYouMean } from "../../litmus/suggestion.js";
import { type Communication, type Cycle, type Direction, ENDS, flawOf, type Link } from "../cycles/cycle.js";
import {
  type Access,
  ATOMICS,
  BARRIERS,
  DEPENDENCIES,
  joins,
  LOADS,
  type Order,
  PROGRAM_ORDER,
  STORES,
} from "./vocabulary.js";

/** What an edge's name says of the access at one of its ends. */
interface End {
  readonly direction?: Direction;
  readonly annotation?: string;
}

interface Meaning {
  /** A read-modify-write edge, by its name, joins the halves of one access. An annotation alone has no link. */
  readonly link?: Link<Order> | string;
  readonly source: End;
  readonly target: End;
}

interface Edge extends Meaning {
  readonly word: string;
  readonly column: number;
}

type Fail = (edge: Pick<Edge, "column">, message: string) => never;

/** As in diy7, these make a pair of exclusives of a load or store. */
const EXCLUSIVES: Readonly<Record<string, string>> = { X: "PP", XA: "AP", XL: "PL", XAL: "AL" };
const ANNOTATIONS = new Set([...[...LOADS, ...STORES].map((kind) => kind.annotation), ...Object.keys(EXCLUSIVES)]);
const ALIASES: Readonly<Record<string, string>> = {
  Fence: "DMB.SY",
  Dp: "DpAddr",
  Ctrl: "DpCtrl",
  Ws: "Co",
  Rmw: "LxSx",
};
const UNSUPPORTED = /^(?:Hat|Store|Read|Write|[RW]|(?:Rf|Fr|Co|Ws)(?:Leave|Back)|D[MS]B\.[A-Z]+|ISB)$/;
const MOST_EDGES = 1000;

let stems: Map<string, Meaning> | undefined;

/** Every edge's name without its annotations. */
function knownStems(): ReadonlyMap<string, Meaning> {
  if (stems !== undefined) return stems;
  const known = new Map<string, Meaning>();
  const add = (stem: string, rest: string, link: Meaning["link"], source: string, target: string): void => {
    const end = (letter: string): End => (letter === "*" ? {} : { direction: letter as Direction });
    const meaning = { link, source: end(source), target: end(target) };
    for (const name of [stem, ...Object.keys(ALIASES).filter((alias) => ALIASES[alias] === stem)])
      known.set(name + rest, meaning);
  };
  for (const kind of Object.keys(ENDS) as Communication[]) {
    for (const where of "ei") add(communicationStem(kind), where, { kind, external: where === "e" }, ...ENDS[kind]);
  }
  for (const { update } of ATOMICS) if (update) add(update.edge, "", update.edge, "R", "W");
  for (const order of [PROGRAM_ORDER, ...BARRIERS, ...DEPENDENCIES]) {
    for (const where of "ds") {
      const link = { kind: "po", order, sameLocation: where === "s" } as const;
      for (const to of "RW*") {
        if (order.dependency) add(order.edge, where + to, link, "R", to);
        else for (const from of "RW*") add(order.edge, where + from + to, link, from, to);
      }
    }
  }
  stems = known;
  return known;
}

function communicationStem(kind: Communication): string {
  return kind[0].toUpperCase() + kind[1];
}

function meaningOf(word: string): Meaning | undefined {
  if (ANNOTATIONS.has(word)) return { source: { annotation: word }, target: { annotation: word } };
  for (const [stem, meaning] of knownStems()) {
    if (word === stem) return meaning;
    if (!word.startsWith(stem)) continue;
    const rest = word.slice(stem.length);
    const first = [...ANNOTATIONS].find((each) => rest.startsWith(each) && ANNOTATIONS.has(rest.slice(each.length)));
    if (first === undefined) continue;
    const source = { ...meaning.source, annotation: first };
    return { ...meaning, source, target: { ...meaning.target, annotation: rest.slice(first.length) } };
  }
  return undefined;
}

/** Reads a cycle in diy7's edge names, such as `PodWWPL RfeLQ PodRRQP Fre`. */
export function parseCycle(text: string): Cycle<Access, Order> {
  const source: Source = { name: "<cycle>", text: text.replace(/\s/g, " ") };
  const fail: Fail = ({ column }, message) => {
    throw errorAt(source, { line: 1, column }, message);
  };
  const edges = Array.from(text.matchAll(/[^\s,]+/g), ({ 0: word, index }, count): Edge => {
    const column = index + 1;
    if (count === MOST_EDGES) fail({ column }, `a cycle may have ${MOST_EDGES} edges at most`);
    const meaning = meaningOf(word);
    if (meaning !== undefined) return { ...meaning, word, column };
    if (UNSUPPORTED.test(word))
      throw errorAt(source, { line: 1, column }, `diy7's ${word} is not supported`, "unsupported");
    return fail({ column }, `no edge is named ${word}${didYouMean(word, knownStems().keys())}`);
  });
  const links = edges.flatMap((edge, i) => (typeof edge.link === "object" ? [i] : []));
  const cycle = links.map((at, i) => {
    const previous = links.at(i - 1) as number;
    const around =
      previous < at ? edges.slice(previous, at + 1) : [...edges.slice(previous), ...edges.slice(0, at + 1)];
    return { access: accessWithin(around, fail), link: edges[at].link as Link<Order> };
  });
  for (const [i, { access, link }] of cycle.entries()) {
    if (link.kind !== "po" || joins(access, link.order, cycle[(i + 1) % cycle.length].access)) continue;
    const edge = edges[links[i]];
    fail(edge, `${edge.word} must ${access.discards ? "start at an access that has a result" : "end at a write"}`);
  }
  const flaw = flawOf(cycle);
  return flaw === undefined ? cycle : fail({ column: 1 }, `no test has this cycle: ${flaw}`);
}

/** The one access that lies between the first of the edges and the last. */
function accessWithin(edges: readonly Edge[], fail: Fail): Access {
  const [atomic, second] = edges.filter((edge) => typeof edge.link === "string");
  if (second !== undefined) fail(second, `put an edge such as Rfi or PodWR between ${atomic.word} and ${second.word}`);
  if (atomic === undefined) {
    const { direction, annotation } = agreedEnd(edges, true, fail);
    const last = edges[edges.length - 1];
    if (direction === undefined) fail(last, `nothing says whether ${last.word} starts at a read or at a write`);
    if (Object.hasOwn(EXCLUSIVES, annotation)) return updateOf("LxSx", EXCLUSIVES[annotation]) as Access;
    const kind = (direction === "R" ? LOADS : STORES).find((each) => each.annotation === annotation);
    return (
      kind ??
      fail(last, `${last.word} starts at a ${direction === "R" ? "read" : "write"}, which cannot be ${annotation}`)
    );
  }
  // An edge may meet an atomic at either half, so directions need not agree.
  const at = edges.indexOf(atomic);
  const sides = [edges.slice(0, at + 1), edges.slice(at)].map((side) => agreedEnd(side, false, fail).annotation);
  return (
    updateOf(atomic.link as string, sides.join("")) ?? fail(atomic, `${atomic.link} cannot be ${sides.join(" then ")}`)
  );
}

function updateOf(edge: string, annotation: string): Access | undefined {
  return ATOMICS.find((kind) => kind.update?.edge === edge && kind.annotation === annotation);
}

/** An end that one edge leaves plain takes the annotation that its neighbour gives it. */
function agreedEnd(edges: readonly Edge[], byDirection: boolean, fail: Fail): End & { readonly annotation: string } {
  let { direction, annotation } = edges[0].target;
  for (const [i, edge] of edges.slice(1).entries()) {
    const { source } = edge;
    const clash = (earlier: string, own: string): never =>
      fail(edge, `${edges[i].word} ends at ${earlier}, but ${edge.word} starts at ${own}`);
    if (byDirection && direction && source.direction && direction !== source.direction)
      clash(direction, source.direction);
    if (annotation && source.annotation && annotation !== source.annotation) clash(annotation, source.annotation);
    direction ??= source.direction;
    annotation ??= source.annotation;
  }
  return { direction, annotation: annotation ?? "P" };
}

/** In diy7's edge names. `parseCycle` reads it back as the same cycle. */
export function printCycle(cycle: Cycle<Access, Order>): string {
  const words = cycle.flatMap(({ access, link }, i) => {
    const next = cycle[(i + 1) % cycle.length].access;
    const from = access.update ? access.annotation[1] : access.annotation;
    const to = next.update ? next.annotation[0] : next.annotation;
    const edge = linkStem(access, link, next) + annotated(from + to);
    return access.update ? [access.update.edge + annotated(access.annotation), edge] : [edge];
  });
  return words.join(" ");
}

function annotated(ends: string): string {
  return ends === "PP" ? "" : ends;
}

function linkStem(from: Access, link: Link<Order>, to: Access): string {
  if (link.kind !== "po") return communicationStem(link.kind) + (link.external ? "e" : "i");
  const source = from.role === "load" ? "R" : "W";
  const target = to.role === "store" ? "W" : "R";
  return link.order.edge + (link.sameLocation ? "s" : "d") + (link.order.dependency ? "" : source) + target;
}
