import { describe, expect, test } from "vitest";
import { shippedModel } from "../../model/shipped.js";
import { runSketch, type Sketch } from "../executor/aarch64/notation.js";
import { ARM_CASES } from "./orderings.js";

/** From the weakest to the strongest. */
const MODELS = ["arm", "arm-rcsc", "tso", "sc"];

function allowedBy(sketch: Sketch): string[] {
  return MODELS.filter((name) => runSketch(sketch, { model: shippedModel(name) }).verdict === "allowed");
}

function storeBuffering(store: string, between: string, load: string): Sketch {
  return {
    cores: [`${store},[X20]; ${between}; ${load},[X21]`, `${store},[X21]; ${between}; ${load},[X20]`],
    outcome: "0:X0=0 /\\ 1:X0=0",
  };
}

describe("the shipped hardware models", () => {
  test.each([
    ["STR W10", "NOP", "LDR W0", ["arm", "arm-rcsc", "tso"]],
    ["STR W10", "DMB ST", "LDR W0", ["arm", "arm-rcsc", "tso"]],
    ["STR W10", "DMB ISH", "LDR W0", []],
    ["STLR W10", "NOP", "LDAR W0", []],
    ["STLR W10", "NOP", "LDAPUR W0", ["arm", "tso"]],
    ["SWP W10,W3", "NOP", "LDR W0", ["arm", "arm-rcsc"]],
    ["STR W10", "NOP", "LDADD WZR,W0", ["arm", "arm-rcsc"]],
    ["STR W10", "MOV W3,#5; CAS W3,W3,[X22]", "LDR W0", ["arm", "arm-rcsc"]],
  ])("store buffering with %s, %s and %s is allowed by %j", (store, between, load, models) => {
    expect(allowedBy(storeBuffering(store, between, load))).toEqual(models);
  });

  test("only Arm lets a message overtake its flag", () => {
    const cores = ["STR W10,[X20]; STR W10,[X21]", "LDR W1,[X21]; LDR W0,[X20]"];
    expect(allowedBy({ cores, outcome: "1:X1=1 /\\ 1:X0=0" })).toEqual(["arm", "arm-rcsc"]);
  });

  test("tso lets a core read its own write early", () => {
    const cores = ["STR W10,[X20]; LDR W1,[X20]; LDR W0,[X21]", "STR W10,[X21]; LDR W1,[X21]; LDR W0,[X20]"];
    expect(allowedBy({ cores, outcome: "0:X0=0 /\\ 1:X0=0" })).toEqual(["arm", "arm-rcsc", "tso"]);
  });

  test("every model allows an outcome of taking turns", () => {
    expect(allowedBy({ ...storeBuffering("SWP W10,W3", "NOP", "LDR X0"), outcome: "0:X0=0 /\\ 1:X0=1" })).toEqual(
      MODELS,
    );
  });

  test.each(ARM_CASES.filter(({ verdict }) => verdict === "forbidden"))(
    "none is weaker than arm on $name",
    (sketch) => {
      expect(allowedBy(sketch)).toEqual([]);
    },
  );
});
