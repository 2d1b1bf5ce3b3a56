import { extentAt, type Image } from "../compiler/image.js";
import type { Steppable } from "../executor/aarch64/step.js";
import { type Resource, usageOf } from "../executor/aarch64/usage.js";
import { isCall } from "../litmus/isa/results.js";
import { floatingUsage } from "./floating.js";

interface LinkedCode extends Steppable {
  readonly image: Image;
  importAt(index: number): string | undefined;
}

const NEVER_RETURN = ["abort", "__assert_fail", "__assert_rtn", "__litmus_end"];
/** All that a primitive which returns can read. */
const ARGUMENTS: readonly Resource[] = ["X0", "X1", "X2", "X30"];

/**
 * For each instruction, what may be read from there on before it is overwritten. It takes nothing from the calling
 * convention, which compilers bend within a file: only that a return goes to an instruction after a call.
 */
export function liveResources(code: LinkedCode): Resource[][] {
  const { length } = code.image.code;
  const [afterAnyCall, anyEntry] = [length + 1, length + 2];
  const live = Array.from({ length: length + 3 }, () => new Set<Resource>());
  const overwritten: (readonly Resource[] | undefined)[] = [];
  const predecessors = live.map((): number[] => []);
  const flow = (from: number, to: number): void => void predecessors[to].push(from);
  for (const resource of ARGUMENTS) live[anyEntry].add(resource);
  for (const { address } of code.image.functions) flow(anyEntry, code.indexAt(address) ?? length);

  for (const [index, { action }] of code.image.code.entries()) {
    if (action.kind === "thread-pointer") flow(index, index + 1);
    if (action.kind === "thread-pointer" || action.kind === "trap" || action.kind === "unknown") continue;
    if (action.kind === "floating") {
      const { reads, writes } = floatingUsage(action);
      [live[index], overwritten[index]] = [new Set(reads), writes];
      flow(index, index + 1);
      continue;
    }
    const { reads, writes } = usageOf(action);
    const { distance } = code.at(index);
    const target = index + (distance ?? 0);
    const isImport = target < 0 || target >= length;
    live[index] = new Set(isImport ? [...reads, ...ARGUMENTS] : reads);
    overwritten[index] = writes;
    if (isImport && action.kind === "branch" && NEVER_RETURN.includes(code.importAt(target) ?? "")) continue;
    if (isCall(action) && !isImport) flow(afterAnyCall, index + 1);
    if (distance !== undefined) flow(index, !isImport ? target : isCall(action) ? index + 1 : afterAnyCall);
    if (action.kind !== "branch-register") {
      if (action.kind !== "branch") flow(index, index + 1);
      continue;
    }
    // What is called through a pointer may be a primitive, which returns at once.
    flow(index, afterAnyCall);
    if (action.purpose !== "return") flow(index, anyEntry);
    if (action.purpose === "jump") for (const each of neighboursOf(code, index)) flow(index, each);
  }

  const pending = live.flatMap((resources, index) => [...resources].map((resource) => ({ index, resource })));
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    const { resource } = item;
    for (const index of predecessors[item.index]) {
      if (live[index].has(resource) || overwritten[index]?.includes(resource)) continue;
      live[index].add(resource);
      pending.push({ index, resource });
    }
  }
  return live.map((resources) => [...resources]);
}

/** The instructions of the same function, or all of them if it is in none. */
function neighboursOf(code: LinkedCode, index: number): number[] {
  const { functions, code: all } = code.image;
  const owner = extentAt(functions, code.addressOf(index, 0));
  return [...all.keys()].filter((other) => !owner || extentAt([owner], code.addressOf(other, 0)));
}
