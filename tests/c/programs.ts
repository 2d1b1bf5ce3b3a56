import fc from "fast-check";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import type { CTest } from "../../litmus/test.js";
import { shippedModel } from "../../model/shipped.js";

const ORDERS = { rlx: "relaxed", acq: "acquire", rel: "release", ar: "acq_rel", sc: "seq_cst" };

/** Spells out `load(x, acq)`, `cas(x, &r, 1, ar, acq)` and `fence(sc)`. */
export function longhand(code: string): string {
  return code
    .replace(/\b(rlx|acq|rel|ar|sc)\b/g, (order) => `memory_order_${ORDERS[order as keyof typeof ORDERS]}`)
    .replace(/\bweak\(/g, "atomic_compare_exchange_weak_explicit(")
    .replace(/\bcas\(/g, "atomic_compare_exchange_strong_explicit(")
    .replace(/\bfence\(/g, "atomic_thread_fence(")
    .replace(/\b(load|store|exchange|(?:fetch|store)_\w+)\(/g, "atomic_$1_explicit(");
}

export interface Sketch {
  threads: string[];
  ending?: string;
  initial?: string;
  parameters?: string;
}

export function textOf({ threads, ending = "exists (true)", initial = "", parameters }: Sketch, name = "t"): string {
  const list = parameters ?? "atomic_int* x, atomic_int* y, int* d";
  const code = threads.map((body, core) => `P${core}(${list}) {\n${longhand(body)}\n}`);
  return `C ${name}\n{ ${initial} }\n${code.join("\n")}\n${ending}\n`;
}

export const testOf = (sketch: Sketch) => parse(textOf(sketch)) as CTest;

export const runC = (sketch: Sketch, model = "rc11") => run(testOf(sketch), { model: shippedModel(model) });

const TYPES = [
  "int8_t",
  "uint8_t",
  "int16_t",
  "uint16_t",
  "int",
  "unsigned",
  "long",
  "uint64_t",
  "__int128",
  "__uint128_t",
];
const NUMBERS = [
  "0",
  "1",
  "3",
  "-1",
  "127",
  "200",
  "-129",
  "40000",
  "0x7fffffff",
  "0x80000000",
  "5u",
  "-7l",
  "0xfedcba9876543210",
];
const OPERATORS = ["+", "-", "*", "&", "|", "^", "==", "!=", "<", "<=", ">", ">=", "&&", "||"];

const pick = fc.constantFrom;

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    pick("a", "b", "a", "b", ...NUMBERS),
    fc.tuple(tie("expression"), pick(...OPERATORS), tie("expression")).map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(pick("-", "~", "!", "(_Bool)", ...TYPES.map((type) => `(${type})`)), pick("a", "b"))
      .map((parts) => parts.join("")),
    fc.tuple(pick("a", "b"), pick("<<", ">>"), pick("1", "9", "31")).map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(pick("(__int128)a", "(__uint128_t)b"), pick("<<", ">>"), pick("0", "7", "64", "100"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(pick("(long)a", "(unsigned)b", "(int8_t)a"), pick("/", "%"), pick("3", "-7l", "5u"))
      .map((parts) => `(${parts.join(" ")})`),
  ),
}));

const statement = fc
  .tuple(
    pick(
      "V = E;",
      "V += E;",
      "if (E) V = E; else V--;",
      "store(x, E, rel);",
      "V = load(x, acq);",
      "V = exchange(x, E, sc);",
      ...["add", "sub", "and", "or", "xor"].map((operation) => `V = fetch_${operation}(x, E, ar);`),
      "e = E; V = cas(x, &e, E, sc, sc);",
      "e = load(x, rlx); V = cas(x, &e, E, rel, rlx);",
      "for (int i = 0; i < 3; i++) { V ^= E; if (i == 1) break; }",
    ),
    pick("a", "b"),
    fc.array(expression, { minLength: 2, maxLength: 2 }),
  )
  .map(([form, variable, values]) =>
    form.replace(/V/g, variable).replace(/E/g, (_, at) => values[Number(at > form.indexOf("E"))]),
  );

/** One thread that computes with every type and operator, and so has one final state. It is valid C as it stands. */
export const calculations: fc.Arbitrary<Sketch> = fc
  .tuple(
    pick(...TYPES),
    pick(...TYPES),
    pick(...TYPES),
    pick(...NUMBERS),
    pick(...NUMBERS),
    fc.array(statement, { minLength: 2, maxLength: 4 }),
  )
  .map(([a, b, x, first, second, statements]) => ({
    parameters: `_Atomic ${x}* x`,
    threads: [[`${a} a = ${first};`, `${b} b = ${second};`, `${x} e = 0;`, ...statements].join("\n")],
    ending: "locations [0:a; 0:b; 0:e; x;]",
  }));

const access = fc
  .tuple(
    pick(
      "r0 = load(L, <rlx|acq|sc>);",
      "r1 = load(L, <rlx|acq|sc>);",
      "store(L, <1|2|r0|r1 + 1>, <rlx|rel|sc>);",
      "store(L, <1|2>, <rlx|rel|sc>);",
      "<r0 = |r1 = |>exchange(L, <3|r0>, <rlx|acq|rel|ar|sc>);",
      "<r0 = |r1 = |>fetch_<add|or>(L, 1, <rlx|acq|rel|ar|sc>);",
      "fence(<acq|rel|ar|sc>);",
      "r1 = <cas|weak>(L, E, 2, <rlx|acq|rel|ar|sc>, <rlx|acq>);",
      "if (r0 <==|!=> 1) { <store(L, 1, rlx)|*d = 1|r1 = *d|r1 = 1>; }",
    ),
    pick("x", "y"),
    fc.noBias(fc.array(fc.nat(), { minLength: 4, maxLength: 4 })),
  )
  .map(([form, location, choices]) => {
    let next = 0;
    const choose = (_: string, list: string) => list.split("|")[choices[next++] % list.split("|").length];
    return form.replace("L", location).replace(/<([^<>]*)>/g, choose);
  });

/** Two or three threads, in the part of C that herd7 reads too. */
export const races: fc.Arbitrary<Sketch> = fc
  .noBias(fc.array(fc.array(access, { minLength: 2, maxLength: 3 }), { minLength: 2, maxLength: 3 }))
  .map((threads) => ({
    parameters: "atomic_int* x, atomic_int* y, int* d, int* e0, int* e1, int* e2",
    threads: threads.map((lines, core) => {
      const kept = threads.length === 3 ? lines.slice(0, 2) : lines;
      return ["int r0 = 0;", "int r1 = 0;", ...kept].join("\n").replace(/\bE\b/g, `e${core}`);
    }),
    ending: `locations [${threads.map((_, core) => `${core}:r0; ${core}:r1;`).join(" ")} x; y;]\nexists (x=1)`,
  }));
