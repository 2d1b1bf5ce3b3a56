import type { CExpression, CStatement, CThread } from "../../litmus/c/syntax.js";
import { bitsOf } from "../../litmus/c/types.js";
import { accessesIn, expressionsIn, isAccess, operandsOf, substatements } from "../../litmus/c/walk.js";
import type { Layout } from "../layout.js";
import type { Footprint, Outlook } from "../program.js";
import type { CSite } from "./recorder.js";

const HAZARDS = ["/", "%", "<<", ">>"];

/** The thread's statements and expressions, in an order that is the same for threads that read alike. */
export function sitesOf({ body }: CThread): CSite[] {
  return [...substatements(body), ...expressionsIn(body)];
}

export function touchesMemory(expression: CExpression): boolean {
  return isAccess(expression) || operandsOf(expression).some(touchesMemory);
}

/** From any site, the thread may yet run the whole of the outermost statement that holds it, and those after that. */
export function outlookOf({ body }: CThread, sites: readonly CSite[], layout: Layout): Outlook {
  const rangeOf = (pointer: CExpression): { address: number; size: number } | undefined => {
    if (pointer.kind !== "address" || pointer.type.kind !== "pointer") return undefined;
    return { address: layout.addressOf({ kind: "memory", name: pointer.name }), size: bitsOf(pointer.type.target) / 8 };
  };
  const writesOf = (statements: readonly CStatement[]): Footprint => {
    const ranges = accessesIn(statements)
      .flatMap((access) => {
        if (access.kind === "load") return [];
        const holder = access.kind === "compare-exchange" && access.expected.kind === "load" && !access.returns;
        return holder ? [access.pointer, ...operandsOf(access.expected)] : [access.pointer];
      })
      .map(rangeOf);
    return ranges.every((range) => range !== undefined) ? ranges : "anywhere";
  };
  const outermost = new Map<CSite, number>();
  for (const [i, statement] of body.entries()) {
    for (const site of [...substatements([statement]), ...expressionsIn([statement])]) {
      if (!outermost.has(site)) outermost.set(site, i);
    }
  }
  const footprints: Footprint[] = [];
  const isSafe = (pointer: CExpression): boolean => {
    const range = rangeOf(pointer);
    return range !== undefined && layout.locate(range.address, range.size) !== undefined;
  };
  const isHazard = (site: CSite): boolean => site.kind === "binary" && HAZARDS.includes(site.operator);
  return {
    writes: (site) => {
      const first = site === undefined ? 0 : (outermost.get(sites[site]) ?? 0);
      footprints[first] ??= writesOf(body.slice(first));
      return footprints[first];
    },
    readsAfter: () => "anywhere",
    mayFault: () => !accessesIn(body).every(({ pointer }) => isSafe(pointer)) || sites.some(isHazard),
    unsequenced: sites.some((site) => operandsOf(site).filter(touchesMemory).length > 1),
  };
}
