import { type Command, Option } from "commander";
import type { FamilyChoice } from "../../../generate/aarch64/family.js";
import { commaSeparated, type EngineFlags, wholeNumber } from "../../options.js";

export interface FamilyFlags extends Omit<FamilyChoice, "shapes" | "arch" | "features"> {
  readonly shape?: readonly string[];
}

/** The time to find a family's shapes grows exponentially with its size. */
const LARGEST_SIZE = 12;
const BOUNDS = ["size", "threads", "perThread", "sameLocation"] as const;
const FAMILY_FLAGS = ["shape", ...BOUNDS, "loads", "stores", "atomics", "barriers", "dependencies", "sizes"] as const;

/** What `generate` and `compare --search` share. */
export function addFamilyOptions(command: Command): Command {
  const shape = new Option("--shape <names>", "named shapes, such as MP,SB,IRIW, or all");
  return command
    .addOption(shape.argParser(commaSeparated).conflicts([...BOUNDS]))
    .option(
      "--size <n>",
      "every cycle of up to this many accesses; an atomic counts as two",
      wholeNumber(2, LARGEST_SIZE),
    )
    .option("--threads <n>", "with --size: the most threads", wholeNumber(1))
    .option(
      "--per-thread <n>",
      "with --size: the most instructions that access memory in a thread (default: 2)",
      wholeNumber(1),
    )
    .option("--same-location", "with --size: let a thread access one location twice")
    .option("--loads <list>", "such as LDR,LDAPR,LDAPUR,LDAR,LDP,LDIAPP; or all", commaSeparated)
    .option("--stores <list>", "such as STR,STLR,STLUR,STP,STILP; or all", commaSeparated)
    .option("--atomics <list>", "such as SWP,CASAL,LDADDA,STADD,LXSX; or all or none", commaSeparated)
    .option("--barriers <list>", "such as DMB.SY,DMB.ISHLD,ISB; or all or none", commaSeparated)
    .option("--dependencies <list>", "such as addr,data,ctrl,ctrlisb; or all or none", commaSeparated)
    .option("--sizes <list>", "mixed sizes, each with its offset, such as w0,w4,q0,b1; or all", commaSeparated);
}

/** The first option of a family that was given, as the user spells it. */
export function familyOptionIn(flags: FamilyFlags): string | undefined {
  const given = FAMILY_FLAGS.find((flag) => flags[flag] !== undefined);
  return given && `--${given.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function choiceFrom(flags: FamilyFlags & EngineFlags): FamilyChoice {
  const { shape: shapes, size, threads, perThread, sameLocation, arch, feature: features } = flags;
  const { loads, stores, atomics, barriers, dependencies, sizes } = flags;
  return {
    shapes,
    size,
    threads,
    perThread,
    sameLocation,
    loads,
    stores,
    atomics,
    barriers,
    dependencies,
    sizes,
    arch,
    features,
  };
}
