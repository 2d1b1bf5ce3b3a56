import type { Variant } from "../../executor/options.js";
import type { FinalValue, Hang, Shortfall } from "../../executor/result.js";

/** A value as a test would spell it. Small numbers have their digits ready, which a BigInt never has. */
export function showValue(value: FinalValue): string {
  if (typeof value === "bigint") return value >= 0n && value < 256n ? String(Number(value)) : String(value);
  return typeof value === "object" ? `{${value.map(showValue).join(",")}}` : value;
}

/** Whether a place of a result is a question about faults. Its value is then the list of those that fit. */
export function isFaultPlace(place: string): boolean {
  return place.startsWith("fault(");
}

export function faultsOf(value: FinalValue): readonly FinalValue[] {
  return typeof value === "object" ? value : [];
}

/** A place's value in a table of states. */
export function showCell(place: string, value: FinalValue): string {
  if (typeof value === "bigint" || !isFaultPlace(place)) return showValue(value);
  return (
    faultsOf(value)
      .map((fault) => showValue(fault).replace(/^Fault\(|,TagCheck\)$/g, ""))
      .join(" and ") || "none"
  );
}

/** Such as `1:X0=1` or `~fault(P1,x)`, for each place. */
export function equationsOf(places: readonly string[], values: readonly FinalValue[]): string[] {
  const equations = places.flatMap((place, i) => {
    if (!isFaultPlace(place)) return `${place}=${showValue(values[i])}`;
    const faults = faultsOf(values[i]);
    return faults.length > 0 ? faults.map(faultTerm) : `~${place}`;
  });
  return [...new Set(equations)];
}

/** `Fault(P1:{L0,L1},x:red,TagCheck)` becomes `fault(P1:L0,x)`: a condition takes one label, and no colour or offset. */
function faultTerm(fault: FinalValue): string {
  const withOneLabel = showValue(fault).replace(/\{([^,]+)[^}]*\}/, "$1");
  const [site, pointer] = withOneLabel.replace(/^Fault\(|,TagCheck\)$/g, "").split(",");
  const location = pointer?.match(/^[A-Za-z_][\w.]*/)?.[0];
  return location === undefined ? `fault(${site})` : `fault(${site},${location})`;
}

/** As a condition, which `--outcome` takes. */
export function showState(places: readonly string[], values: readonly FinalValue[]): string {
  return equationsOf(places, values).join(" /\\ ") || "true";
}

export function indented(text: string): string[] {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => (line === "" ? line : `  ${line}`));
}

/** "1 state", "3 states". */
export function counted(count: number | bigint, noun: string): string {
  return `${count} ${noun}${Number(count) === 1 ? "" : "s"}`;
}

const SHORTFALLS: Readonly<Record<Shortfall, string>> = {
  unroll: "a loop was cut at the unrolling limit (raise it with --unroll)",
  timeout: "the time ran out (allow more with --timeout)",
  interrupted: "the search was interrupted",
  states: "there are too many states (raise the limit with --limit states=N)",
  "thin-air": "the model allows a value that depends on itself, and such values are not listed",
};

/** Why an answer is incomplete, as a clause. */
export function describeShortfalls(shortfalls: readonly Shortfall[]): string {
  return shortfalls.map((shortfall) => SHORTFALLS[shortfall]).join("; ");
}

export function describeHang({ core, instruction, line }: Hang): string {
  return `P${core} can wait for ever at ${instruction} (line ${line}).`;
}

const CAVEATS: Readonly<Record<Variant, string>> = {
  cu: "a store-exclusive failing at another address or size than its load-exclusive's; whether it does is CONSTRAINED UNPREDICTABLE",
  ldnp: "an address dependency into LDNP, which a core may break",
  "torn-ldxp": "an LDXP not tearing, which is promised only if its STXP succeeds",
};

export function describeCaveat(variant: Variant): string {
  return `This verdict rests on ${CAVEATS[variant]}. See --variant ${variant}.`;
}
