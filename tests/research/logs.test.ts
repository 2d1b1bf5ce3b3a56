import { describe, expect, it } from "vitest";
import { run } from "../../executor/run.js";
import { compareLogs } from "../../research/logs/compare.js";
import { entryOf, parseLog } from "../../research/logs/log.js";
import { renderHerd } from "../../viz/text/herd.js";
import { EXAMPLES } from "../litmus/samples.js";
import { example, HARDWARE_LOG, MODEL_LOG } from "./samples.js";

const read = (text: string) => parseLog({ name: "log", text });
const compared = (first: string, second: string) => compareLogs([read(first), read(second)]).tests[0];
const WITHOUT_LAST = MODEL_LOG.replace("States 3", "States 2").replace("1:X0=1; [x]=1;\n", "");
const WELL_BEHAVED = HARDWARE_LOG.replace("x=0xffffffff", "x=1").replace("Sometimes", "Never");

const logOf = (heading: string, ...states: string[]) => `Test t Allowed\n${heading}\n${states.join("\n")}\nOk\n`;

describe("comparing logs", () => {
  it.each([
    ["0:V0.4S={1,0,0,0};", "0:V0.S={1,0,0,0};", "consistent"],
    ["0:V0.4S={1,0,0,0};", "0:V0.S={0,1,0,0};", "forbidden"],
    ["0:X0=1; Fault(P0:L0,x,MMU:Translation);", "0:X0=1; fault(P0:L0,x);", "consistent"],
    ["0:X0=1; ~Fault(P0:L0,x);", "0:X0=1; fault(P0:L0,x);", "forbidden"],
  ])("a model's %s against a machine's %s is %s", (allowed, seen, status) => {
    expect(compared(logOf("States 1", allowed), logOf("Histogram (1 states)", `5 :>${seen}`)).status).toBe(status);
  });

  it("flags what a machine showed and the model forbids, in either order, adding up the runs", () => {
    const seen = (count) => ({ values: ["1", "4294967295"], count });
    expect(compared(HARDWARE_LOG, MODEL_LOG)).toMatchObject({
      status: "forbidden",
      only: [[seen("7")], { length: 2 }],
    });
    expect(compared(MODEL_LOG, HARDWARE_LOG + HARDWARE_LOG).only[1]).toEqual([seen("14")]);
  });

  it.each([
    ["a machine that shows fewer states", MODEL_LOG, WELL_BEHAVED, "consistent"],
    ["a machine, against a model cut at a loop", MODEL_LOG.replace("\nNo", "\nLoop No"), HARDWARE_LOG, "undecided"],
    ["a machine, against an undefined test", MODEL_LOG.replace("\nNo", "\nUndef"), HARDWARE_LOG, "consistent"],
    ["another test of the same name", MODEL_LOG.replace("aa11", "bb22"), HARDWARE_LOG, "undecided"],
    ["two machines", WELL_BEHAVED, HARDWARE_LOG, "different"],
    ["Windows line endings", MODEL_LOG.replaceAll("\n", "\r\n"), MODEL_LOG, "same"],
    ["a missing state", MODEL_LOG, WITHOUT_LAST, "different"],
    ["a state missing after a timeout", MODEL_LOG, `${WITHOUT_LAST}Flag incomplete-timeout\n`, "undecided"],
    ["a sign, between models", MODEL_LOG, MODEL_LOG.replace("=-1;", "=4294967295;"), "different"],
    ["hexadecimal", MODEL_LOG, MODEL_LOG.replace("=-1;", "=0xffffffff;"), "same"],
    ["other places", MODEL_LOG, MODEL_LOG.replaceAll("[x]", "[y]"), "undecided"],
  ])("judges %s", (_, first, second, status) => {
    expect(compared(first, second).status).toBe(status);
  });

  it("names the tests that only one log has", () => {
    const { unmatched } = compareLogs([
      read(MODEL_LOG + MODEL_LOG),
      read(MODEL_LOG + MODEL_LOG.replaceAll("MP", "SB")),
    ]);
    expect(unmatched).toEqual([["MP"], ["SB"]]);
  });

  it("compares verdicts where a log has no states", () => {
    const verdictOf = (name) => ({ ...entryOf(run(example(name), { verdictOnly: true })), name: "t" });
    expect(compareLogs([[verdictOf("mp")], [verdictOf("mp+stlr+ldar")]]).tests[0].status).toBe("different");
  });

  it("reads our herd format as the result that it was made from", () => {
    const results = [...EXAMPLES.keys()].map((name) => run(example(name)));
    const { tests } = compareLogs([read(results.map(renderHerd).join("")), results.map(entryOf)]);
    expect(tests.map(({ status }) => status)).toEqual(results.map(() => "same"));
  });

  it.each([
    ["AArch64 MP", /holds no results/],
    [MODEL_LOG.slice(0, 45), /log:2:1: the results of MP are cut off/],
    [MODEL_LOG.replace("States 3", "States 4"), /should have 4 states here, but has 3/],
    [MODEL_LOG.replace("[x]=1;", "[x]"), /log:4:8: expected a place and its value/],
  ])("refuses a damaged log (%#)", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
