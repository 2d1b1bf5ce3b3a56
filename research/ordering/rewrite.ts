import { castDraft, Immer } from "immer";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import type { AArch64Test, CodeLine } from "../../litmus/test.js";
import type { Rewrite } from "./forms.js";
import type { LatticePoint } from "./lattice.js";
import type { Site } from "./sites.js";

/** For each core, the lines that change, by their index in its code. */
export type Rewrites = readonly ReadonlyMap<number, Rewrite>[];

/** The caller's test must not be frozen behind their back. */
export const { produce } = new Immer({ autoFreeze: false });

/** `origin` is the point at which the test stands. */
export function rewritesAt(
  test: AArch64Test,
  sites: readonly Site[],
  origin: LatticePoint,
  point: LatticePoint,
): Rewrites {
  const cores = test.cores.map(() => new Map<number, Rewrite>());
  sites.forEach(({ core, index, place, forms }, site) => {
    if (point[site] === origin[site]) return;
    const { rewrite } = forms[point[site]];
    const earlier = cores[core].get(index) ?? { before: [], instruction: instructionAt(test, core, index), after: [] };
    cores[core].set(index, {
      before: [...earlier.before, ...rewrite.before],
      instruction: place === "at" ? rewrite.instruction : earlier.instruction,
      after: [...earlier.after, ...rewrite.after],
    });
  });
  for (const [core, rewrites] of cores.entries()) if (rewrites.size > 0) retarget(test.cores[core], rewrites);
  return cores;
}

export function instructionAt(test: AArch64Test, core: number, index: number): Instruction {
  const line = test.cores[core][index];
  if (line.kind === "label") throw new Error("a site must be at an instruction");
  return line.instruction;
}

export function instructionsIn({ before, instruction, after }: Rewrite): Instruction[] {
  return instruction === undefined ? [...before, ...after] : [...before, instruction, ...after];
}

/** Keeps branches such as `B .+8` on their instruction when others come or go. */
function retarget(code: readonly CodeLine[], rewrites: Map<number, Rewrite>): void {
  const lines = code.flatMap((line, index) => (line.kind === "label" ? [] : [{ index, own: line.instruction }]));
  const starts = [0];
  for (const [i, { index }] of lines.entries()) {
    const rewrite = rewrites.get(index);
    starts.push(starts[i] + (rewrite === undefined ? 1 : instructionsIn(rewrite).length));
  }
  for (const [i, { index, own }] of lines.entries()) {
    if (!("destination" in own) || typeof own.destination !== "number") continue;
    const target = starts[i + own.destination / INSTRUCTION_BYTES];
    const destination = target === undefined ? own.destination : (target - starts[i]) * INSTRUCTION_BYTES;
    if (destination === own.destination) continue;
    rewrites.set(index, { before: [], instruction: { ...own, destination }, after: [] });
  }
}

export function rewritten(test: AArch64Test, rewrites: Rewrites): AArch64Test {
  return produce(test, (draft) => {
    rewrites.forEach((changes, core) => {
      if (changes.size === 0) return;
      const code = test.cores[core].flatMap((line, index): CodeLine[] => {
        const rewrite = changes.get(index);
        if (rewrite === undefined) return [line];
        const { position } = line;
        return instructionsIn(rewrite).map((instruction) => ({ kind: "instruction", instruction, position }));
      });
      draft.cores[core] = castDraft(code);
    });
  });
}
