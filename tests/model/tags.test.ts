import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { shippedModel } from "../../model/shipped.js";
import { TEXTS } from "../../model/texts.generated.js";
import { EXAMPLES } from "../litmus/samples.js";
import { TAG_ORDERINGS, taggedText } from "./tag-orderings.js";

function withoutClause(clause: string) {
  const source = (name: string) => ({
    name,
    text: TEXTS.get(name)?.replace(new RegExp(`^let ${clause} =.*$`, "m"), `let ${clause} = 0`) ?? "",
  });
  return compileModel(source("arm-mte.cat"), {
    resolveInclude: (name) => (TEXTS.has(name) ? source(name) : undefined),
  });
}

test.each(TAG_ORDERINGS)("$cores.0, with $variants: $clause", (ordering) => {
  const parsed = parse(taggedText(ordering));
  const { clause } = ordering;
  expect(run(parsed).verdict).toBe(clause ? "forbidden" : "allowed");
  if (clause) expect(run(parsed, { model: withoutClause(clause) }).verdict).toBe("allowed");
});

test.each(["STR W10,[X20]", "SWP W10,W9,[X20]", "LDXR W0,[X20]; STXR W7,W10,[X20]"])(
  "the failed asynchronous check of %s holds back no write",
  (store) => {
    const cores = [`${store}; STG X24,[X21]`, "STG X21,[X21]; DMB SY; STG X23,[X20]"];
    const outcome = "0:TFSR_ELx=1 /\\ x[0]=1 /\\ tag(y)=:green";
    expect(run(parse(taggedText({ cores, outcome, variants: "asym" }))).verdict).toBe("allowed");
  },
);

const USE_AFTER_FREE = parse(EXAMPLES.get("use-after-free") ?? "");

test.each(["arm", "arm-rcsc", "tso"])("%s says nothing of tags, and refuses a test that has them", (name) => {
  expect(() => run(USE_AFTER_FREE, { model: shippedModel(name) })).toThrow(/says nothing of the tag checks/);
});

test("nor is it enough for a model to name Exp", () => {
  const model = compileModel({ name: "mine.cat", text: "acyclic [Exp]; po | rf | co | fr" });
  expect(() => run(USE_AFTER_FREE, { model })).toThrow(/says nothing of the tag checks/);
});

test("sequential consistency catches every use after free", () => {
  expect(run(USE_AFTER_FREE, { model: shippedModel("sc") }).verdict).toBe("forbidden");
});

test.each([...EXAMPLES].filter(([name]) => !/^(c-|use-after)/.test(name)))("tags change no state of %s", (_, text) => {
  const [plain, tagged] = [run(parse(text)), run(parse(text), { variants: ["memtag"] })];
  expect(tagged.model).toBe("arm-mte");
  expect(tagged.states.map(({ values }) => values)).toEqual(plain.states.map(({ values }) => values));
  expect([tagged.incomplete, tagged.hangs]).toEqual([plain.incomplete, plain.hangs]);
});
