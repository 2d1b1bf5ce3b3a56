/**
 * A whole register, whatever part of it the instruction uses: `X0` to `X30`, `XZR`, `SP`, `V0` to `V31`, or a
 * symbolic general register such as `%x0`, which is numbered before it gets into a `Test`. W0 is `X0`, and Q0, D0 and
 * V0.4S are all `V0`.
 */
export type Register = string;

export const ZERO: Register = "XZR";
export const STACK_POINTER: Register = "SP";
export const LINK: Register = "X30";

export function isVector(register: Register): boolean {
  return register[0] === "V";
}

export function isSymbolic(register: Register): boolean {
  return register[0] === "%";
}

/** A register as an operand names it: which one, and how many of its bits. */
export interface RegisterView {
  readonly register: Register;
  readonly width: number;
}

const SCALAR_LETTERS = "BHSDQ";

/** B, H, S, D or Q, for a size in bytes. */
export function sizeLetter(size: number): string {
  return SCALAR_LETTERS[Math.log2(size)];
}

const VIEWS = new Map<string, RegisterView>([
  ["XZR", { register: ZERO, width: 64 }],
  ["WZR", { register: ZERO, width: 32 }],
  ["SP", { register: STACK_POINTER, width: 64 }],
  ["WSP", { register: STACK_POINTER, width: 32 }],
  ["LR", { register: LINK, width: 64 }],
  ["FP", { register: "X29", width: 64 }],
]);
for (let number = 0; number < 32; number++) {
  if (number < 31) VIEWS.set(`X${number}`, { register: `X${number}`, width: 64 });
  if (number < 31) VIEWS.set(`W${number}`, { register: `X${number}`, width: 32 });
  for (let i = 0; i < SCALAR_LETTERS.length; i++) {
    VIEWS.set(`${SCALAR_LETTERS[i]}${number}`, { register: `V${number}`, width: 8 << i });
  }
}

/** Reads `W3`, `lr`, `Q0`, `%x0` or `W%x0`. A `V0` has no width of its own, so it is not among these. */
export function registerNamed(name: string): RegisterView | undefined {
  const view = VIEWS.get(name.toUpperCase());
  if (view !== undefined) return view;
  const symbolic = /^([WXwx]?)(%\w+)$/.exec(name);
  if (symbolic === null) return undefined;
  return { register: symbolic[2], width: symbolic[1].toUpperCase() === "W" ? 32 : 64 };
}

export function printRegister(register: Register, width: number): string {
  if (isVector(register)) return sizeLetter(width / 8) + register.slice(1);
  if (width === 64) return register;
  return register[0] === "X" ? `W${register.slice(1)}` : `W${register}`;
}

/** As a machine word holds it. NaN for a symbolic register. */
export function registerNumber(register: Register): number {
  if (register === ZERO || register === STACK_POINTER) return 31;
  return isSymbolic(register) ? Number.NaN : Number(register.slice(1));
}

/** The number 31 means the zero register in some operands and the stack pointer in others. */
export function generalRegister(number: number, thirtyOne: Register = ZERO): Register {
  return number === 31 ? thirtyOne : `X${number}`;
}
