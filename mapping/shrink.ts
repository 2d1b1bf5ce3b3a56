import { castDraft, type Draft, produce } from "immer";
import { failureOrderOf, ordersOf } from "../litmus/c/operation.js";
import type { CStatement, Fence, MemoryOrder } from "../litmus/c/syntax.js";
import { accessesIn, type CAccess, expressionsIn, substatements } from "../litmus/c/walk.js";
import { unlessRefused } from "../litmus/diagnostic.js";
import { parse } from "../litmus/parse.js";
import { printTest } from "../litmus/print.js";
import type { CTest, Place } from "../litmus/test.js";
import type { Translator } from "./translator.js";
import { type FailedTest, judge, type VerifyOptions } from "./verdict.js";

type Edit = (test: Draft<CTest>) => void;

const WEAKER: Readonly<Record<MemoryOrder, readonly MemoryOrder[]>> = {
  relaxed: [],
  acquire: ["relaxed"],
  release: ["relaxed"],
  acq_rel: ["relaxed", "acquire", "release"],
  seq_cst: ["relaxed", "acquire", "release", "acq_rel"],
};

/** Takes away threads, statements, orders and observed places for as long as some counterexample remains. */
export function shrink(failure: FailedTest, translator: Translator, options: VerifyOptions): FailedTest {
  for (let smallest = failure; ; ) {
    const smaller = firstFailure(simplerTests(smallest.test, translator, options), translator, options);
    if (smaller === undefined) return smallest;
    smallest = smaller;
  }
}

function firstFailure(tests: readonly CTest[], translator: Translator, options: VerifyOptions): FailedTest | undefined {
  const translations = translator.translate(tests);
  for (const [i, test] of tests.entries()) {
    const verdict = unlessRefused(() => judge(test, translations[i], options));
    if (verdict?.kind === "failed") return verdict;
  }
  return undefined;
}

/** Each is printed and read again, which drops those that an edit has left ill-formed. */
function simplerTests(test: CTest, { keepsOrders }: Translator, { limits }: VerifyOptions): CTest[] {
  const weaker = keepsOrders ? [] : weakenings(test);
  const edits = [...threadRemovals(test), ...statementRemovals(test), ...weaker, ...placeRemovals(test)];
  const original = printTest(test);
  return edits.flatMap((edit) => {
    const text = printTest(produce(produce(test, edit), tidy));
    // A `__sync` compare-and-swap has no order to weaken.
    if (text === original) return [];
    return unlessRefused(() => parse(text, { name: test.source.name, limits }) as CTest) ?? [];
  });
}

function threadRemovals({ cores }: CTest): Edit[] {
  if (cores.length < 2) return [];
  return cores.map((_, removed) => (test) => {
    const stays = (place: Place): boolean => place.kind === "memory" || place.core !== removed;
    const renumbered = (place: Place): Place =>
      place.kind === "register" && place.core > removed ? { ...place, core: place.core - 1 } : place;
    test.cores.splice(removed, 1);
    test.locations = test.locations.filter(stays).map(renumbered);
    test.initial = test.initial
      .filter(({ place }) => stays(place))
      .map((entry) => ({ ...entry, place: renumbered(entry.place) }));
  });
}

/** A statement goes, or gives way to one of its blocks. */
function statementRemovals({ cores }: CTest): Edit[] {
  return cores.flatMap(({ body }, core) =>
    substatements(body).flatMap((statement) =>
      [[], ...blocksOf(statement)].map((replacement): Edit => {
        const edited = replaced(body, statement, replacement);
        return (test) => {
          test.cores[core].body = castDraft(edited);
        };
      }),
    ),
  );
}

function blocksOf(statement: CStatement): (readonly CStatement[])[] {
  if (statement.kind === "if") return [statement.consequent, statement.alternative].filter((block) => block.length > 0);
  return "body" in statement ? [statement.body] : [];
}

function replaced(body: readonly CStatement[], old: CStatement, replacement: readonly CStatement[]): CStatement[] {
  const within = (block: readonly CStatement[]): CStatement[] => replaced(block, old, replacement);
  return body.flatMap((statement): readonly CStatement[] => {
    if (statement === old) return replacement;
    if (statement.kind === "if") {
      return [{ ...statement, consequent: within(statement.consequent), alternative: within(statement.alternative) }];
    }
    return ["body" in statement ? { ...statement, body: within(statement.body) } : statement];
  });
}

function orderedIn({ cores }: CTest): (CAccess | Fence)[] {
  const body = cores.flatMap((thread) => thread.body);
  return [...accessesIn(body), ...substatements(body).filter((statement) => statement.kind === "fence")];
}

function weakenings(test: CTest): Edit[] {
  return orderedIn(test).flatMap(({ kind, order }, index) => {
    const valid = ordersOf(kind === "load" || kind === "store" ? kind : "exchange");
    const orders = order === "plain" ? [] : WEAKER[order].filter((weaker) => valid.includes(weaker));
    return orders.map(
      (weaker): Edit =>
        (draft) => {
          const node = castDraft(orderedIn(draft)[index]);
          node.order = weaker;
          if (node.kind === "compare-exchange" && node.failureOrder !== "relaxed")
            node.failureOrder = failureOrderOf(weaker);
        },
    );
  });
}

function placeRemovals({ locations }: CTest): Edit[] {
  return locations.map((_, index) => (test) => {
    test.locations.splice(index, 1);
  });
}

/** Drops the parameters, locals and locations that no statement names any more. */
function tidy(test: Draft<CTest>): void {
  const names = test.cores.map(({ body }) => {
    const declared = substatements(body).flatMap((statement) => ("local" in statement ? [statement.local] : []));
    return new Set([...declared, ...expressionsIn(body)].flatMap((node) => ("name" in node ? [node.name] : [])));
  });
  const isNamed = (place: Place): boolean =>
    place.kind === "register" ? names[place.core].has(place.name) : names.some((own) => own.has(place.name));
  const hasPointers = test.initial.some(({ value }) => value !== undefined && value.kind !== "integer");
  for (const [core, thread] of test.cores.entries()) {
    thread.parameters = thread.parameters.filter(({ name }) => names[core].has(name));
  }
  test.locations = test.locations.filter((place) => isNamed(place) || (hasPointers && place.kind === "memory"));
  test.initial = test.initial.filter(({ place }) => isNamed(place) || (hasPointers && place.kind === "memory"));
}
