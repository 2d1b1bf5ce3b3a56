import { readFileSync } from "node:fs";
import { run } from "../../executor/run.js";
import { parseCycle } from "../../generate/aarch64/edges.js";
import { testOf } from "../../generate/aarch64/test.js";
import { parse } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { applyEdits } from "../../research/edit.js";
import { describeChange } from "../../research/text/revisions.js";

export const exampleText = (name: string) =>
  readFileSync(new URL(`../../examples/${name}.litmus`, import.meta.url), "utf8");
export const example = (name: string) => parse(exampleText(name));
export const fromCycle = (edges: string) => parse(testOf(parseCycle(edges)).text);
export const model = (text: string) => compileModel({ name: "own.cat", text });

/** X1 is x and X3 is y on each core; a core's instructions are separated by `;`. */
export function twoCores(first: string, second: string, condition: string, initial = "") {
  const columns = [first, second].map((code) => code.split(";"));
  const rows = Array.from(
    { length: Math.max(...columns.map((column) => column.length)) },
    (_, row) => `${columns.map((column) => column[row] ?? "").join(" | ")} ;`,
  );
  return parse(
    `AArch64 t\n{ ${initial} 0:X1=x; 0:X3=y; 1:X1=x; 1:X3=y; }\nP0 | P1 ;\n${rows.join("\n")}\n${condition}\n`,
  );
}

export const changesIn = ({ changes }) => changes.map((change) => describeChange(change).replace(/, line \d+/, ""));
export const edited = (test, { edits }) => parse(applyEdits(test.source.text, edits));
export const statesOf = (test, options = {}) => run(test, options).states.map((state) => state.values.join());

/** An LDAR anywhere in the test spoils every release, so here more order can add a state. */
export const PERVERSE = `"perverse"
let spoilt = L & domain(L * A)
acyclic po-loc | rf | co | fr as coherence
acyclic rfe | coe | fre | [A | Q]; po | po; [L \\ spoilt] as external`;

export const MODEL_LOG = `Test MP Allowed
States 3
1:X0=0; [x]=-1;
1:X0=0; [x]=1;
1:X0=1; [x]=1;
No
Witnesses
Positive: 0 Negative: 3
Condition exists (1:X0=1 /\\ [x]=-1)
Observation MP Never 0 3
Time MP 0.01
Hash=aa11
`;

export const HARDWARE_LOG = `%%%%%%%%%%%%%%%%%%%%%%%%%
% Results for MP.litmus %
%%%%%%%%%%%%%%%%%%%%%%%%%
Generated assembler
#START _litmus_P0

Test MP Allowed
Histogram (2 states)
999993:>1:X0=0; x=4294967295;
7     *>1:X0=1; x=0xffffffff;
Ok

Witnesses
Positive: 7, Negative: 999993
Condition exists (1:X0=1 /\\ x=-1) is validated
Hash=aa11
Observation MP Sometimes 7 999993
`;
