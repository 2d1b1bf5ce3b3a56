import type { Statement } from "../../executor/aarch64/code.js";
import { liveResources } from "../../executor/aarch64/liveness.js";
import { usageOf } from "../../executor/aarch64/usage.js";
import type { Instruction } from "../../litmus/isa/instruction.js";
import { isSymbolic, type Register } from "../../litmus/isa/register.js";
import { refuse } from "../lowering/assembler.js";
import { statementsOf } from "./flow.js";

interface Allocation {
  readonly lines: readonly string[];
  /** The register that stands for one that may be symbolic. */
  readonly registerFor: (register: Register) => Register;
}

const GENERAL = Array.from({ length: 31 }, (_, number) => `X${number}`);
/** They only compute, so they can go when nothing uses their target. */
const COPIES: readonly Instruction["kind"][] = ["move", "bitfield", "vector-extract"];

/** Puts real registers in place of symbolic ones. No input shares one with an output, for each has its own type. */
export function allocate(
  code: readonly string[],
  inputs: readonly Register[],
  outputs: readonly Register[],
): Allocation {
  const { lines, statements, live } = withoutDeadCopies(code, outputs);
  if (outputs.some((output) => live[0].includes(output)))
    refuse("the compiled code does not say where a local ends up");
  const copies = statements.map(({ instruction }) => wholeCopy(instruction));
  const groups = statements.map(({ instruction }, i) => [
    ...live[i],
    ...(copies[i] ? [] : usageOf(instruction).writes),
  ]);
  groups.push([...inputs, ...live[0]], [...inputs, ...outputs]);

  const chosen = new Map<Register, Register>();
  const registerFor = (register: Register): Register => chosen.get(register) ?? register;
  for (const symbolic of new Set([...outputs, ...groups.flat()].filter(isSymbolic))) {
    const taken = new Set(groups.flatMap((group) => (group.includes(symbolic) ? group.map(registerFor) : [])));
    const partners = copies.flatMap((copy) => (copy?.includes(symbolic) ? copy.map(registerFor) : []));
    const free = [...partners, ...GENERAL].find((register) => GENERAL.includes(register) && !taken.has(register));
    chosen.set(symbolic, free ?? refuse(`a thread needs more than ${GENERAL.length} registers`));
  }
  const isIdle = (copy?: readonly Register[]): boolean => new Set(copy?.map(registerFor)).size === 1;
  const needed = lines.filter((_, i) => !isIdle(copies[i]));
  return { lines: needed.map((line) => line.replace(/%\w+/g, registerFor)), registerFor };
}

/** The two registers of a 64-bit MOV, which may as well be one. */
function wholeCopy(instruction: Instruction): Register[] | undefined {
  if (instruction.kind !== "move" || instruction.width !== 64 || instruction.source.kind === "immediate")
    return undefined;
  return [instruction.target, instruction.source.register];
}

interface Liveness {
  readonly lines: readonly string[];
  readonly statements: readonly Statement[];
  /** Before each line, and at the end. */
  readonly live: readonly (readonly Register[])[];
}

function withoutDeadCopies(lines: readonly string[], outputs: readonly Register[]): Liveness {
  const statements = statementsOf(lines);
  const live = liveResources({ statements: [...statements, undefined] }, outputs);
  const needed = lines.filter((_, i) => {
    const { instruction } = statements[i];
    return !COPIES.includes(instruction.kind) || live[i + 1].includes(usageOf(instruction).writes[0]);
  });
  return needed.length === lines.length ? { lines, statements, live } : withoutDeadCopies(needed, outputs);
}
