import fc from "fast-check";
import { expand } from "../system/templates.js";

/** As in the plain differential test, pieces pass a dependency on in W0. `G` and `R` are a location's green and red pointers. */
const ADDRESSES = [
  "MOV X5,<G|G|R>",
  "MOV X5,<G|G|R>",
  "EOR W5,W0,W0; ADD X5,<G|G|R>,W5,UXTW",
  "CMP W0,#1; CSEL X5,<G|R>,<G|R>,EQ",
];
const VALUE = "<MOV W6,#<1|2>|MOV W6,#1|EOR W6,W0,W0; ADD W6,W6,#1>";
const COLOUR = "<MOV X6,R|MOV X6,R|MOV X6,G|EOR W6,W0,W0; ADD X6,R,W6,UXTW|CMP W0,#1; CSEL X6,R,<G|R>,EQ>";
const ORDER = "<|||A|L|AL>";
const LINKS = [
  "NOP",
  "<DMB SY|DMB LD|DMB ST|DSB ST|DSB LD|ISB|ISB>",
  "CBNZ W0,.+4<|; ISB>",
  "CMP W0,#1; CSEL W0,<W0|WZR>,WZR,EQ",
];
const LOAD = "<LDR|LDR|LDR|LDAR|LDAPR> W0,[X5]";
const STORE = `${VALUE}; <STR|STR|STR|STLR> W6,[X5]`;
const LOAD_TAG = "MOV X9,G; LDG X9,[X5]; EOR X0,X9,X9";
const STORE_TAG = `${COLOUR}; STG X6,[X5]`;
const PLAIN = [LOAD, STORE, LOAD_TAG, STORE_TAG, STORE_TAG];

const ACCESSES: Record<string, string[]> = {
  "loads and stores": [
    ...PLAIN,
    LOAD,
    `${STORE_TAG}; MOV X5,<G|R>; <${LOAD}|${STORE}|${LOAD_TAG}>`,
    `${COLOUR}; STZG X6,[X5]`,
    `${LOAD}; MOV W7,W0; MOV X5,<G|R>; ${LOAD}`,
  ],
  atomics: [
    LOAD,
    STORE_TAG,
    `${VALUE}; <SWP|LDADD>${ORDER} W6,<W0|W0|WZR>,[X5]<|; LDR W0,[X5]>`,
    `${VALUE}; <MOV W0,#1|EOR W0,W0,W0>; CAS${ORDER} W0,W6,[X5]`,
    "<LDXR W7,[G]; |LDAXR W0,[X5]; |><STXR|STLXR> W7,W10,[X5]",
  ],
  "pointers in memory": [
    ...PLAIN,
    `MOV X6,<G|R>; <STR|STLR> X6,[X26]`,
    `<LDR|LDR|LDAR> X8,[X26]; <LDR W0,[X8]|STR W10,[X8]|STG X8,[X8]|MOV X9,G; LDG X9,[X8]>`,
    "IRG X8,X5,X27; <STG X8,[X8]|LDR W0,[X8]|STG X8,[X8]; STLR X8,[X26]>",
  ],
};

const VARIANTS = "memtag,<sync|sync|sync,skip|sync,skip|async|async|asym|asym,skip|sync,store-only>";
const POINTERS = { x: ["X20", "X23"], y: ["X21", "X24"], z: ["X22", "X25"] };
type Name = keyof typeof POINTERS;

function textOf(name: string, variants: string, initial: string, cores: string[][]): string {
  const pointers = Object.entries(POINTERS).map(([at, [green, red]]) => `#:${green}=${at}:green; #:${red}=${at}:red;`);
  const registers = `${pointers.join(" ")} #:X10=1; #:X26=p; #:X27={:blue,:black,:white,:cyan,:yellow,:magenta};`;
  const height = Math.max(...cores.map((code) => code.length));
  const shown = "#:X0; #:X1; #:X7; #:X9; #:TFSR_ELx; fault(P#);";
  const onEachCore = (text: string) => cores.map((_, core) => text.replaceAll("#", `${core}`));
  return [
    `AArch64 ${name}`,
    `Variant=${variants}`,
    `{ int x; int y; int z; int *p=x:green; ${initial}`,
    ...onEachCore(registers),
    "}",
    `${onEachCore("P#").join(" | ")} ;`,
    ...Array.from({ length: height }, (_, row) => `${cores.map((code) => code[row] ?? "").join(" | ")} ;`),
    `locations [${onEachCore(shown).join(" ")} x; y; tag(x); tag(y);]`,
    "exists (fault(P0,x) \\/ fault(P1,y))\n",
  ].join("\n");
}

type Picker = (...templates: string[]) => string;
type Shape = (pick: Picker) => string[][];

