import { actionOf, type Call, type CallAction } from "./call.js";
import type { Arguments } from "./writer.js";

/**
 * What a call does to the value that it meets. A row may take another path for each: it may skip its store when the
 * value `stays`, or its barrier when a comparison `fails`.
 */
export type Effect = "changes" | "stays" | "fails" | "reads";

export function effectsOf(call: Call): Effect[] {
  const action = actionOf(call);
  if (action === "load") return ["reads"];
  if (action === "compare") return ["changes", "stays", "fails"];
  return action === "store" || action === "nand" ? ["changes"] : ["changes", "stays"];
}

/** The byte, all through the call's width, so that a value that tears anywhere is a new one. */
export function filled({ operation: { width } }: Call, byte: number): bigint {
  return (((1n << BigInt(width)) - 1n) / 255n) * BigInt(byte);
}

/** An object's first value, and the one that another thread writes. */
export function valuesFor(call: Call): { readonly initial: bigint; readonly other: bigint } {
  return { initial: filled(call, 0x33), other: call.special === "zero" ? 0n : filled(call, 0x55) };
}

/** Gives the call that effect on `met`, which is one of `valuesFor`. A failure expects the other of the two. */
export function argumentsFor(call: Call, effect: Effect, met: bigint): Arguments & { readonly value: bigint } {
  const action = actionOf(call);
  const { initial, other } = valuesFor(call);
  if (effect === "stays") return { value: staysByIdentity(call) ? identityOf(call) : met, expected: met };
  const expected = effect === "fails" ? initial + other - met : met;
  return { value: call.special === "zero" ? 0n : filled(call, action === "max" ? 0x7e : 0x0f), expected };
}

/** Whether it is given the operand that changes no value, and not the very value that it meets. */
export function staysByIdentity(call: Call): boolean {
  return call.special === "identity" || ["add", "sub", "xor"].includes(actionOf(call));
}

function identityOf(call: Call): bigint {
  const ones = filled(call, 0xff);
  const least = call.operation.signed ? ones - (ones >> 1n) : 0n;
  const identities: Partial<Record<CallAction, bigint>> = { and: ones, max: least, min: ones - least };
  return identities[actionOf(call)] ?? 0n;
}
