import type { Test } from "../litmus/test.js";

/** What **New** starts from. Each runs as it is. */
export const TEMPLATES: Readonly<Record<Test["language"], string>> = {
  AArch64: String.raw`AArch64 my-test
(* Registers start with the addresses of locations. *)
{
  0:X1=x; 0:X3=y;
  1:X1=x; 1:X3=y;
}
(* Type or paste each core's code. *)
P0:
  MOV W0,#1
  STR W0,[X1]
  STR W0,[X3]
P1:
  LDR W0,[X3]
  LDR W2,[X1]
exists (1:X0=1 /\ 1:X2=0) (* Can it end so? *)
`,
  C: String.raw`C my-test
(* Locations start at 0 unless they are set here. *)
{}

P0 (atomic_int* x, atomic_int* y) {
  atomic_store_explicit(x, 1, memory_order_relaxed);
  atomic_store_explicit(y, 1, memory_order_relaxed);
}

P1 (atomic_int* x, atomic_int* y) {
  int r0 = atomic_load_explicit(y, memory_order_relaxed);
  int r1 = atomic_load_explicit(x, memory_order_relaxed);
}

exists (1:r0=1 /\ 1:r1=0) (* Can it end so? *)
`,
};
