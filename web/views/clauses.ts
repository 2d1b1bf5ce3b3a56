import { button, byId, element, fill } from "../dom.js";
import type { Reasons } from "../engine/reasons.js";
import type { Sources } from "./sources.js";

const MARGIN = 8;

/** `release, in bob, in lob: [M]; po; [L]`, up to the words in brackets that may follow. */
const CLAUSE_PATH = /^[\w.-]+(?:, in [\w.-]+)*(?:$|: (?:(?! \([a-z]+ [a-z])(?![a-z]+ (?:reads|overwrites) ).)*)/;
/** In a sentence, a name is a clause's only after one of these words. */
const INTRODUCED = /\b(?:axiom|breaks?|in|acyclic|irreflexive|empty) $/;
const NAME = /([A-Za-z_](?:[\w.-]*\w)?)/;

function hideTip(): void {
  byId("tip").hidden = true;
}

function showTip(owner: HTMLElement, ...content: readonly (HTMLElement | false)[]): void {
  const tip = byId("tip");
  fill(tip, ...content);
  tip.hidden = false;
  const { left, top, bottom } = owner.getBoundingClientRect();
  const fitsBelow = bottom + tip.offsetHeight + 2 * MARGIN < innerHeight;
  tip.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - tip.offsetWidth - 3 * MARGIN))}px`;
  tip.style.top = `${fitsBelow ? bottom + MARGIN : top - tip.offsetHeight - MARGIN}px`;
}

function clauseLink(name: string, { clauses, definitions }: Reasons, sources: Sources): HTMLElement | string {
  const clause = clauses.get(name);
  if (clause === undefined) return name;
  const { source, line, comment } = clause;
  const link = button(name, () => sources.reveal(source, clause), { className: "clause" });
  link.setAttribute("aria-describedby", "tip");
  link.onpointerenter = link.onfocus = () =>
    showTip(
      link,
      comment !== undefined && element("p", {}, comment),
      definitions.has(name) && element("code", {}, `let ${name} = ${definitions.get(name)}`),
      element("p", { className: "remark" }, `Go to ${source.name}, line ${line}`),
    );
  link.onpointerleave = link.onblur = hideTip;
  link.onkeydown = ({ key }) => key === "Escape" && hideTip();
  return link;
}

/** A piece of an explanation, in which each name of a clause shows its comment and leads to its line. */
export function withClauseLinks(text: string, reasons: Reasons, sources: Sources): (HTMLElement | string)[] {
  hideTip();
  const endOfPath = CLAUSE_PATH.exec(text)?.[0].length ?? 0;
  const pieces = text.split(NAME);
  let offset = 0;
  return pieces.map((piece, i) => {
    const isName = i % 2 === 1 && (offset < endOfPath || INTRODUCED.test(text.slice(Math.max(0, offset - 16), offset)));
    offset += piece.length;
    return isName ? clauseLink(piece, reasons, sources) : piece;
  });
}
