import { expect, test } from "vitest";
import { run } from "../../executor/run.js";
import { parse } from "../../litmus/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { CONSTRUCTS, PROBES } from "./constructs.js";

const compile = (text: string, variants: string[] = []) => compileModel({ name: "m.cat", text }, { variants });

test.each(CONSTRUCTS)("$name", ({ text, forbids, variants }) => {
  const model = compile(text, variants);
  const forbidden = [...PROBES].filter(([, probe]) => run(parse(probe), { model }).verdict === "forbidden");
  expect(forbidden.map(([name]) => name).join(" ")).toBe(forbids);
});
