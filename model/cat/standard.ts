import { BASE_RELATIONS, BASE_SETS } from "../vocabulary.js";
import type { Meaning, Scope } from "./meaning.js";

/** What every model starts with, beside the base names. */
export const PRELUDE = String.raw`
let emptyset = R & 0
let M = R | W
let Exp = M \ NExp
let po-loc = po & loc
let rfe = rf & ext and rfi = rf & int
let coe = co & ext and coi = co & int
let fre = fr & ext and fri = fr & int
let ca = co | fr
let invrf = rf^-1
let FW = W \ domain(co)
let co0 = co & (IW * W | W * FW)
let rmw = (amo | lxsx) & loc
let RMW = domain(rmw) | range(rmw)
let si = sm
let fencerel(fences) = po; [fences]; po
let ctrlcfence(dependency, fences) = dependency; [fences]; po
let toid(events) = [events]
let udr(pairs) = domain(pairs) | range(pairs)
let imply(premise, conclusion) = conclusion | ~premise
let nodetour(direct, out, back) = direct \ (out; back)
let singlestep(order) = order \ (order; order)
procedure inclusion(part, whole) = empty part \ whole end
procedure subseteq(part, whole) = empty part \ whole end
procedure total(order, events) = empty (events * events) \ (order | order^-1) end
`;

/** herd7's sets for what no test that runs here can contain, such as page tables. */
const EMPTY_SETS: readonly string[] = ["PTE", "TTD", "Instr", "TLBI", "SPEC", "LKW", "CON"];

export function baseScope(): Scope {
  const meanings = new Map<string, Meaning>();
  for (const name of EMPTY_SETS) meanings.set(name, { op: "empty", sort: "set" });
  for (const name of BASE_SETS) meanings.set(name, { op: "base", sort: "set", name });
  for (const name of BASE_RELATIONS) meanings.set(name, { op: "base", sort: "relation", name });
  for (const name of ["domain", "range"] as const) meanings.set(name, { op: "primitive", name });
  return meanings;
}

const LACKING: readonly (readonly [names: readonly string[], reason: string])[] = [
  [["B", "BR", "PoD", "BCC", "PRED"], "branches are not events here; use ctrl and pick-ctrl"],
  [
    ["Rreg", "Wreg", "rf-reg", "ADDR", "DATA", "NDATA"],
    "register accesses are not events here; use addr, data, ctrl and their pick- forms",
  ],
  [
    ["linearisations", "generate_cos", "generate_orders", "classes", "classes-loc", "partition", "cross", "map"],
    "a model cannot build sets of sets or of relations; co is built in",
  ],
  [["tag2events", "tag2instrs", "tag2scope"], "there are no bell files"],
  [["same-values", "different-values"], "a model cannot see values"],
];

/** Why a name that herd7 defines has no meaning here. Taking it as empty would change the model unnoticed. */
export function whyLacking(name: string): string | undefined {
  return LACKING.find(([names]) => names.includes(name))?.[1];
}

/** Keeps only the coherence orders that agree with each core's own view, as herd7's optimised generator does. */
const OBSERVED_COHERENCE = "irreflexive (rf | ca | ca; rf); po-loc as ConsCo";

const AARCH64_FENCES = `
let dmb.full = DMB.SY | DMB.OSH | DMB.ISH | DMB.NSH and dsb.full = DSB.SY | DSB.OSH | DSB.ISH | DSB.NSH
let dmb.ld = DMB.LD | DMB.OSHLD | DMB.ISHLD | DMB.NSHLD and dsb.ld = DSB.LD | DSB.OSHLD | DSB.ISHLD | DSB.NSHLD
let dmb.st = DMB.ST | DMB.OSHST | DMB.ISHST | DMB.NSHST and dsb.st = DSB.ST | DSB.OSHST | DSB.ISHST | DSB.NSHST
`;

function filters(): string {
  const pairs = ["RR", "RW", "RM", "WR", "WW", "WM", "MR", "MW", "MM", "AA", "AP", "AM", "PA", "PP", "MA"];
  const restrictions = pairs.map((pair) => `let ${pair}(pairs) = [${pair[0]}]; pairs; [${pair[1]}]`);
  return ["let A = A | X let P = M \\ A let atom = [A] let noid(pairs) = pairs \\ id", ...restrictions].join("\n");
}

const absent = (names: string): string => `let ${names.split(" ").join(" = 0 and ")} = 0`;

const ARM_FENCES = `
let dmb.ish = fencerel(DMB.ISH) and dmb.st = fencerel(DMB.ST) and dsb.st = fencerel(DSB.ST) and isb = fencerel(ISB)
let ctrlisb = ctrlcfence(ctrl, ISB)
`;

/** The text that stands for a file of herd7's library, if we have one. */
export function libraryFile(name: string): string | undefined {
  switch (name) {
    case "stdlib.cat":
    case "cos.cat":
    case "cos-no-opt.cat":
    case "ncos.cat":
    case "cross.cat":
      return "";
    case "cos-opt.cat":
    case "cos-ok-opt.cat":
      return OBSERVED_COHERENCE;
    case "filters.cat":
      return filters();
    case "aarch64fences.cat":
      return AARCH64_FENCES;
    case "armfences.cat":
      return ARM_FENCES;
    case "x86fences.cat":
      return absent("mfence lfence sfence");
    case "ppcfences.cat":
      return absent("sync lwsync eieio isync ctrlisync");
    case "fences.cat":
      return ["x86", "ppc", "arm", "aarch64"].map((family) => `include "${family}fences.cat"`).join("\n");
    default:
      return undefined;
  }
}
