import type { SourceLine } from "../../compiler/object.js";
import type { Watcher } from "../../executor/options.js";
import { LitmusError } from "../../litmus/diagnostic.js";
import { strongerOrderOnlyForbids } from "../../model/check/strength.js";
import { ProgramCode } from "../code.js";
import { debugInformationOf } from "../debugging.js";
import { isShipped } from "../findings.js";
import type { Program } from "../program.js";
import { Lines } from "../story/lines.js";
import type { ProgramVerdict } from "../verdict.js";
import { inC, type Ordering, orderingsAt } from "./orderings.js";
import { type Advice, type AdviceOptions, type LineChange, type Patch, ProgramTrials } from "./trials.js";

export interface LineRefusal {
  readonly change: LineChange;
  /** Of the program with that change alone. With `unknown`, the change may be safe. */
  readonly verdict: Exclude<ProgramVerdict["verdict"], "safe">;
  readonly message?: string;
}

export interface ProgramWeakening extends Advice {
  /** With all of these made, a complete search found the program safe. */
  readonly changes: readonly LineChange[];
  /** Whether the model's shape shows that it is then safe with only some of them too. */
  readonly holdsInPart: boolean;
  /** Each is safe alone, and was not shown safe on top of `changes`. */
  readonly alternatives: readonly LineChange[];
  /** The mildest changes that are not safe even alone. */
  readonly refused: readonly LineRefusal[];
}

/** The instructions of one kind that one line of source was compiled to. An edit of the line changes them all. */
interface Site extends SourceLine {
  readonly own: Ordering;
  /** The weakest first. */
  readonly weaker: readonly Ordering[];
  readonly copies: Map<number, readonly Ordering[]>;
}

type Choices = ReadonlyMap<Site, Ordering>;

/** How much order a safe program can lose, and stay safe. */
export function weakenProgram(program: Program, options: AdviceOptions, watcher?: Watcher): ProgramWeakening {
  const trials = new ProgramTrials(program, options, watcher);
  const reached = new Set<number>();
  const { verdict, model } = trials.check(new Map(), (_, index) => void reached.add(index));
  const refused: LineRefusal[] = [];
  const alone = new Map<Site, Ordering>();
  for (const site of verdict === "safe" ? sitesIn(trials, reached) : []) {
    const failed = new Map<Ordering, Harm>();
    for (const ordering of site.weaker) {
      const harm = harmOf(trials, new Map([[site, ordering]]));
      if (!harm) {
        alone.set(site, ordering);
        break;
      }
      failed.set(ordering, harm);
    }
    for (const [ordering, harm] of failed)
      if (![...failed.keys()].some((other) => isWeaker(ordering, other)))
        refused.push({ change: changeOf(site, ordering), ...harm });
  }
  const together = harmOf(trials, alone) ? oneByOne(trials, alone) : alone;
  const { files, compiler } = program;
  return {
    ...{ files, compiler, model, verdict },
    changes: Array.from(together, (choice) => changeOf(...choice)),
    holdsInPart: strongerOrderOnlyForbids(trials.model),
    alternatives: [...alone].flatMap(([site, own]) => (together.get(site) === own ? [] : changeOf(site, own))),
    refused,
    ...trials.shortfalls,
    assumesArmLike: !isShipped(trials.model),
  };
}

/** Makes each change, or a milder one, if it is safe on top of those before. */
function oneByOne(trials: ProgramTrials, wanted: Choices): Choices {
  let made: Choices = new Map();
  for (const [site, weakest] of wanted) {
    const candidates = site.weaker.slice(site.weaker.indexOf(weakest)).map((each) => new Map([...made, [site, each]]));
    made = candidates.find((choices) => !harmOf(trials, choices)) ?? made;
  }
  return made;
}

type Harm = Omit<LineRefusal, "change">;

/** Nothing, only if a complete search finds the program safe. */
function harmOf(trials: ProgramTrials, choices: Choices): Harm | undefined {
  try {
    const { verdict, counterexample } = trials.check(patchOf(choices));
    return verdict === "safe" ? undefined : { verdict, message: counterexample?.message };
  } catch (error) {
    // With less order, it gets to code that it never got to before, and that cannot be run.
    if (!(error instanceof LitmusError) || error.diagnostic.kind !== "unsupported") throw error;
    return { verdict: "unknown", message: error.diagnostic.message };
  }
}

function patchOf(choices: Choices): Patch {
  const edits = [...choices].flatMap(([{ copies }, { strength }]) =>
    Array.from(copies, ([index, all]) => [index, { at: all.find((each) => each.strength === strength) }] as const),
  );
  return new Map(edits);
}

function isWeaker(one: Ordering, other: Ordering): boolean {
  return one !== other && (one.strength & ~other.strength) === 0;
}

/** A line that is never run is left out: that it could be weaker would say nothing about it. */
function sitesIn({ program, machine }: ProgramTrials, reached: ReadonlySet<number>): Site[] {
  const { image } = program;
  const code = new ProgramCode(image);
  const lines = new Lines(program, debugInformationOf(program));
  const sites = new Map<string, Site>();
  for (const [index, loaded] of image.code.entries()) {
    const { own, all = [] } = (code.isUsers(loaded) && orderingsAt(image, index, machine)) || {};
    if (!own || own.strength === 0 || !lines.isOwn(index)) continue;
    const { file, line } = lines.placeOf([index]);
    const key = `${file}:${line} ${own.name}`;
    const weaker = all.filter((each) => isWeaker(each, own));
    const site = sites.get(key) ?? { file, line, own, weaker, copies: new Map() };
    sites.set(key, site);
    site.copies.set(index, all);
  }
  return [...sites.values()]
    .filter(({ copies }) => [...copies.keys()].some((index) => reached.has(index)))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}

function changeOf({ file, line, own, copies }: Site, { name, meaning }: Ordering): LineChange {
  const place = { file, line, instruction: own.name, count: copies.size };
  if (name === "") return { ...place, kind: "remove" };
  // C's release fence is stronger than DMB ISHST, and one memory order settles both of two exclusives.
  const hasTwin = meaning.kind === "barrier" ? meaning.accesses !== "stores" : !meaning.kind.endsWith("exclusive");
  return { ...place, kind: "replace", code: name, inC: hasTwin ? inC(meaning) : undefined };
}
