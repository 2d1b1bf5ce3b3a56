import { compileModel } from "../../model/cat/compile.js";
import { shippedModel } from "../../model/shipped.js";

export const modelOf = (text, name = "model") =>
  compileModel({ name, text: `"${name}"\ninclude "cos.cat"\n${text}\n` });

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
  incoherent: modelOf(`
    empty rmw & (fr; coe)
    acyclic (po; [F]; po) | (rf \\ rfi) | [W]; (po; coe) | (data; rf; [R]) & (M * M) | rf^-1; coe`),
};
