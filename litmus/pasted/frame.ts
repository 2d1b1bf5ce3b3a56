import type { CodeCell } from "../columns.js";
import type { Instruction } from "../isa/instruction.js";
import { LINK, type Register, STACK_POINTER } from "../isa/register.js";
import { changedBy, isCall, loadedBy } from "../isa/results.js";
import { labelAt, type PastedCore, rewrite } from "./context.js";
import { withoutDistances } from "./labels.js";

/** Nothing for a label, or for a fault that will be reported when the code is read. */
export type Reader = (cell: CodeCell) => Instruction | undefined;

const STACK_ALIGNMENT = 16;
const DOUBLEWORD = 8;
/** For a frame whose size is in a register. */
const UNKNOWN_FRAME = 1024;
/** A pair of Q registers. */
const WIDEST_ACCESS = 32;

/**
 * Makes a RET to the caller of the pasted function end the core. Where the test has no addresses of code, that is all
 * that a RET can do, and it becomes a branch. Elsewhere X30 starts as the address of the end.
 */
export function withoutReturns(
  cells: readonly CodeCell[],
  core: PastedCore,
  read: Reader,
  hasCodeAddresses: boolean,
): readonly CodeCell[] {
  const returns = (cell: CodeCell): boolean => isReturn(read(cell));
  if (!cells.some(returns)) return cells;
  const forgesLink = cells.some((cell) => {
    const instruction = read(cell);
    return instruction && changedBy(instruction).includes(LINK) && !loadedBy(instruction).includes(LINK);
  });
  const last = cells[cells.length - 1];
  if (!core.setting.returnsExit && (hasCodeAddresses || forgesLink || core.sets(LINK))) {
    const first = core.sets(LINK) ? undefined : outermostReturn(cells, read);
    if (first === undefined) return cells;
    const end = core.freshLabel("end");
    core.additions.push({ text: `${core.index}:${LINK}=label:"P${core.index}:${end}"`, position: first.position });
    return [...cells, labelAt(last, end)];
  }
  const body = withoutDistances(cells, core);
  const final = body.findLast(({ isLabel }) => !isLabel) as CodeCell;
  const kept = returns(final) ? body.filter((cell) => cell !== final) : body;
  if (!kept.some(returns)) return kept;
  const end = core.freshLabel("end");
  return [...kept.map((cell) => (returns(cell) ? rewrite(cell, `B ${end}`) : cell)), labelAt(last, end)];
}

function isReturn(instruction: Instruction | undefined): boolean {
  return instruction?.kind === "branch-register" && instruction.purpose === "return" && instruction.source === LINK;
}

/** A RET that the core can reach without being inside a call. */
function outermostReturn(cells: readonly CodeCell[], read: Reader): CodeCell | undefined {
  const labels = new Map(cells.flatMap(({ isLabel, text }, i) => (isLabel ? [[text, i] as const] : [])));
  const reached = new Set([0]);
  for (const index of reached) {
    if (index >= cells.length) continue;
    const instruction = read(cells[index]);
    if (isReturn(instruction)) return cells[index];
    const branch = instruction?.kind.startsWith("branch") && !isCall(instruction) ? instruction : undefined;
    const destination = branch && "destination" in branch ? branch.destination : undefined;
    const target = typeof destination === "string" ? labels.get(destination) : undefined;
    if (target !== undefined) reached.add(target);
    if (target === undefined || branch?.kind !== "branch") reached.add(index + 1);
  }
  return undefined;
}

/** Gives the core a stack of its own if it uses one, and the test does not set SP. */
export function addStack(cells: readonly CodeCell[], core: PastedCore, read: Reader): void {
  if (core.sets(STACK_POINTER)) return;
  const pointers = new Set<Register>([STACK_POINTER]);
  let user: CodeCell | undefined;
  let below = 0;
  let above = 0;
  for (const cell of cells) {
    const instruction = read(cell);
    if (instruction === undefined) continue;
    const copy = pointerCopy(instruction);
    if (copy !== undefined && pointers.has(copy.source)) {
      pointers.add(copy.target);
      below += Math.max(0, -copy.step);
      if (copy.target !== STACK_POINTER) above = Math.max(above, copy.step);
    } else if ("address" in instruction && pointers.has(instruction.address.base)) {
      const { offset, mode } = instruction.address;
      user ??= cell;
      if (typeof offset === "number" && offset < 0) below -= offset;
      else if (typeof offset === "number" && mode !== "post") above = Math.max(above, offset);
    } else if (instruction.kind === "store" && pointers.has(instruction.source)) {
      user ??= cell;
    } else if (user === undefined && changedBy(instruction).includes(STACK_POINTER)) {
      return;
    }
  }
  if (user === undefined) return;
  const name = core.freshName(`stack${core.index}`);
  const [top, size] = [below, below + above + WIDEST_ACCESS].map(
    (bytes) => (Math.ceil(bytes / STACK_ALIGNMENT) * STACK_ALIGNMENT) / DOUBLEWORD,
  );
  for (const text of [`uint64_t ${name}[${size}]`, `${core.index}:${STACK_POINTER}=${name}[${top}]`])
    core.additions.push({ text, position: user.position });
}

/** `step` is the most by which the copy may be lower, if that is not known. */
function pointerCopy(instruction: Instruction): { source: Register; target: Register; step: number } | undefined {
  if (instruction.kind === "move" && instruction.source.kind !== "immediate")
    return { source: instruction.source.register, target: instruction.target, step: 0 };
  if (instruction.kind !== "alu") return undefined;
  const { operation, left: source, right, target } = instruction;
  if (operation === "add") return { source, target, step: right.kind === "immediate" ? Number(right.value) : 0 };
  const isKnown = operation === "sub" && right.kind === "immediate";
  return { source, target, step: isKnown ? -Number(right.value) : -UNKNOWN_FRAME };
}
