/** How a thread can end badly. `unsupported` is the tool's failing, and no verdict on the program. */
export type FaultKind = "assertion" | "memory" | "unsupported";

/** The cause to give `Core.fault`. */
export function causeOf(kind: FaultKind, message: string): string {
  return `${kind}\0${message}`;
}

export function lacking(symbol: string): string {
  return causeOf("unsupported", `no file defines ${symbol}, and the run-time library lacks it`);
}

/** A cause with no kind comes from the cores' own semantics, and is a misaligned access or a wild branch. */
export function faultOf(cause: string): { readonly kind: FaultKind; readonly message: string } {
  const end = cause.indexOf("\0");
  return { kind: end < 0 ? "memory" : (cause.slice(0, end) as FaultKind), message: cause.slice(end + 1) };
}
