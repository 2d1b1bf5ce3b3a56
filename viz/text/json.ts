import type { FinalValue, Result } from "../../executor/result.js";

/** Numbers are decimal strings, since a JSON reader would round them past 2^53. No name starts with a digit. */
export type ValueJson = string | readonly ValueJson[];

interface StateJson {
  readonly values: readonly ValueJson[];
  readonly executions: string;
  readonly meetsCondition: boolean;
}

export interface ResultJson extends Omit<Result, "states" | "positive" | "negative" | "hangs" | "caveats"> {
  readonly states: readonly StateJson[];
  readonly positive: string;
  readonly negative: string;
  /** Each of these is absent if it is empty. */
  readonly hangs?: Result["hangs"];
  readonly caveats?: Result["caveats"];
}

/** Lists the fields one by one, because they are a stored format, and `Result` may grow. */
export function resultToJson(result: Result): ResultJson {
  const { name, model, quantifier, condition, verdict, incomplete, verdictOnly, places, flags, hangs, caveats } =
    result;
  const states = result.states.map(({ values, executions, meetsCondition }) => ({
    values: values.map(valueToJson),
    executions: String(executions),
    meetsCondition,
  }));
  const counts = { positive: String(result.positive), negative: String(result.negative) };
  const remarks = { ...(hangs.length > 0 && { hangs }), ...(caveats.length > 0 && { caveats }) };
  return {
    name,
    model,
    quantifier,
    condition,
    verdict,
    incomplete,
    verdictOnly,
    places,
    states,
    ...counts,
    flags,
    ...remarks,
  };
}

export function resultFromJson(json: ResultJson): Result {
  const states = json.states.map(({ values, executions, meetsCondition }) => ({
    values: values.map(valueFromJson),
    executions: BigInt(executions),
    meetsCondition,
  }));
  return { hangs: [], caveats: [], ...json, states, positive: BigInt(json.positive), negative: BigInt(json.negative) };
}

export function valueToJson(value: FinalValue): ValueJson {
  return typeof value === "object" ? value.map(valueToJson) : String(value);
}

function valueFromJson(value: ValueJson): FinalValue {
  if (typeof value !== "string") return value.map(valueFromJson);
  return /^-?\d+$/.test(value) ? BigInt(value) : value;
}
