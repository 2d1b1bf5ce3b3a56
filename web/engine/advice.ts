import type { Watcher } from "../../executor/options.js";
import { parseProposition } from "../../litmus/parse.js";
import { applyEdits } from "../../research/edit.js";
import type { Revision } from "../../research/ordering/trials.js";
import { repair } from "../../research/repair.js";
import { caveats, describeChange, harmLine, repairSummary, weakeningSummary } from "../../research/text/revisions.js";
import { weaken } from "../../research/weaken.js";
import type { Session } from "../session.js";
import { inputsOf } from "./inputs.js";

type Aim = "repair" | "weaken";

export interface Offer {
  readonly changes: readonly string[];
  readonly cost?: number;
  /** The whole test, with the changes made. */
  readonly text: string;
}

export interface AdvicePanel {
  readonly summary: string;
  readonly offers: readonly Offer[];
  /** Weakenings that are not offered, each with the harm that it would do. */
  readonly refusals: readonly string[];
  readonly caveat: string;
}

/** Under the first model. A repair is for the chosen state, if there is one. */
export function advise(
  { aim, session }: { readonly aim: Aim; readonly session: Session },
  watcher?: Watcher,
): AdvicePanel {
  const { test, sides } = inputsOf(session);
  const offerOf = ({ changes, edits }: Revision): Offer => ({
    changes: changes.map(describeChange),
    text: applyEdits(session.test, edits),
  });
  if (aim === "repair") {
    const outcome = session.outcome === undefined ? undefined : parseProposition(session.outcome, test);
    const answer = repair(test, { ...sides[0], outcome }, watcher);
    return {
      summary: `Under ${answer.model}: ${repairSummary(answer)}`,
      offers: answer.repairs.map((each) => ({ ...offerOf(each), cost: each.cost })),
      refusals: [],
      caveat: caveats(answer).join(" "),
    };
  }
  const answer = weaken(test, sides[0], watcher);
  return {
    summary: `Under ${answer.model}: ${weakeningSummary(answer)}`,
    offers: answer.weakenings.map(offerOf),
    refusals: answer.refused.map(({ change, adds }) => `${describeChange(change)} ${harmLine(adds, answer.places)}`),
    caveat: caveats(answer).join(" "),
  };
}
