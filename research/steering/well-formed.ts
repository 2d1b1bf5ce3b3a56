import { type AArch64Access, joins, PROGRAM_ORDER } from "../../generate/aarch64/vocabulary.js";
import { changesLocation, communicationBetween, flawOf, isExternal, overlap } from "../../generate/cycles/cycle.js";
import type { Communication } from "../../model/vocabulary.js";
import type { AArch64Cycle, AArch64Link, AArch64Step } from "./alphabet.js";

/** The cycle with each communication edge named as a family would name it, or nothing if no test has it. */
export function wellFormed(draft: AArch64Cycle): AArch64Cycle | undefined {
  const hasOneLocation = !draft.some(({ link }) => changesLocation(link));
  const cycle: AArch64Step[] = [];
  for (const [i, { access, link }] of draft.entries()) {
    const next = draft[(i + 1) % draft.length].access;
    if (link.kind === "po" && !joins(access, link.order, next)) return undefined;
    const kind = communication(access, next);
    const isBare = link.kind === "po" && link.order === PROGRAM_ORDER && link.sameLocation;
    if (link.kind === "po" && !(isBare && !hasOneLocation && kind && overlap(access, next))) {
      cycle.push({ access, link });
    } else if (kind !== undefined) {
      cycle.push({ access, link: { kind, external: isExternal(link) } satisfies AArch64Link });
    } else return undefined;
  }
  return cycle.length > 1 && flawOf(cycle) === undefined ? cycle : undefined;
}

function communication(from: AArch64Access, to: AArch64Access): Communication | undefined {
  if (from.role === "load") return to.role === "load" ? undefined : "fr";
  return communicationBetween("W", to.role === "store" ? "W" : "R");
}

/** An atomic counts as two, its read and its write. */
export function sizeOf(cycle: AArch64Cycle): number {
  return cycle.length + cycle.filter(({ access }) => access.role === "update").length;
}
