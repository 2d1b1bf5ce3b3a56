import type { Result } from "../../executor/result.js";

/** Whether some execution makes the proposition true, and whether some makes it false. Undefined: it is not known. */
export interface Observation {
  readonly someTrue?: boolean;
  readonly someFalse?: boolean;
}

export function observationOf(result: Result): Observation {
  const { verdict } = result;
  if (result.verdictOnly) {
    if (verdict === "allowed" || verdict === "forbidden") return { someTrue: verdict === "allowed" };
    if (verdict === "violated" || verdict === "guaranteed") return { someFalse: verdict === "violated" };
    return {};
  }
  const unseen = result.incomplete.length === 0 ? false : undefined;
  return { someTrue: result.positive > 0n || unseen, someFalse: result.negative > 0n || unseen };
}
