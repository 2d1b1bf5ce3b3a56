import type { NamedTerm, Sort } from "../model.js";
import { BASE_RELATIONS, BASE_SETS } from "../vocabulary.js";
import { type Meaning, NOTHING, PRIMITIVES, type Scope } from "./meaning.js";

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
let amo = amo & loc
let rmw = amo | lxsx
let RMW = domain(rmw) | range(rmw)
let si = sm
let PoD = B and BR = B and NDATA = ADDR and EXEC = M
let partition = classes-loc
let rec map f members = match members with {} -> {} || member ++ rest -> f member ++ map f rest end
let as_transitive(order) = order+
let same-oa _ = 0 and at-least-one-writable _ = 0 and oa-changes _ = 0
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
const EMPTY_SETS: readonly string[] = [
  ...["PTE", "D-PTE", "I-PTE", "TTD", "PTEV", "PTEINV", "PTEAF0", "PTEDB0", "AF", "DB", "SPURIOUS"],
  ...["TLBI", "TLBIIS", "TLBInXS", "MMU", "D-MMU", "I-MMU", "Translation", "AccessFlag", "Permission"],
  ...["Instr", "Restricted-CMODX", "DC.CVAU", "DC.CVAC", "DC.CIVAC", "DC.IVAC", "IC.IALLU", "IC.IALLUIS", "IC.IVAU"],
  ...["EXC-RET", "SVC", "UndefinedInstruction", "GCS", "SPEC", "LKW", "CON"],
];

const EMPTY_RELATIONS: readonly string[] = ["inv-domain", "inv-field", "PTEtoPA"];

/** It keeps its name, so that a clause is quoted as it was written. */
function nothingNamed(name: string, sort: Sort): NamedTerm {
  return { op: "named", sort, name, recursive: false, standard: true, body: NOTHING[sort] };
}

export function baseScope(): Scope {
  const meanings = new Map<string, Meaning>();
  for (const name of EMPTY_SETS) meanings.set(name, nothingNamed(name, "set"));
  for (const name of EMPTY_RELATIONS) meanings.set(name, nothingNamed(name, "relation"));
  for (const name of BASE_SETS) meanings.set(name, { op: "base", sort: "set", name });
  for (const name of BASE_RELATIONS) meanings.set(name, { op: "base", sort: "relation", name });
  for (const name of PRIMITIVES) meanings.set(name, { op: "primitive", name });
  return meanings;
}

const LACKING: readonly (readonly [names: readonly string[], reason: string])[] = [
  [["tag2events", "tag2instrs", "tag2scope", "tag2level", "tag2fenced", "fromto"], "there are no bell files"],
  [["lift", "delift", "deliftinter"], "there are no relations between classes of events"],
  [["NT"], "a non-temporal access is not marked"],
  [["control", "equiv-spec"], "only the path that is taken has events"],
  [["tst", "depend", "success", "partial_po"], "it belongs to other architectures"],
  [["pco"], "no part of co is worked out beforehand; use co0"],
];

/** Why a name that herd7 defines has no meaning here. Taking it as empty would change the model unnoticed. */
export function whyLacking(name: string): string | undefined {
  return LACKING.find(([names]) => names.includes(name))?.[1];
}

const CROSS = `
let generate_cos(order) = generate_orders(W, order)
let co_locs(order, classes) = map (fun events -> linearisations(events, order)) classes
let rec unions(sets) = match sets with {} -> {} || set ++ rest -> set | unions rest end
let rec cross(factors) = match factors with
  || {} -> {0}
  || factor ++ rest -> let others = cross rest in unions(map (fun part -> map (fun other -> part | other) others) factor)
end
`;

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
      return "";
    case "cos.cat":
    case "cos-no-opt.cat":
    case "ncos.cat":
    case "cross.cat":
      return CROSS;
    case "cos-opt.cat":
    case "cos-ok-opt.cat":
      return CROSS + OBSERVED_COHERENCE;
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
