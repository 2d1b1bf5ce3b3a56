import { counted, showState } from "../../viz/text/words.js";
import type { Both } from "../compare.js";
import type { ListedState, LogComparison, TestComparison } from "../logs/compare.js";
import { listSome, paragraphs } from "./paragraphs.js";

const STATUSES: Readonly<Record<TestComparison["status"], string>> = {
  forbidden: "observed but forbidden",
  different: "different",
  undecided: "undecided",
  consistent: "consistent with the model",
  same: "the same",
};

export function renderLogComparison({ tests, unmatched }: LogComparison, logs: Both<string>): string {
  const notable = tests.filter(({ status }) => status !== "same" && status !== "consistent");
  const counts = Object.entries(STATUSES).flatMap(([status, words]) => {
    const count = tests.filter((test) => test.status === status).length;
    return count === 0 ? [] : [`${count} ${words}`];
  });
  const strays = unmatched.map((names, side) =>
    names.length === 0 ? [] : [`${counted(names.length, "test")} only in ${logs[side]}:`, ...listSome(names, "  ")],
  );
  const total = `${counted(tests.length, "test")} in both logs${counts.length === 0 ? "" : `: ${counts.join(", ")}`}.`;
  return paragraphs([...notable.map((test) => testLines(test, logs)), ...strays, [total]]);
}

function testLines({ name, status, places, only, remark }: TestComparison, logs: Both<string>): string[] {
  const line = ({ values, count }: ListedState): string =>
    showState(places, values) + (count === undefined ? "" : `  (seen ${counted(BigInt(count), "time")})`);
  const lists = only.flatMap((states, side) => {
    // What a model allows and a machine never showed is no news.
    const unremarkable = status === "forbidden" && states.at(0)?.count === undefined;
    return states.length === 0 || unremarkable
      ? []
      : [`  only in ${logs[side]}:`, ...listSome(states.map(line), "    ")];
  });
  return [`${name}: ${STATUSES[status]}${remark === undefined ? "" : `; ${remark}`}`, ...lists];
}
