// The public API; docs/api.md describes it. What needs Node is in node.ts.
export { type Check, type CheckOptions, check, type Fault } from "./api/check.js";
export { type DrawOptions, draw } from "./api/draw.js";
export { type Execution, type Executions, type ExecutionsOptions, executions } from "./api/executions.js";
export { type ExplainOptions, type Explanation, explain } from "./api/explain.js";
export { type Family, type GeneratedTest, generate } from "./api/generate.js";
export { compileModel, format, type Model, type ParseOptions, parse, type ReadOptions, type Test } from "./api/read.js";
export {
  type Change,
  type Comparison,
  compare,
  type RepairOptions,
  type Repairs,
  type Revision,
  repair,
  type Weakenings,
  type WeakenOptions,
  weaken,
} from "./api/research.js";
export { type RunOptions, run } from "./api/run.js";
export {
  type Counterexample,
  type Mapping,
  parseMapping,
  type Verification,
  type VerifyOptions,
  verify,
} from "./api/verify.js";
export type { Variant } from "./executor/options.js";
export type { FinalValue, Hang, Result, Shortfall, State, Verdict } from "./executor/result.js";
export { type Diagnostic, LitmusError } from "./litmus/diagnostic.js";
