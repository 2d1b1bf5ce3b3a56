import type { Draft } from "immer";
import { COLOURS } from "../litmus/colours.js";
import type { Source } from "../litmus/diagnostic.js";
import { TEXTS as EXAMPLES } from "../litmus/examples.generated.js";
import type { Test } from "../litmus/test.js";
import { TEXTS as MODELS } from "../model/texts.generated.js";

/** The name of the test in a diagnostic. A model's ends in `.cat`. */
export const TEST_FILE = "test";

/** The two models that can stand side by side. */
export const SIDES = ["model", "rival"] as const;
export type Side = (typeof SIDES)[number];

export const PANES = ["test", ...SIDES] as const;
export type Pane = (typeof PANES)[number];

/** All that an answer depends on. */
export interface Setup {
  readonly test: string;
  /** A shipped model, such as `arm`, or one of `ownModels`. If absent, the usual one for the test's language. */
  readonly model?: string;
  readonly rival?: string;
  /** Their names end in `.cat`, so none can pass for a shipped model. */
  readonly ownModels: readonly Source[];
  readonly arch?: string;
  readonly features: readonly string[];
  /** If absent, as with no `--unroll`. */
  readonly unroll?: number;
}

/** The whole state of the page, which a link holds. */
export interface Session extends Setup {
  readonly pane: Pane;
  /** The chosen final state, as a proposition. If absent, the test's condition is explained. */
  readonly outcome?: string;
  /** For each side, which of the cycles that forbid the outcome is drawn. */
  readonly cycles: readonly number[];
  readonly hiddenRelations: readonly string[];
  readonly addedRelations: readonly string[];
  /** As `--all-edges` and `--cores`. */
  readonly allEdges?: boolean;
  readonly cores?: readonly number[];
}

export const FIRST_SESSION: Session = {
  test: EXAMPLES.get("sb+stlr-ldapurs.litmus") ?? "",
  ownModels: [],
  features: [],
  pane: "test",
  cycles: [],
  hiddenRelations: [],
  addedRelations: [],
};

export function stemOf(file: string): string {
  return file.replace(/\.\w+$/, "");
}

/** As in model/shipped.ts, which would bring the cat compiler into the page. */
export const SHIPPED_NAMES: readonly string[] = [...MODELS.keys()].map(stemOf).sort();

export const ARCHITECTURES: readonly string[] = [
  "armv8-a",
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((minor) => `armv8.${minor}-a`),
  "armv9-a",
  ...[1, 2, 3, 4, 5, 6, 7].map((minor) => `armv9.${minor}-a`),
];

/** Read from the first line alone, so that it is known of a text that does not parse. */
export function headerOf(test: string): { readonly language: Test["language"]; readonly name?: string } {
  const [, language, name] = /^[ \t]*(AArch64|C)[ \t]+(\S+)/m.exec(test) ?? [];
  return { language: language === "C" ? "C" : "AArch64", name };
}

const COMMENTS = /\(\*.*?\*\)|\/\*.*?\*\/|\/\/[^\n]*|"[^"\n]*"/gs;
const SIGNS_OF_TAGS = new RegExp(
  String.raw`^\s*variants?\s*=.*\b(memtag|mte|tagmem)\b|:(${COLOURS.join("|")})\b|\b(tag|fault)\s*\(|\b(STZ?2?G|LDG|IRG)\s|TFSR_`,
  "im",
);

/** What the engine will choose if no model is named, as far as a glance at the text can tell. */
export function usualModel({ test }: Pick<Setup, "test">): string {
  if (headerOf(test).language === "C") return "rc11";
  return SIGNS_OF_TAGS.test(test.replace(COMMENTS, "")) ? "arm-mte" : "arm";
}

export function modelName(setup: Setup, side: Side): string | undefined {
  return side === "model" ? (setup.model ?? usualModel(setup)) : setup.rival;
}

export function modelSource(setup: Setup, side: Side): Source | undefined {
  const name = modelName(setup, side);
  const shipped = MODELS.get(`${name}.cat`);
  if (shipped !== undefined) return { name: `${name}.cat`, text: shipped };
  return setup.ownModels.find((source) => source.name === name);
}

export function chooseOutcome(session: Draft<Session>, outcome: string | undefined): void {
  session.outcome = outcome;
  session.cycles = [];
}

export function editTest(session: Draft<Session>, text: string): void {
  session.test = text;
  chooseOutcome(session, undefined);
}

/** The chosen models are dropped if the new test needs another kind of model: for C, for AArch64, or for tags. */
export function openTest(session: Draft<Session>, text: string): void {
  if (usualModel({ test: text }) !== usualModel(session)) {
    session.model = undefined;
    session.rival = undefined;
  }
  session.pane = "test";
  session.cores = undefined;
  editTest(session, text);
}

export function chooseModel(session: Draft<Session>, side: Side, name: string | undefined): void {
  session[side] = side === "model" && name === usualModel(session) ? undefined : name;
  if (session.rival === undefined && session.pane === "rival") session.pane = "test";
}

/** The model gets a name that no other has. */
export function addModel(session: Draft<Session>, side: Side, stem: string, text: string): void {
  const taken = new Set(session.ownModels.map(({ name }) => name));
  let name = `${stem}.cat`;
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}.cat`;
  session.ownModels.push({ name, text });
  session[side] = name;
}

/** A shipped model is never changed: the first edit makes a copy, so that the two can be compared. */
export function editModel(session: Draft<Session>, side: Side, text: string): void {
  const name = modelName(session, side);
  const own = session.ownModels.find((source) => source.name === name);
  if (own === undefined) addModel(session, side, `my-${name}`, text);
  else own.text = text;
}

export function discardModel(session: Draft<Session>, name: string): void {
  session.ownModels = session.ownModels.filter((source) => source.name !== name);
  for (const side of SIDES) if (session[side] === name) chooseModel(session, side, undefined);
}
