import fc from "fast-check";
import { compileModel } from "../../model/cat/compile.js";
import { shippedModel } from "../../model/shipped.js";

export const modelOf = (text, name = "model") =>
  compileModel({ name, text: `"${name}"\ninclude "cos.cat"\n${text}\n` });

/** Coherence within a core, one relation at a time. */
const FORWARD = ["irreflexive po-loc; rf", "irreflexive po-loc; coi", "irreflexive [W]; po-loc; fr"];
const EXCUSED_ATOMICITY = "empty (rmw & (fr; co)) \\ (fri; coi)";

/** Between them, these reach every way in which an axiom can be checked. */
export const MODELS = {
  ...Object.fromEntries(["arm", "arm-rcsc", "sc", "tso"].map((name) => [name, shippedModel(name)])),
  "not monotone": modelOf(`
    acyclic po-loc | rf | co | fr
    let next = co \\ (co; co)
    empty rmw \\ (rf^-1; next) as adjacent
    empty [R & A] \\ ([range(rfe)] | (po; po^-1))
    ~empty rf | [IW]
    flag ~empty rfi as forwards`),
  recursive: modelOf(`
    let rec before = po | [L]; rf; [A | Q] | seen; before
    and seen = before; rfe; [A] | seen; seen
    irreflexive before; (rf | co | fr)*
    acyclic addr | data | ctrl | rf | (fre; rfe) & (M * M)`),
  "coherent by parts": modelOf([...FORWARD, EXCUSED_ATOMICITY, "acyclic addr | data | ctrl | rfe"].join("\n")),
  incoherent: modelOf(`
    empty rmw & (fr; coe)
    acyclic (po; [F]; po) | (rf \\ rfi) | [W]; (po; coe) | (data; rf; [R]) & (M * M) | rf^-1; coe`),
};

const LOCAL = [
  ...[
    "po",
    "[R]; po",
    "po; [W]",
    "po-loc",
    "po-loc; [W]",
    "[A | Q]; po",
    "po; [L]",
    "po; [F]; po",
    "rmw",
    "amo | lxsx",
  ],
  ...[
    "addr",
    "data",
    "ctrl",
    "ctrl; [W]",
    "pick-ctrl; [W]",
    "pick-addr; po?; [W]",
    "addr; po; [W]",
    "pick-data \\ data",
  ],
  ...["po \\ (W * R)", "po \\ (po; po)", "[domain(rmw)]; po", "[range(rmw)]; po", "po; [range(ctrl)]", "iico_order"],
];
const SHARED = [
  ...["rf", "rfe", "co", "coe", "fr", "fre", "rf; sm", "fre; sm", "co; sm", "[L]; rf; [A | Q]", "(addr | data); rfi"],
  ...["rfe; po", "po; rfe", "fre; rfe", "rf \\ po", "co & (L * W)", "rf; rmw", "(rf; rmw)+; rf"],
];
const OTHERS = [
  ...["empty rmw & (fre; coe)", "empty rmw & (fr; co)", "irreflexive (po | [L]; rf; [A | Q])+; (rf | co | fr)*"],
  ...[
    "flag ~empty [R]; po-loc; [R] as twice",
    "flag ~empty rfi as forwards",
    "empty [L]; coe; [X]",
    "empty Q \\ domain(po)",
  ],
];

/** Models of a few axioms, most of them with some coherence. */
export const randomModels = (() => {
  const some = (parts) => fc.shuffledSubarray(parts, { minLength: 1, maxLength: 6 });
  const order = fc
    .tuple(some(LOCAL), fc.oneof(fc.constantFrom(["rfe", "co", "fr"], ["rf", "co", "fr"], ["rf"]), some(SHARED)))
    .map((parts) => `acyclic (${parts.flat().join(") | (")})`);
  const coherence = fc.oneof(
    fc.constantFrom([], ["acyclic po-loc | rf | co | fr", "empty rmw & (fre; coe)"]),
    fc.subarray(FORWARD).map((some) => [...some, EXCUSED_ATOMICITY]),
  );
  return fc
    .tuple(coherence, fc.array(order, { minLength: 1, maxLength: 2 }), fc.subarray(OTHERS, { maxLength: 2 }))
    .map((axioms) => axioms.flat().join("\n"));
})();
