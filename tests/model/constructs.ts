import { textOf } from "../executor/aarch64/notation.js";

const sketch = (name: string, outcome: string, ...cores: string[]) =>
  [name, textOf({ cores, outcome, initial: "int x; int y; int z;" }, name)] as const;

const WRITER = "STR W10,[X20]; STR W10,[X21]";
const FENCED_WRITER = "STR W10,[X20]; DMB SY; STR W10,[X21]";
const STALE = "1:X0=1 /\\ 1:X1=0";

/** Sequential consistency forbids every one of these outcomes. */
export const PROBES = new Map([
  sketch("MP", STALE, WRITER, "LDR W0,[X21]; LDR W1,[X20]"),
  sketch("SB", "0:X0=0 /\\ 1:X0=0", "STR W10,[X20]; LDR W0,[X21]", "STR W10,[X21]; LDR W0,[X20]"),
  sketch("LB", "0:X0=1 /\\ 1:X0=1", "LDR W0,[X20]; STR W10,[X21]", "LDR W0,[X21]; STR W10,[X20]"),
  sketch("CoRR", STALE, "STR W10,[X20]", "LDR W0,[X20]; LDR W1,[X20]"),
  sketch("addr", STALE, FENCED_WRITER, "LDR W0,[X21]; EOR W2,W0,W0; LDR W1,[X20,W2,SXTW]"),
  sketch("ctrl", STALE, FENCED_WRITER, "LDR W0,[X21]; CBNZ W0,on; on:; LDR W1,[X20]"),
  sketch("pick", STALE, FENCED_WRITER, "LDR W0,[X21]; CMP W0,#1; CSEL X2,X20,X20,EQ; LDR W1,[X2]"),
]);

const SC = "MP SB LB CoRR addr ctrl pick";
const TSO = "MP LB CoRR addr ctrl pick";
const COHERENCE = "CoRR";

const HEAD = 'include "cos.cat"\nlet com = rf | co | fr\nlet order = [M]; po; [M]\nlet buffered = order \\ (W * R)\n';
const FENCED = "com | [M]; po; [DMB.SY]; po; [M]";

/** What each model shows, its text, the probes that it forbids, and the variants that are set. */
const TABLE: readonly (readonly [string, string, string, string[]?])[] = [
  ["with: some option must do", "with r from {order, buffered}\nacyclic r | com", TSO],
  ["with: one option", "with r from {order}\nacyclic r | com", SC],
  ["with: no option", "with r from linearisations(M, order | com)", SC],
  [
    "with: one choice for all axioms",
    "with r from {order & (W * _), order & (R * _)}\nacyclic r | com\nacyclic (order \\ r) | com",
    "SB LB CoRR",
  ],
  ["with: a choice among choices", "with s from {R, W}\nwith r from {[s]; order, order}\nacyclic r | com", ""],
  [
    "with: an interleaving",
    "with t from linearisations(M, order | IW * (M \\ IW))\nlet seen = [W]; t & loc; [R]\n" +
      "empty rf \\ (seen \\ ([W]; t & loc; seen))",
    SC,
  ],
  [
    "a recursive function over a set of relations",
    "let rec all s = match s with || {} -> 0 || r ++ rest -> r | all rest end\nacyclic all {order, rf, co, fr}",
    SC,
  ],
  [
    "a recursive function over events",
    "let rec copy s = match s with || {} -> {} || e ++ rest -> e ++ copy rest end\n" +
      "acyclic [copy R]; order | order; [copy W] | com",
    TSO,
  ],
  [
    "a recursive function over pairs",
    "let rec copy s = match s with || {} -> 0 || p ++ rest -> p ++ copy rest end\nacyclic copy buffered | com",
    TSO,
  ],
  [
    "mutual recursion",
    "let rec even s = match s with || {} -> order || e ++ rest -> odd rest end\n" +
      "and odd s = match s with || {} -> 0 || e ++ rest -> even rest end\nacyclic even (W \\ IW) | com",
    "MP SB LB addr ctrl pick",
  ],
  ["++ and forall", "forall r in buffered ++ {po-loc} do acyclic r | com end", TSO],
  ["forall over classes", "forall s in classes-loc(M) do acyclic (order | com) & (s * s) end", COHERENCE],
  ["map", "forall r in map (fun s -> [s]; order) {R, W} do acyclic r | com end", "SB LB CoRR"],
  [
    "tags",
    "enum kinds = 'strong || 'weak\nlet kept k = match k with || 'strong -> order || 'weak -> buffered end\n" +
      "acyclic kept 'weak | com",
    TSO,
  ],
  [
    "a tag's default",
    "enum kinds = 'a || 'b\nlet kept k = match k with || 'a -> 0 || _ -> order end\nforall k in kinds do acyclic kept k | com end",
    SC,
  ],
  ["if on equality", "acyclic (if po-loc & (M * M) = 0 then buffered else 0) | com", "MP LB addr ctrl pick"],
  ["if on a subset", "acyclic (if order subset (M * W) then order else 0) | com", "LB"],
  ["let rec with when", "let rec hb = buffered | com | hb; hb when irreflexive hb as causality", TSO],
  ["an assertion that holds", "assert empty rf \\ loc\nacyclic po-loc | com", COHERENCE],
  ["a variant that is not set", 'acyclic (if "ETS2" then order else buffered) | com', TSO],
  ["a variant that is set", 'acyclic (if "ETS2" then order else buffered) | com', SC, ["ETS2"]],
  [
    "variants among statements",
    'if "ETS2" && not "ETS3" acyclic po-loc | com else acyclic order | com end',
    COHERENCE,
    ["ETS2"],
  ],
  ["different-values", "acyclic different-values(order) | com", "SB CoRR"],
  ["branches", `acyclic [R]; po; [BCC]; po; [R] | ${FENCED}`, "ctrl"],
  ["picks", `acyclic [R]; po; [PRED]; po; [R] | ${FENCED}`, "pick"],
];

const REGISTER_TABLE: typeof TABLE = [
  ["rf-reg and iico_data", `acyclic [R]; (iico_data | rf-reg)+; [R] | ${FENCED}`, "addr"],
  ["iico_ctrl", `acyclic [R]; (iico_data | iico_ctrl | rf-reg)+; [R] | ${FENCED}`, "addr pick"],
  ["a branch's inputs", `acyclic [R]; (iico_data | rf-reg)+; [BCC]; po; [R] | ${FENCED}`, "ctrl"],
  ["ADDR", `acyclic [R]; iico_data; [Wreg]; rf-reg; iico_data; rf-reg; [ADDR]; iico_data | ${FENCED}`, "addr"],
  ["loc on registers", `acyclic [R]; (iico_data | [Wreg]; po & loc; [Rreg])+; [R] | ${FENCED}`, "addr"],
];

const modelsOf = (table: typeof TABLE, header: string) =>
  table.map(([name, body, forbids, variants = []]) => ({
    name,
    text: `${header}\n${HEAD}${body}\n`,
    forbids,
    variants,
  }));

/** herd7 too can run these. */
export const CONSTRUCTS = [...modelsOf(TABLE, '"own"'), ...modelsOf(REGISTER_TABLE, '"own"\ncatdep')];
