// The faults that a core has met are part of its final state. They are kept as a number, like the rest of that state.

/** The name under which a core is asked for its faults, as if they were a register. */
export const FAULT_LOG = "faults";

/** An asynchronous fault does not say where it was met, so it has neither field. */
export interface TagFault {
  /** The address of the instruction. */
  readonly instruction?: number;
  /** The pointer that it used, with its tag. */
  readonly pointer?: bigint;
}

const POINTER_BITS = 64n;
const ENTRY_BITS = 96n;
const ASYNCHRONOUS = 1n;

/** A log holds each fault once and in order, so equal sets of faults are equal numbers. The empty log is 0. */
export function logOf(faults: readonly TagFault[]): bigint {
  const entries = faults.map(({ instruction, pointer = 0n }) =>
    instruction === undefined ? ASYNCHRONOUS : (BigInt(instruction) << POINTER_BITS) | pointer,
  );
  return [...new Set(entries)].sort((a, b) => (a < b ? -1 : 1)).reduce((log, entry) => (log << ENTRY_BITS) | entry, 0n);
}

export function faultsIn(log: bigint): TagFault[] {
  const faults: TagFault[] = [];
  for (let rest = log; rest !== 0n; rest >>= ENTRY_BITS) {
    const entry = BigInt.asUintN(Number(ENTRY_BITS), rest);
    const pointer = BigInt.asUintN(Number(POINTER_BITS), entry);
    faults.push(entry === ASYNCHRONOUS ? {} : { instruction: Number(entry >> POINTER_BITS), pointer });
  }
  return faults;
}
