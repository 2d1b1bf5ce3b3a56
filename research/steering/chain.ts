import { naturalOf, resized } from "../../generate/aarch64/sizes.js";
import { type AArch64Access, joins } from "../../generate/aarch64/vocabulary.js";
import {
  changesLocation,
  communicationBetween,
  type Direction,
  isExternal,
  rotated,
  runsOf,
} from "../../generate/cycles/cycle.js";
import { type AArch64Cycle, type AArch64Link, type Alphabet, canBe } from "./alphabet.js";
import type { ClausePath } from "./paths.js";
import type { ProbeMove } from "./probes.js";
import type { Random } from "./random.js";
import { wellFormed } from "./well-formed.js";

/** An access of a chain, before its instruction is chosen. */
interface Place {
  readonly entry: Direction;
  exit: Direction;
  /** Absent while it may be any. */
  kinds?: readonly AArch64Access[];
  /** The word of a wide access at which the chain enters, if it leaves at the other. */
  leavesWord?: number;
  /** To the next place. */
  link?: AArch64Link;
  /** It only closes the cycle, and so is a plain load or store. */
  readonly closes?: boolean;
}

/** The ways back from the end of a chain to its start, in communication and full barriers, and how often each is tried. */
const RETURNS = Object.entries({ "c b c": 12, "c c": 2, c: 1, b: 12, "b c": 6, "c b": 6, "b c b": 3 });
const WORDS = ["w0", "w4"];

/** Accesses and the edges between them, grown a path at a time and then closed into a cycle. */
export class Chain {
  private readonly places: Place[] = [];

  constructor(
    private readonly alphabet: Alphabet,
    private readonly random: Random,
  ) {}

  /** False if the path cannot go on from here; the chain is then of no use. */
  follow({ stretches }: ClausePath): boolean {
    for (let at = 0; at < stretches.length; ) {
      const groups = stretches[at].map(({ end, moves }) => ({ end, moves: moves.filter((move) => this.admits(move)) }));
      const chosen = this.random.pick(groups.filter(({ moves }) => moves.length > 0));
      if (chosen === undefined) return false;
      this.make(this.random.pick(chosen.moves, ({ weight }) => weight) as ProbeMove);
      at = chosen.end;
    }
    return true;
  }

  /** Nothing if the draw gave no cycle that a test can have. */
  close(): AArch64Cycle | undefined {
    const { places, random, alphabet } = this;
    const route = random.pick(RETURNS, ([, weight]) => weight)?.[0].split(" ") ?? [];
    const hasOneLocation = !places.some(({ link }) => link && changesLocation(link));
    const hasOneCore = !places.some(({ link }) => link && isExternal(link));
    for (const [i, edge] of route.entries()) {
      const last = places[places.length - 1];
      const isFinal = i === route.length - 1;
      const direction = isFinal ? places[0].entry : random.chance(0.5) ? "R" : "W";
      const kind = communicationBetween(last.exit, direction);
      if (edge === "b") last.link = { kind: "po", order: alphabet.fullBarrier, sameLocation: hasOneLocation };
      else if (kind !== undefined) last.link = { kind, external: !hasOneCore || route.length > 1 };
      else return undefined;
      if (!isFinal) places.push({ entry: direction, exit: direction, closes: true });
    }
    const kinds = this.instructions();
    return kinds && wellFormed(this.sized(kinds).map((access, i) => ({ access, link: places[i].link as AArch64Link })));
  }

  private admits(move: ProbeMove): boolean {
    const last = this.places.at(-1);
    if (last === undefined) return true;
    if (last.exit !== move.from) return false;
    if ("link" in move) return true;
    return (move.leavesWord === undefined || last.leavesWord === undefined) && kindsAfter(last, move).length > 0;
  }

  private make(move: ProbeMove): void {
    if (this.places.length === 0) this.places.push({ entry: move.from, exit: move.from });
    const last = this.places[this.places.length - 1];
    if ("link" in move) {
      last.link = move.link;
      this.places.push({ entry: move.to, exit: move.to });
    } else {
      last.kinds = kindsAfter(last, move);
      last.exit = move.to;
      last.leavesWord ??= move.leavesWord;
    }
  }

  /** Most are as plain as their place allows, since an instruction that orders more may hide the difference. */
  private instructions(): AArch64Access[] | undefined {
    const { places, alphabet, random } = this;
    const kinds: AArch64Access[] = [];
    const plainness = random.pick([6, 40, 300]) as number;
    for (const [i, { entry, link, closes, kinds: given }] of places.entries()) {
      const before = places[i - 1]?.link;
      const options = (closes ? [alphabet.plain[entry]] : (given ?? alphabet.accesses)).filter(
        (kind) =>
          canBe(kind, entry) &&
          (before?.kind !== "po" || joins(kinds[i - 1], before.order, kind)) &&
          !(link?.kind === "po" && link.order.dependency && kind.discards),
      );
      const [plainest] = options;
      const kind = random.pick(options, (each) =>
        each === plainest || each.annotation === "P" ? plainness : each.update ? 0.15 : each.pair ? 0.3 : 1,
      );
      if (kind === undefined) return undefined;
      kinds.push(kind);
    }
    return kinds;
  }

  /** Puts each location's accesses on the words by which the chain enters and leaves a wide one. */
  private sized(kinds: readonly AArch64Access[]): AArch64Access[] {
    const { places, random } = this;
    const endsLocation = (i: number): boolean => changesLocation(places[i].link as AArch64Link);
    const indices = [...places.keys()];
    const cut = indices.findLast(endsLocation) ?? indices.findLast((i) => places[i].link?.kind === "po") ?? 0;
    const sized = [...kinds];
    for (const run of runsOf(rotated(indices, cut + 1), endsLocation)) {
      let word = run.map((i) => places[i].leavesWord).find((each) => each !== undefined);
      const mixes = random.chance(run.some((i) => kinds[i].pair) ? 0.5 : word === undefined ? 0.03 : 0.2);
      for (const i of run) {
        const { leavesWord } = places[i];
        const size = mixes && random.chance(0.5) ? random.pick([...WORDS, "q0"]) : WORDS[word ?? 0];
        sized[i] = resized(kinds[i], leavesWord === undefined ? (size as string) : "q0");
        if (leavesWord !== undefined) word = 1 - leavesWord;
      }
    }
    return sized;
  }
}

function kindsAfter({ kinds }: Place, { accesses }: { readonly accesses: readonly AArch64Access[] }): AArch64Access[] {
  return accesses.map(naturalOf).filter((kind) => kinds?.includes(kind) ?? true);
}
