import { castDraft, produce } from "immer";
import { accessesIn, type CAccess } from "../litmus/c/walk.js";
import type { CTest } from "../litmus/test.js";

/** To herd7, `*x` is a plain access even where x points to an atomic type. To C it is seq_cst. */
function isPlainByHerd7({ order, pointer: { type } }: CAccess): boolean {
  return order === "plain" && type.kind === "pointer" && type.target.atomic === true;
}

/** The test as C itself would read it, or nothing if that is no different. */
export function withAtomicStars(test: CTest): CTest | undefined {
  const accessesOf = ({ cores }: CTest): CAccess[] =>
    accessesIn(cores.flatMap(({ body }) => body)).filter(isPlainByHerd7);
  if (accessesOf(test).length === 0) return undefined;
  return produce(test, (draft) => {
    for (const access of accessesOf(draft)) castDraft(access).order = "seq_cst";
  });
}
