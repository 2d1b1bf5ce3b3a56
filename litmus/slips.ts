/** Mistakes that leave a test well formed, and would make its answer look like the answer to what was meant. */
import { rememberingLast } from "./cache.js";
import type { Position } from "./diagnostic.js";
import type { Instruction } from "./isa/instruction.js";
import { isVector, LINK, printRegister, type Register, STACK_POINTER, ZERO } from "./isa/register.js";
import { changedBy, loadedBy } from "./isa/results.js";
import { type Equation, forEachComparison, observedPlaces, placeKey, placesOf } from "./places.js";
import { TAG_STATUS, wholeRegister } from "./registers.js";
import type { Scanner } from "./scanner.js";
import type { AArch64Test, CodeLine, Place, Test } from "./test.js";

type RegisterPlace = Place & { readonly kind: "register" };

interface Slip {
  readonly place: RegisterPlace;
  readonly position: Position;
}

const FRAME_POINTER = "X29";
const MOST_SUGGESTED = 4;

export function warnOfSlips(test: Test, scanner: Scanner, endOfCode: number): void {
  if (asksNothing(test)) {
    const example = loadedPlaces(test)
      .slice(0, MOST_SUGGESTED)
      .map((place) => `${placeKey(place)}=0`);
    const advice = example.length === 0 ? "" : `, such as: exists (${example.join(" /\\ ")})`;
    const where = scanner.position(scanner.text.slice(0, endOfCode).trimEnd().length);
    scanner.warn(`the test has no condition, so it asks nothing; end it with one${advice}`, where);
  }
  if (test.language === "C") return;
  for (const { place, position } of unsetInCondition(test)) {
    if (!scanner.takesWarnings()) return;
    scanner.warn(`nothing sets ${placeKey(place)}, so it is always zero${suggestionFor(place, test)}`, position);
  }
}

/** The registers that the condition or the filter names, and that neither the initial state nor the code sets. */
const unsetInCondition = rememberingLast((test: AArch64Test): readonly Slip[] => {
  const unset: Slip[] = [];
  const seen = new Set<string>();
  const check = (place: Place, position: Position): void => {
    if (place.kind !== "register" || place.name === TAG_STATUS) return;
    const key = placeKey(place);
    if (!seen.has(key) && !isSet(test, place.core, wholeRegister(place.name))) unset.push({ place, position });
    seen.add(key);
  };
  const checkSides = (comparison: Equation): void => {
    check(comparison.kind === "same" ? comparison.left : comparison.place, comparison.position);
    if (comparison.kind === "same") check(comparison.right, comparison.position);
  };
  if (test.filter) forEachComparison(test.filter, checkSides);
  forEachComparison(test.condition.proposition, checkSides);
  return unset;
});

function isSet({ initial, cores }: AArch64Test, core: number, register: Register): boolean {
  if (register === ZERO || changes(cores[core], register)) return true;
  // Through a register, a core can run code in any column.
  const roams = cores[core].some((line) => line.kind === "instruction" && line.instruction.kind === "branch-register");
  return (
    (roams && changes(cores.flat(), register)) ||
    initial.some(
      ({ place, value }) =>
        place.kind === "register" &&
        place.core === core &&
        value !== undefined &&
        wholeRegister(place.name) === register,
    )
  );
}

function changes(code: readonly CodeLine[], register: Register): boolean {
  for (const line of code)
    if (line.kind === "instruction" && changedBy(line.instruction).includes(register)) return true;
  return false;
}

/** What is loaded and not asked about: on the same core, or else the same register on another. */
function suggestionFor(slip: RegisterPlace, test: AArch64Test): string {
  const asked = new Set([...observedPlaces(test), ...(test.filter ? placesOf(test.filter) : [])].map(placeKey));
  const spare = loadedPlaces(test).filter((place) => !asked.has(placeKey(place)));
  const meant = [spare.filter(({ core }) => core === slip.core), spare.filter(({ name }) => name === slip.name), spare]
    .find((places) => places.length > 0)
    ?.slice(0, MOST_SUGGESTED);
  return meant === undefined ? "" : `; did you mean ${meant.map(placeKey).join(" or ")}?`;
}

/** The registers that are loaded from anywhere but the stack. Of a C test, the local variables. */
export function loadedPlaces(test: Test): RegisterPlace[] {
  const names =
    test.language === "C"
      ? test.cores.map(({ locals }) => locals.map(({ name }) => name))
      : test.cores.map((code) =>
          code.flatMap((line) => (line.kind === "label" ? [] : namesLoadedBy(line.instruction))),
        );
  return names.flatMap((own, core) => [...new Set(own)].map((name) => ({ kind: "register" as const, core, name })));
}

function namesLoadedBy(instruction: Instruction): string[] {
  const loaded = loadedBy(instruction);
  if (!("address" in instruction) || [STACK_POINTER, FRAME_POINTER].includes(instruction.address.base)) return [];
  return loaded
    .filter((register) => register !== LINK)
    .map((register) => (isVector(register) ? printRegister(register, 128) : register));
}

function asksNothing({ condition, locations }: Test): boolean {
  return condition.implied === true && locations.length === 0;
}

/** Whether the final states show nothing, or lack a register that a slip stands for. */
export function observesTooLittle(test: Test): boolean {
  if (asksNothing(test)) return true;
  return test.language === "AArch64" && unsetInCondition(test).length > 0;
}

/** The test, with its loaded registers in its final states too. */
export function showingLoads<T extends Test>(test: T): T {
  return { ...test, locations: [...test.locations, ...loadedPlaces(test)] };
}
