import { errorAt, type Source } from "../../litmus/diagnostic.js";
import { didYouMean } from "../../litmus/suggestion.js";
import type { Communication } from "../../model/vocabulary.js";
import { type Cycle, type Direction, ENDS, flawOf, type Link } from "../cycles/cycle.js";
import { NATURAL_SIZE, resized, SIZES, withSize } from "./sizes.js";
import {
  type AArch64Access,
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
/** From each way to write an annotation, to the one that we print. */
const ANNOTATIONS: ReadonlyMap<string, string> = new Map(
  [...[...LOADS, ...STORES].map((kind) => kind.annotation), ...Object.keys(EXCLUSIVES)].flatMap((annotation) => {
    const sizes = annotation.startsWith("Pa") ? [] : [...SIZES.keys()];
    const spelt = (size: string): string => (annotation === "P" ? size : `${annotation}.${size}`);
    return [[annotation, annotation], ...sizes.map((size) => [spelt(size), withSize(annotation, size)] as const)];
  }),
);
/** The stem that each stands for; where it depends on the target, before a read or `*`, and before a write. */
const ALIASES: Readonly<Record<string, readonly [string, string?]>> = {
  Fence: ["DMB.SY"],
  Dp: ["DpAddr", "DpData"],
  Ctrl: ["DpCtrlIsb", "DpCtrl"],
  Ws: ["Co"],
  Rmw: ["LxSx"],
};
const NODES: Readonly<Record<string, Direction>> = { R: "R", Read: "R", W: "W", Write: "W" };
/** Names that diy7 has, with why we have not. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:Po|Rf|Fr|Co|Ws|Amo(?:\.Safe)?|Dp(?:Addr|Data|Ctrl(?:Isb)?)(?:Csel)?)$/,
    ": it stands for several edges, so name one",
  ],
  [/^(?:D[MS]B\.[A-Z]+|ISB)$/, " alone: give it the ends of its edge, as in DMB.SYdWR"],
  [/^(?:Hat|Store|(?:Rf|Fr|Co|Ws)(?:Leave|Back))/, ""],
  [
    /^(?:CacheSync|TLBI|DC\.|IC\.|Pte|Ne[\dPQL]|S[vm][\dVH]|I(?:ff|rf|fr)[ei]|Fif[ei]|(?:T|I|Ct|Cs|[PAQL]c|Pa[AL]|s0)$)/,
    "",
  ],
];
const MOST_EDGES = 1000;

let stems: Map<string, Meaning> | undefined;

/** Every edge's name without its annotations. */
function knownStems(): ReadonlyMap<string, Meaning> {
  if (stems !== undefined) return stems;
  const known = new Map<string, Meaning>();
  const add = (stem: string, rest: string, link: Meaning["link"], source: string, target: string): void => {
    const end = (letter: string): End => (letter === "*" ? {} : { direction: letter as Direction });
    const meaning = { link, source: end(source), target: end(target) };
    known.set(stem + rest, meaning);
    for (const [alias, [toRead, toWrite = toRead]] of Object.entries(ALIASES))
      if (stem === (target === "W" ? toWrite : toRead)) known.set(alias + rest, meaning);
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
  const alone = Object.hasOwn(NODES, word) ? { direction: NODES[word] } : { annotation: ANNOTATIONS.get(word) };
  if (alone.direction ?? alone.annotation) return { source: alone, target: alone };
  for (const [stem, meaning] of knownStems()) {
    if (word === stem) return meaning;
    if (!word.startsWith(stem)) continue;
    const rest = word.slice(stem.length);
    const first = [...ANNOTATIONS.keys()].find(
      (each) => rest.startsWith(each) && ANNOTATIONS.has(rest.slice(each.length)),
    );
    if (first === undefined) continue;
    const source = { ...meaning.source, annotation: ANNOTATIONS.get(first) };
    return { ...meaning, source, target: { ...meaning.target, annotation: ANNOTATIONS.get(rest.slice(first.length)) } };
  }
  return undefined;
}

/** Reads a cycle in diy7's edge names, such as `PodWWPL RfeLQ PodRRQP Fre`. */
export function parseCycle(text: string): Cycle<AArch64Access, Order> {
  const source: Source = { name: "<cycle>", text: text.replace(/\s/g, " ") };
  const fail: Fail = ({ column }, message) => {
    throw errorAt(source, { line: 1, column }, message);
  };
  const edges = Array.from(text.matchAll(/[^\s,]+/g), ({ 0: word, index }, count): Edge => {
    const column = index + 1;
    if (count === MOST_EDGES) fail({ column }, `a cycle may have ${MOST_EDGES} edges at most`);
    const meaning = meaningOf(word);
    if (meaning !== undefined) return { ...meaning, word, column };
    const advice = UNSUPPORTED.find(([names]) => names.test(word))?.[1];
    if (advice !== undefined)
      throw errorAt(source, { line: 1, column }, `diy7's ${word} is not supported${advice}`, "unsupported");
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
    const target = link.order.through === "comparison" ? "a CAS" : "a write";
    fail(edge, `${edge.word} must ${access.discards ? "start at an access that has a result" : `end at ${target}`}`);
  }
  const flaw = flawOf(cycle);
  return flaw === undefined ? cycle : fail({ column: 1 }, `no test has this cycle: ${flaw}`);
}

/** The one access that lies between the first of the edges and the last. */
function accessWithin(edges: readonly Edge[], fail: Fail): AArch64Access {
  const [atomic, second] = edges.filter((edge) => typeof edge.link === "string");
  if (second !== undefined) fail(second, `put an edge such as Rfi or PodWR between ${atomic.word} and ${second.word}`);
  if (atomic === undefined) {
    const { direction, annotation, size } = agreedEnd(edges, true, fail);
    const last = edges[edges.length - 1];
    if (direction === undefined) fail(last, `nothing says whether ${last.word} starts at a read or at a write`);
    if (Object.hasOwn(EXCLUSIVES, annotation))
      return resized(updateOf("LxSx", EXCLUSIVES[annotation]) as AArch64Access, size);
    const kind = (direction === "R" ? LOADS : STORES).find((each) => each.annotation === annotation);
    if (kind !== undefined) return resized(kind, size);
    fail(last, `${last.word} starts at a ${direction === "R" ? "read" : "write"}, which cannot be ${annotation}`);
  }
  // An edge may meet an atomic at either half, so directions need not agree.
  const at = edges.indexOf(atomic);
  const [read, write] = [edges.slice(0, at + 1), edges.slice(at)].map((side) => agreedEnd(side, false, fail));
  if (read.size !== write.size) fail(atomic, `${atomic.link} cannot be of size ${read.size} then ${write.size}`);
  const kind = updateOf(atomic.link as string, read.annotation + write.annotation);
  return resized(
    kind ?? fail(atomic, `${atomic.link} cannot be ${read.annotation} then ${write.annotation}`),
    read.size,
  );
}

function updateOf(edge: string, annotation: string): AArch64Access | undefined {
  return ATOMICS.find((kind) => kind.update?.edge === edge && kind.annotation === annotation);
}

/** An end that one edge leaves plain takes the annotation that its neighbour gives it. */
function agreedEnd(
  edges: readonly Edge[],
  byDirection: boolean,
  fail: Fail,
): End & { readonly annotation: string; readonly size: string } {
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
  const [ordering = "P", size = NATURAL_SIZE] = SIZES.has(annotation ?? "")
    ? ["P", annotation]
    : (annotation?.split(".") ?? []);
  return { direction, annotation: ordering, size };
}

/** In diy7's edge names. `parseCycle` reads it back as the same cycle. */
export function printCycle(cycle: Cycle<AArch64Access, Order>): string {
  const words = cycle.map(({ access, link }, i) => {
    const next = cycle[(i + 1) % cycle.length].access;
    const exit = endOf(access, 1);
    const edge = linkStem(access, link, next) + annotated(exit + endOf(next, 0));
    return access.update ? `${access.update.edge}${annotated(endOf(access, 0) + exit)} ${edge}` : edge;
  });
  return words.join(" ");
}

function endOf({ update, annotation, resized }: AArch64Access, half: 0 | 1): string {
  return withSize(update ? annotation[half] : annotation, resized?.size);
}

function annotated(ends: string): string {
  return ends === "PP" ? "" : ends;
}

function linkStem(from: AArch64Access, link: Link<Order>, to: AArch64Access): string {
  if (link.kind !== "po") return communicationStem(link.kind) + (link.external ? "e" : "i");
  const source = from.role === "load" ? "R" : "W";
  const target = to.role === "store" ? "W" : "R";
  return link.order.edge + (link.sameLocation ? "s" : "d") + (link.order.dependency ? "" : source) + target;
}
