import { usageOf } from "../../executor/aarch64/usage.js";
import { errorAt } from "../../litmus/diagnostic.js";
import type { Machine } from "../../litmus/isa/features.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import type { Register } from "../../litmus/isa/register.js";
import { observedPlaces, placesOf } from "../../litmus/places.js";
import type { AArch64Test, CodeLine } from "../../litmus/test.js";
import type { Costs } from "./costs.js";
import { barriersLike, type Rewrite, spell, variantsOf } from "./forms.js";
import { type Grade, includes } from "./lattice.js";

interface Form extends Grade {
  readonly rewrite: Rewrite;
}

/** An instruction that could be written otherwise, or the gap beside one where a barrier could go. */
export interface Site {
  readonly core: number;
  /** Into the core's code, labels included. */
  readonly index: number;
  readonly place: "at" | "before" | "after";
  /** Ordered as a lattice's grades are. */
  readonly forms: readonly Form[];
}

/** The last form of each site is the test as it stands. A form's cost is how much order it keeps. */
export function sitesToWeaken(test: AArch64Test, machine: Machine): Site[] {
  return instructionsOf(test).flatMap(({ core, index, instruction }): Site[] => {
    const variants = variantsOf(instruction);
    if (variants === undefined) return [];
    const { own, all } = variants;
    const forms = all.flatMap((variant): Form[] => {
      const rewrite = variant === own ? unchanged(instruction) : spell(variant.instruction, machine);
      const { strength } = variant;
      const grade = { strength, cost: strength.toString(2).replaceAll("0", "").length };
      return rewrite !== undefined && includes({ ...own, cost: 0 }, grade) ? [{ ...grade, rewrite }] : [];
    });
    return forms.length > 1 ? [{ core, index, place: "at", forms }] : [];
  });
}

/** The first form of each site is the test as it stands. */
export function sitesToStrengthen(test: AArch64Test, machine: Machine, costs: Costs): Site[] {
  const spares = test.cores.map((_, core) => spareRegister(test, core));
  const sites = instructionsOf(test).flatMap(({ core, index, instruction }): Site[] => [
    { core, index, place: "before", forms: isJoin(test.cores[core], index) ? barriers("before", costs) : [] },
    { core, index, place: "at", forms: strongerForms(instruction, machine, costs, spares[core]) },
    { core, index, place: "after", forms: leadsOn(test.cores[core], index) ? barriers("after", costs) : [] },
  ]);
  return sites
    .map((site) => ({ ...site, forms: site.forms.filter((form) => form.cost < Infinity) }))
    .filter((site) => site.forms.length > 1);
}

function instructionsOf(test: AArch64Test): { core: number; index: number; instruction: Instruction }[] {
  return test.cores.flatMap((code, core) =>
    code.flatMap((line, index) => {
      if (line.kind === "label") return [];
      const { instruction, position } = line;
      if (instruction.kind === "branch-register" && instruction.purpose !== "return") {
        const message = "this branch goes to a computed address, which adding or removing an instruction could spoil";
        throw errorAt(test.source, position, message, "unsupported");
      }
      return [{ core, index, instruction }];
    }),
  );
}

function unchanged(instruction: Instruction): Rewrite {
  return { before: [], instruction, after: [] };
}

function strongerForms(instruction: Instruction, machine: Machine, costs: Costs, spare: Register | undefined): Form[] {
  const variants = variantsOf(instruction);
  if (variants === undefined) return [];
  const own = { strength: variants.own.strength, cost: 0, rewrite: unchanged(instruction) };
  const stronger = variants.all.flatMap(({ instruction: wanted, strength, price }): Form[] => {
    if (price === undefined || strength === own.strength || !includes({ strength, cost: 0 }, own)) return [];
    const rewrite = spell(wanted, machine, spare);
    if (rewrite === undefined) return [];
    const computesAddress = rewrite.before.length + rewrite.after.length > 0;
    return [{ strength, cost: costs[price] + (computesAddress ? costs.address : 0), rewrite }];
  });
  return [own, ...stronger];
}

function barriers(place: "before" | "after", costs: Costs): Form[] {
  const [loads, stores, full] = barriersLike({ kind: "barrier", type: "dmb", domain: "inner", accesses: "all" });
  return [[], [loads], [stores], [loads, stores], [full]].map((parts) => ({
    strength: parts.reduce((bits, part) => bits | part.strength, 0),
    cost: parts.reduce((sum, part) => sum + costs[part.price], 0),
    rewrite: { before: [], after: [], [place]: parts.map((part) => part.instruction) },
  }));
}

function kindOf(line: CodeLine | undefined): string | undefined {
  return line?.kind === "instruction" ? line.instruction.kind : line?.kind;
}

function isAccess(line: CodeLine): boolean {
  return line.kind === "instruction" && "address" in line.instruction;
}

function isBranch(line: CodeLine): boolean {
  return kindOf(line)?.startsWith("branch") === true;
}

/** Whether another access may follow this one. A barrier inside a pair of exclusives could make it fail for ever. */
function leadsOn(code: readonly CodeLine[], index: number): boolean {
  if (!isAccess(code[index])) return false;
  const rest = code.slice(index + 1);
  const next = rest.find(isAccess);
  return next === undefined ? rest.some(isBranch) : kindOf(next) !== "store-exclusive";
}

/** Whether a barrier before this access could differ from one after the last, as at the exit of a loop. */
function isJoin(code: readonly CodeLine[], index: number): boolean {
  const previous = code.slice(0, index).findLastIndex(isAccess);
  if (!isAccess(code[index]) || kindOf(code[index]) === "store-exclusive" || previous < 0) return false;
  return code.slice(previous, index).some((line) => line.kind === "label" || isBranch(line));
}

/** The procedure call standard's scratch registers come first. */
const SPARE_REGISTERS = Array.from({ length: 29 }, (_, i) => `X${(i + 9) % 29}`);

function spareRegister(test: AArch64Test, core: number): Register | undefined {
  const places = [
    ...test.initial.map((entry) => entry.place),
    ...observedPlaces(test),
    ...(test.filter === undefined ? [] : placesOf(test.filter)),
  ];
  const taken = new Set(
    places.flatMap((place) => (place.kind === "register" && place.core === core ? place.name : [])),
  );
  for (const line of test.cores[core]) {
    if (line.kind === "label") continue;
    const { reads, writes } = usageOf(line.instruction);
    for (const register of [...reads, ...writes]) taken.add(register);
  }
  return SPARE_REGISTERS.find((register) => !taken.has(register));
}
