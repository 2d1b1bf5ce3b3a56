import type { FinalValue } from "../../executor/result.js";
import { showValue } from "../../viz/text/words.js";

/** As a condition, which `--outcome` takes. */
export function showState(places: readonly string[], values: readonly FinalValue[]): string {
  return places.map((place, i) => `${place}=${showValue(values[i])}`).join(" /\\ ") || "true";
}
