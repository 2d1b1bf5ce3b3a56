import type { Watcher } from "../../executor/options.js";
import { parseProposition } from "../../litmus/parse.js";
import { printTerm } from "../../model/cat/print.js";
import type { Model } from "../../model/model.js";
import { illustrate } from "../../viz/draw/draw.js";
import { layOutPicture } from "../../viz/draw/layout.js";
import type { Picture } from "../../viz/draw/picture.js";
import type { Scene } from "../../viz/draw/scene.js";
import { explain } from "../../viz/explain/explain.js";
import type { Explanation } from "../../viz/explain/explanation.js";
import { renderExplanation } from "../../viz/explain/text.js";
import type { Session } from "../session.js";
import { type ClauseSource, clausesOf } from "./clauses.js";
import { inputsOf, Memo } from "./inputs.js";
import { type SerialisedPicture, serialise } from "./serialised.js";

/** Nodes and edges. The page would stall while it drew more. */
const LARGEST_SHOWN = 1500;

export interface Figure {
  readonly serialised: SerialisedPicture;
  /** Laid out here, since that can take long. Absent if the picture is too large to show. */
  readonly scene?: Omit<Scene, "picture">;
  /** Which of the outcome's `count` pictures this is. */
  readonly index: number;
  readonly count: number;
}

/** Why one model allows or forbids the outcome. */
export interface Reasons {
  readonly model: string;
  readonly figure?: Figure;
  /** What `litmus explain` prints under the verdict. */
  readonly lines: readonly string[];
  /** The formula of each relation that the model defines. */
  readonly definitions: ReadonlyMap<string, string>;
  readonly clauses: ReadonlyMap<string, ClauseSource>;
}

const explanations = new Memo<readonly Explanation[]>();

function definitionsOf({ definitions }: Model): Map<string, string> {
  const formulas = new Map<string, string>();
  for (const [name, term] of definitions) {
    if (term.op === "named" && term.sort === "relation" && !term.standard) formulas.set(name, printTerm(term.body));
  }
  return formulas;
}

function linesOf(explanation: Explanation): string[] {
  const [_verdict, ...paragraphs] = renderExplanation(explanation).trimEnd().split("\n\n");
  return paragraphs.flatMap((paragraph) => paragraph.split("\n"));
}

function figureOf(pictures: readonly Picture[], wanted = 0): Figure | undefined {
  if (pictures.length === 0) return undefined;
  const index = wanted < pictures.length ? wanted : 0;
  const picture = pictures[index];
  const figure = { serialised: serialise(picture), index, count: pictures.length };
  if (picture.graph.order + picture.graph.size > LARGEST_SHOWN) return figure;
  const { picture: _, ...scene } = layOutPicture(picture, { caption: false });
  return { ...figure, scene };
}

export function findReasons(session: Session, watcher?: Watcher): readonly Reasons[] {
  const { shown: test, sides } = inputsOf(session);
  const outcome = session.outcome === undefined ? undefined : parseProposition(session.outcome, test);
  const {
    cycles,
    addedRelations,
    allEdges,
    cores: order,
    hiddenRelations: _hidden,
    pane: _pane,
    ...question
  } = session;
  // The order may have been chosen before an edit took cores away.
  const cores = order && [...new Set(order)].filter((core) => core < test.cores.length);
  const all = explanations.get([question], () => sides.map((side) => explain(test, { ...side, outcome, watcher })));
  return all.map((whole, side) => {
    // Whoever chooses a state wants to see that state, even in a test with a race.
    const explanation = outcome === undefined ? whole : { ...whole, race: undefined };
    const definitions = definitionsOf(explanation.model);
    const show = addedRelations.filter((name) => definitions.has(name));
    return {
      model: explanation.model.name,
      figure: figureOf(illustrate(explanation, { ...sides[side], show, allEdges, cores, watcher }), cycles[side]),
      lines: linesOf(whole),
      definitions,
      clauses: clausesOf(whole.model.name, session.ownModels, (whole.groups[0] ?? whole.witness?.unordered[0])?.axiom),
    };
  });
}
