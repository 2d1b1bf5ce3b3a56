// A program written against the library of release 0.1.0. It uses every export of that release.
import { compileModel, type Diagnostic, explain, type FinalValue, LitmusError, type Model, parse, type ReadOptions, type Result, type RunOptions, run, type Shortfall, type State, type Test, type Verdict } from "aarch64-litmus";

const text = `AArch64 sb
{ 0:X1=x; 0:X3=y; 1:X1=y; 1:X3=x; }
 P0             | P1             ;
 MOV W2,#1      | MOV W2,#1      ;
 STLR W2,[X1]   | STLR W2,[X1]   ;
 LDAPUR W0,[X3] | LDAPUR W0,[X3] ;
exists (0:X0=0 /\\ 1:X0=0)`;
const reading: ReadOptions = { name: "sb.litmus", limits: { size: 1000, cores: 2, nesting: 50, includes: 4 } };
const test: Test = parse(text, reading);
console.log(test.name, test.language, test.warnings?.length ?? 0);

const options: RunOptions = {
  model: "arm",
  unroll: 3,
  arch: "armv8.4-a",
  features: ["lse2"],
  timeout: 60,
  without: ["pruning", "symmetry", "waiting"],
  limits: { events: 100, steps: 1000, paths: 100, states: 100, unroll: 5 },
  watcher: ({ executions, states }) => executions < 0 || states < 0,
};
const result: Result = run(test, options);
const verdict: Verdict = result.verdict;
const incomplete: readonly Shortfall[] = result.incomplete;
console.log(result.name, result.model, result.quantifier, result.condition, verdict, incomplete, result.flags);
console.log(result.places, result.positive, result.negative, result.verdictOnly);
for (const state of result.states satisfies readonly State[]) {
  console.log(state.values satisfies readonly FinalValue[], state.executions, state.meetsCondition);
}
console.log(run(test, { model: "arm-rcsc", verdictOnly: true }).verdict);

const model: Model = compileModel('"Mine" include "inner.cat"', {
  name: "mine.cat",
  resolveInclude: (name, from) => ({ name, text: `(* for ${from.name} *) acyclic po | rf | co | fr as order` }),
});
const explanation = explain(test, { model, outcome: "0:X0=0 /\\ 1:X0=0" });
console.log(model.name, model.title, explanation.verdict, explanation.text.includes("order"));
console.log(JSON.parse(JSON.stringify(explanation)).verdict);

try {
  parse(text.replace("STLR", "STRL"), reading);
} catch (error) {
  if (!(error instanceof LitmusError)) throw error;
  const { kind, file, line, column, sourceLine }: Diagnostic = error.diagnostic;
  console.log(kind, file, line, column, sourceLine);
}
