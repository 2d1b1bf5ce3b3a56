import { expect } from "vitest";
import { TEXTS } from "../../model/texts.generated.js";
import { SliceRun } from "../../research/differences.js";
import { compareSteered, DEFAULT_STEERED, SteeredSpace, steeredSlices } from "../../research/steering/search.js";
import { model } from "./samples.js";

export const ARM = TEXTS.get("arm.cat") as string;
export const arm = model(ARM);

/** Each definition of the Arm model, as its name and its text. */
export const CLAUSES = Array.from(ARM.matchAll(/^let (\S+) =(?: .+|(?:\n {2}.+)+)$/gm), ([text, name]) => [name, text]);

export function edited(from: string, to: string) {
  expect(ARM).toContain(from);
  return model(ARM.replace(from, to));
}

export function emptied(name: string, text: string) {
  return edited(text, `let ${name} = ${arm.definitions.get(name)?.sort === "set" ? "emptyset" : "0"}`);
}

/** The first test that the steered search finds to tell `other` from arm. */
export function firstDifference(other, machine = {}) {
  const models = [arm, other] as const;
  const space = new SteeredSpace(models, machine, machine);
  for (const slice of steeredSlices(DEFAULT_STEERED)) {
    const { size, differences } = compareSteered(space, slice, new SliceRun(models, [], machine));
    if (differences.length > 0) return { size, ...differences[0] };
  }
  return undefined;
}