function at(name: string, code: string): string {
  return code.replace(/\b[GR]\b/g, (colour) => POINTERS[name as Name][Number(colour === "R")]);
}

/** Two cores that go from x to y and from y to x. The second is short and strongly ordered, so that the first decides. */
function anyOf(accesses: string[]): Shape {
  return (pick) => {
    const access = (name: string) => at(name, `${pick(...ADDRESSES)}; ${pick(...accesses)}`);
    const link = () => (pick("<access||>") ? access(pick("<x|y|z|z>")) : pick(...LINKS));
    const simple = (name: string) => at(name, `${pick(ADDRESSES[0])}; ${pick(...PLAIN, ...PLAIN, ...accesses)}`);
    return [
      [access("x"), "MOV W1,W0", link(), link(), access("y")],
      [simple("y"), "MOV W1,W0", "DMB SY", simple("x")],
    ];
  };
}

const DEPENDENT = "<MOV X5,@|EOR W5,W0,W0; ADD X5,@,W5,UXTW|CMP W0,#1; CSEL X5,@,@,EQ>";

/** What one core does through X5, with what the other must do to see it or be seen. */
const MEETINGS = [
  ["G", "<LDR|LDR|LDR|LDAPR> W0,[X5]", "STR W10,[G]"],
  ["G", "<LDR|LDR|LDR|LDAPR> W0,[X5]", "STR W10,[G]"],
  ["G", "STR W10,[X5]", "LDR W0,[G]"],
  ["G", LOAD_TAG, "STG R,[G]"],
  ["G", "STG R,[X5]", LOAD_TAG.replace("X5", "G")],
  ["<G|R>", "<LDR W0,|LDR W0,|STR W10,|SWP W10,W0,|STXR W7,W10,>[X5]", "STG R,[G]"],
];

/** Each carries the dependency in W0 on, or ends it, by way of z, which no other core touches. */
const PRIVATE_LINKS = [
  `${DEPENDENT.replaceAll("@", "G")}; <LDR W0,|LDR W7,|STR W10,|STXR W7,W10,|STG G,>[X5]`,
  `${DEPENDENT.replaceAll("@", "R")}; <LDR W7,|STR W10,|STXR W7,W10,>[X5]`,
  `${DEPENDENT.replaceAll("@", "G")}; STG X5,[G]; <LDR W0,[G]|LDR W0,[G]|LDR W7,[R]|STR W10,[G]|${LOAD_TAG.replace("X5", "G")}>`,
  "<CMP W0,#1; CSEL W6,W10,W10,EQ|EOR W6,W0,W0>; STR W6,[G]; LDR W0,[G]",
  "EOR W6,W0,W0; <LDADD|SWP> W6,WZR,[G]; LDR W0,[G]",
  "ISB",
  "CBNZ W0,.+4<|; ISB>",
  "CMP W0,#1; CSEL W0,W0,WZR,EQ",
  "<DMB LD|DMB ST|DSB ST|DSB LD>",
];

/** The cores surely meet at x and at y, so every test asks whether one chain of links orders its two ends. */
const chain: Shape = (pick) => {
  const [first, last] = ["x", "y"].map((name) => {
    const [colour, own, other] = MEETINGS[Number(pick(...MEETINGS.map((_, i) => `${i}`)))];
    const address = pick(name === "x" ? "MOV X5,@" : DEPENDENT).replaceAll("@", pick(colour));
    return [at(name, `${address}; ${pick(own)}`), at(name, other)];
  });
  const links = Array.from({ length: Number(pick("<0|1|1|2|2|3>")) }, () => at("z", pick(...PRIVATE_LINKS)));
  return [
    [first[0], "MOV W1,W0", ...links, last[0]],
    [last[1], "MOV W1,W0", "DMB SY", first[1]],
  ];
};

export const TAGGED_SHAPES: Record<string, Shape> = {
  ...Object.fromEntries(Object.entries(ACCESSES).map(([name, accesses]) => [name, anyOf(accesses)])),
  "chains of dependencies": chain,
};

export function taggedPrograms(shape: Shape, numRuns: number, seed: number): string[] {
  const program = fc.gen().map((draw) => {
    const choose = (count: number) => draw(fc.nat, count - 1);
    const pick: Picker = (...templates) => expand(templates[choose(templates.length)], choose);
    const code = shape(pick).map((pieces) => pieces.join("; ").split("; "));
    const [variants, initial] = [pick(VARIANTS), pick("<||||||tag(x)=:red;|tag(y)=:red;>")];
    return (name: string) => textOf(name, variants, initial, code);
  });
  return fc.sample(fc.noBias(program), { numRuns, seed }).map((text, i) => text(`t${i}`));
}
