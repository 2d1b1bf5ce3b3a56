import fc from "fast-check";
import type { Sketch } from "../executor/aarch64/notation.js";
import { expand } from "./templates.js";

const { DIFFERENTIAL_PROGRAMS = 40, DIFFERENTIAL_SEED = 1 } = process.env;

/** A piece of code reads W0 and may replace it, so that dependencies chain. `@` is a register that points to memory. */
const ADDRESS = "<MOV X5,@|MOV X5,@|EOR W5,W0,W0; ADD X5,@,W5,UXTW>";
const VALUE = "<MOV W6,#<1|2>|EOR W6,W0,W0; ADD W6,W6,#1>";
const ORDER = "<|||A|L|AL>";
const LINKS = [
  "<DMB SY|DMB LD|DMB ST|DSB ST|ISB>",
  "CBNZ W0,.+4<|; ISB>",
  "CMP W0,#1; <CSEL|CSINC> W0,<W0|WZR|W10>,<W0|WZR>,<EQ|NE>",
];

/** The second core uses only the first two `accesses`, a load and a store, which keeps herd7 quick. */
export const KINDS: Record<string, { flags: string[]; initial: string; accesses: string[] }> = {
  atomics: {
    flags: ["-optace", "true"],
    initial: "int x; int y; int z;",
    accesses: [
      "<LDR|LDR|LDAR|LDAPR> W0,[X5]",
      `${VALUE}; <STR|STR|STLR> W6,[X5]<|; LDR W0,[X5]>`,
      `${VALUE}; <SWP|LDADD>${ORDER} W6,<W0|W0|WZR>,[X5]<|; <LDR|LDAPR> W0,[X5]>`,
      `${VALUE}; <MOV W0,#1|EOR W0,W0,W0>; CAS${ORDER} W0,W6,[X5]`,
      "<LDXR|LDAXR> W0,[X5]; <STXR|STLXR> W7,W11,[X5]",
    ],
  },
  "pairs and vectors": {
    flags: ["-variant", "neon", "-optace", "true"],
    initial: "int x[2]; int y[2]; int z[2];",
    accesses: [
      "LDR W0,[X5,#<0|4>]",
      `${VALUE}; STR W6,[X5,#<0|4>]`,
      "<LDP|LDIAPP> <W0,W7|W7,W0>,[X5]",
      `${VALUE}; <STP|STILP> <W6,W11|W11,W6>,[X5]`,
      "<LDAPUR S0,[X5,#4]|LD1 {V0.S}[<0|1>],[X5]|LDP S0,S1,[X5]>; MOV W0,V0.S[0]",
      `${VALUE}; MOV V0.S[<0|1>],W6; <STLUR S0|ST1 {V0.2S}>,[X5]`,
    ],
  },
  "mixed sizes": {
    flags: ["-variant", "mixed"],
    initial: "uint16_t x; uint16_t y; uint16_t z;",
    accesses: [
      "<<LDRH|LDAPRH|LDRB> W0,[X5]|LDRB W0,[X5,#1]>",
      `${VALUE}; ORR W6,W6,#256; <<STRH|STLRH|STRB> W6,[X5]|STRB W6,[X5,#1]>`,
      `${VALUE}; <SWP|LDADD>${ORDER}<B|H> W6,W0,[X5]`,
    ],
  },
};

export function programsOf({ initial, accesses }: (typeof KINDS)[string]): Sketch[] {
  const program = fc.gen().map((draw): Sketch => {
    const choose = (count: number) => draw(fc.nat, count - 1);
    const pick = (options: string[]) => expand(options[choose(options.length)], choose);
    const access = (base: string, among = accesses) => `${pick([ADDRESS]).replace("@", base)}; ${pick(among)}`;
    const link = () => (choose(3) === 0 ? access(pick(["<X20|X21|X22|X22>"])) : pick(LINKS));
    const cores = [
      [access("X20"), "MOV W1,W0", link(), link(), access("X21")],
      [access("X21", accesses.slice(0, 2)), "MOV W1,W0", "DMB SY", access("X20", accesses.slice(0, 2))],
    ];
    const shown = ["0:X0", "0:X1", "0:X7", "1:X0", "1:X1", "1:X7", "x", "y"];
    return { cores: cores.map((pieces) => pieces.join("; ")), initial, shown };
  });
  return fc.sample(fc.noBias(program), { numRuns: Number(DIFFERENTIAL_PROGRAMS), seed: Number(DIFFERENTIAL_SEED) });
}
