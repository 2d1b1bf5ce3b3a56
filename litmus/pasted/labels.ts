import type { CodeCell } from "../columns.js";
import { numberIn } from "../isa/operands.js";
import { labelAt, type PastedCore, rewrite, splitDestination } from "./context.js";

const LOCAL_LABEL = /^\d+$/;
/** Labels that a compiler leaves for the debugger. */
const COMPILERS_MARK = /^\.L(?:F[BE]|VL|func_begin|func_end|tmp)\d+$/;

/** Names the assembler's local labels: `1b` is the nearest `1:` above, and `1f` the nearest below. */
export function withNamedLabels(cells: readonly CodeCell[], core: PastedCore): CodeCell[] {
  const names = new Map<number, string>();
  const numbered = new Map<number, number[]>();
  for (const [i, { isLabel, text, position }] of cells.entries()) {
    if (!isLabel || !/^\d/.test(text)) continue;
    if (!LOCAL_LABEL.test(text)) core.scanner.fail("a label is a name or a number", position);
    if (!numbered.has(Number(text))) numbered.set(Number(text), []);
    numbered.get(Number(text))?.push(i);
  }
  const resolved = cells.map((cell, i) => {
    const { head, destination = "" } = (cell.isLabel ? undefined : splitDestination(cell.text)) ?? {};
    if (LOCAL_LABEL.test(destination) && numbered.has(Number(destination))) {
      const advice = `write ${destination}b for the label above, or ${destination}f for the one below`;
      core.scanner.fail(`${destination} alone is a distance: ${advice}`, cell.position);
    }
    const [, number, direction] = /^(\d+)([bf])$/i.exec(destination) ?? [];
    if (number === undefined) return cell;
    const places = numbered.get(Number(number)) ?? [];
    const isBackward = direction.toLowerCase() === "b";
    const place =
      (isBackward ? places.findLast((each) => each < i) : places.find((each) => each > i)) ??
      core.scanner.fail(`P${core.index} has no label ${number}: ${isBackward ? "above" : "below"} this`, cell.position);
    if (!names.has(place)) names.set(place, core.freshLabel(number));
    return rewrite(cell, `${head}${names.get(place)}`);
  });
  const named = new Set(cells.map(({ text }) => splitDestination(text)?.destination));
  return resolved.flatMap((cell, i) => {
    const name = names.get(i);
    if (name !== undefined) return [labelAt(cell, name)];
    const isIdle = LOCAL_LABEL.test(cell.text) || (COMPILERS_MARK.test(cell.text) && !named.has(cell.text));
    return cell.isLabel && isIdle ? [] : [cell];
  });
}

/** Gives a label to each branch such as `B .+8`, so that instructions may come and go. */
export function withoutDistances(cells: readonly CodeCell[], core: PastedCore): CodeCell[] {
  const instructions = cells.filter(({ isLabel }) => !isLabel);
  const numbers = new Map(instructions.map((cell, i) => [cell, i]));
  const names = new Map<CodeCell | undefined, string>();
  const resolved = cells.map((cell) => {
    const { head, destination = "" } = (cell.isLabel ? undefined : splitDestination(cell.text)) ?? {};
    const bytes = destination === "." ? 0n : numberIn(destination.replace(/^\.(?=\s*[-+])/, ""));
    if (bytes === undefined) return cell;
    const target = (numbers.get(cell) as number) + Number(bytes) / 4;
    if (!Number.isInteger(target) || target < 0 || target > instructions.length)
      core.scanner.fail("this branch leaves the core's code", cell.position);
    if (!names.has(instructions[target])) names.set(instructions[target], core.freshLabel("to"));
    return rewrite(cell, `${head}${names.get(instructions[target])}`);
  });
  const labelFor = (target: CodeCell | undefined, place: CodeCell): CodeCell[] =>
    names.has(target) ? [labelAt(place, names.get(target) as string)] : [];
  return [
    ...resolved.flatMap((cell, i) => [...labelFor(cells[i], cell), cell]),
    ...labelFor(undefined, cells[cells.length - 1]),
  ];
}
