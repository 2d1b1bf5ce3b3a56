import type { CodeCell } from "../columns.js";
import { helperCode } from "../outline-atomics.js";
import { labelAt, type PastedCore, rewrite } from "./context.js";
import { withoutDistances } from "./labels.js";

/** A call, or a jump that stands for a call and a return. Mach-O has one more underscore. */
const CALL = /^(BL?)\s+_?(__aarch64_\w+)$/i;
const HELPERS_LABEL = /\.L\w+/g;

const CAVEAT = "outline atomics run as on a machine with FEAT_LSE; --feature nolse takes their other path";

/** Replaces each call of an outline-atomics helper by what the helper does. */
export function withHelpersInlined(
  cells: readonly CodeCell[],
  core: PastedCore,
  labels: ReadonlySet<string>,
): readonly CodeCell[] {
  const { helperPath } = core.setting;
  const codeFor = ({ isLabel, text }: CodeCell): string[] | undefined => {
    const [, branch, name] = (isLabel ? null : CALL.exec(text)) ?? [];
    const code = name === undefined || labels.has(name) ? undefined : helperCode(name, helperPath);
    return code && branch.length === 1 ? [...code, "RET"] : code;
  };
  const first = cells.find(codeFor);
  if (first === undefined) return cells;
  if (helperPath === "lse" && !core.scanner.warnings.some(({ message }) => message === CAVEAT))
    core.scanner.warn(CAVEAT, first.position);
  return withoutDistances(cells, core).flatMap((cell) => {
    const renamed = new Map<string, string>();
    const rename = (label: string): string => {
      if (!renamed.has(label)) renamed.set(label, core.freshLabel(label.slice(2)));
      return renamed.get(label) as string;
    };
    const code = codeFor(cell)?.map((line) => line.replace(HELPERS_LABEL, rename));
    return code?.map((line) => (line.endsWith(":") ? labelAt(cell, line.slice(0, -1)) : rewrite(cell, line))) ?? [cell];
  });
}
