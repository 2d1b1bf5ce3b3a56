import fc from "fast-check";

/** A test in which X1 holds the address of x, X3 that of y and X7 that of p on every core. `cores` lists each core's instructions. */
export function testText(cores, ending, declarations = "") {
  const rows = Array.from({ length: Math.max(...cores.map((code) => code.length)) }, (_, row) =>
    cores.map((code) => code[row] ?? ""),
  );
  const pointer = (core) => (declarations.includes("*p") ? ` ${core}:X7=p;` : "");
  const registers = cores.map((_, core) => `${core}:X1=x; ${core}:X3=y;${pointer(core)}`).join(" ");
  const table = [cores.map((_, core) => `P${core}`), ...rows].map((cells) => `${cells.join(" | ")} ;`).join("\n");
  return `AArch64 T\n{ ${declarations} ${registers} }\n${table}\n${ending}\n`;
}

const one = fc.constantFrom;
const base = one("X1", "X1", "X3");
const result = one("W4", "W5");
const value = one(1, 2);
const snippet = (parts, write) => fc.tuple(...parts).map((chosen) => (label) => write(...chosen, label));

const STRAIGHT = [
  snippet([one("LDR", "LDR", "LDAR", "LDAPUR"), result, base], (load, to, at) => [`${load} ${to},[${at}]`]),
  snippet([one("STR", "STR", "STLR"), value, base], (store, n, at) => [`MOV W2,#${n}`, `${store} W2,[${at}]`]),
  snippet([result, base], (from, at) => [`ADD W2,${from},#1`, `STR W2,[${at}]`]),
  snippet(
    [one("LDADD", "LDADDAL", "SWP", "SWPA", "LDUMAXL"), value, one("W4", "W5", "WZR"), base],
    (atomic, n, to, at) => [`MOV W2,#${n}`, `${atomic} W2,${to},[${at}]`],
  ),
  snippet([one("CAS", "CASAL"), result, base], (cas, compare, at) => ["MOV W2,#1", `${cas} ${compare},W2,[${at}]`]),
  snippet([base], (at) => [`LDXR W4,[${at}]`, "ADD W2,W4,#1", `STXR W5,W2,[${at}]`]),
  snippet([one("DMB SY", "DMB LD", "DMB ST", "ISB")], (barrier) => [barrier]),
  snippet([result, result, base], (from, to, at) => [`EOR W6,${from},${from}`, `LDR ${to},[${at},W6,SXTW]`]),
  snippet([result, result], (from, to) => [`AND W6,${from},#1`, `LDR ${to},[X3,W6,SXTW #2]`]),
  snippet([result, base], (from, at, label) => [`CBNZ ${from},${label}`, "MOV W2,#2", `STR W2,[${at}]`, `${label}:`]),
  snippet([result, base], (from, at) => [`CMP ${from},#1`, "MOV W2,#2", "CSEL W2,W2,W5,EQ", `STR W2,[${at}]`]),
  snippet([one("STRB W2,[X1,#1]", "STRH W2,[X1]", "STP W2,W2,[X3]", "STR X2,[X3]")], (store) => ["MOV W2,#1", store]),
  snippet([one("LDRB W4,[X1]", "LDIAPP W4,W5,[X3]", "LDR X5,[X3]")], (load) => [load]),
  snippet([result, result], (from, stored) => [`AND W6,${from},#1`, `STR ${stored},[X3,W6,SXTW #2]`]),
  snippet([one("STR", "STLR")], (store) => [`${store} X1,[X7]`]),
  snippet([one("LDR W4,[X8]", "STR W5,[X8]", "SWP W5,W4,[X8]")], (access) => ["LDR X8,[X7]", access]),
];

const LOOPS = [
  snippet([one("CAS", "CASA", "CASAL"), value, base], (cas, n, at, label) => [
    `${label}:`,
    "MOV W4,#0",
    `MOV W2,#${n}`,
    `${cas} W4,W2,[${at}]`,
    `CBNZ W4,${label}`,
  ]),
  snippet([one("LDR", "LDAPR"), result, one("CBZ", "CBNZ"), base], (load, to, branch, at, label) => [
    `${label}:`,
    `${load} ${to},[${at}]`,
    `${branch} ${to},${label}`,
  ]),
  snippet([base], (at, label) => [
    `${label}:`,
    `LDAXR W4,[${at}]`,
    "ADD W2,W4,#1",
    `STXR W6,W2,[${at}]`,
    `CBNZ W6,${label}`,
  ]),
  snippet([base], (at, label) => [`${label}:`, "MOV W5,W4", `LDR W4,[${at}]`, `CBZ W4,${label}`]),
  snippet([one("SWP", "SWPA", "LDSETAL"), base], (swap, at, label) => [
    `${label}:`,
    "MOV W2,#1",
    `${swap} W2,W4,[${at}]`,
    `CBNZ W4,${label}`,
  ]),
  snippet([one("CAS", "CASL"), one([], ["STR W4,[X3,#4]"]), base], (cas, more, at, label) => [
    `LDR W4,[${at}]`,
    `${label}:`,
    "MOV W6,W4",
    "ADD W2,W4,#1",
    ...more,
    `${cas} W4,W2,[${at}]`,
    "CMP W4,W6",
    `B.NE ${label}`,
  ]),
  snippet([base], (at, label) => [
    `${label}:`,
    `LDXR W4,[${at}]`,
    "STR W4,[X3,#4]",
    "MOV W2,#2",
    `STXR W6,W2,[${at}]`,
    `CBNZ W6,${label}`,
  ]),
  snippet([], (label) => [`${label}:`, "LDR W4,[X1]", "LDR W5,[X3]", "CMP W4,W5", `B.NE ${label}`]),
  // Two loops, of which either may be taken for the outer one.
  snippet([one("CBZ", "CBNZ"), one("CBZ", "CBNZ"), one("a", "b")], (first, second, entry, label) => [
    `B ${label}${entry}`,
    `${label}a:`,
    "LDR W4,[X1]",
    `${label}b:`,
    "LDR W5,[X3]",
    `${first} W5,${label}b`,
    `${second} W4,${label}a`,
  ]),
];

/** A read, then perhaps a question about it, then a write: what load buffering is made of, and the search must guess past. */
const BUFFERING = fc.tuple(
  snippet([one([], [], ["STR W9,[X3,#4]"], ["STR W9,[X1]"])], (lines) => lines),
  snippet(
    [one("LDR W4,[X1]", "LDRB W4,[X1]", "LDR W4,[X3]", "LDRH W4,[X3]", "LDR W4,[X3,#4]", "LDRB W4,[X3,#4]")],
    (load) => [load],
  ),
  fc.oneof(
    snippet([], () => []),
    snippet([], (label) => [`CBZ W4,${label}`, `${label}:`]),
    snippet([], () => ["AND W6,W4,#1", "LDR W5,[X3,W6,SXTW #2]"]),
  ),
  fc.oneof(
    snippet([one("STR W2,[X1]", "STRB W2,[X1]", "STR W2,[X3]", "STP W2,W2,[X3]")], (store) => ["MOV W2,#1", store]),
    snippet([result, one(1, 2), one("STR", "STRB", "STRH")], (from, mask, store) => [
      `AND W6,${from},#${mask}`,
      ...Array(3 - mask).fill("ADD W6,W6,W6"),
      "MOV W2,#1",
      `${store} W2,[X3,W6,SXTW]`,
    ]),
  ),
);

const PLACES = ["0:X4", "0:X5", "1:X4", "1:X5", "x", "y[0]", "y[1]"];

/**
 * Small programs, often with identical cores, sometimes with a filter. Beside its text, each has the lines of its
 * cores, the places that it shows, and its filter as a function.
 */
export function randomPrograms({ loops = false, buffering = false, longest = 3, most = 3, filters = true } = {}) {
  const snippets = fc.oneof(...STRAIGHT.slice(0, 4), ...STRAIGHT, ...(loops ? [...LOOPS, ...LOOPS] : []));
  const body = buffering ? BUFFERING : fc.array(snippets, { minLength: 1, maxLength: longest });
  const bodies = fc.array(body, { minLength: 2, maxLength: 3 });
  const casting = fc.array(fc.nat(2), { minLength: 2, maxLength: most });
  const atoms = fc.array(fc.tuple(one(...PLACES), one(0, 0, 1, 2)), { minLength: 1, maxLength: 3 });
  const proposition = fc.tuple(atoms, one("every", "every", "some"));
  const written = ([parts, join]) => parts.map((part) => part.join("=")).join(join === "every" ? " /\\ " : " \\/ ");
  const bothZero = [
    [
      ["0:X4", 0],
      ["1:X4", 0],
    ],
    "every",
  ];
  const filter = filters ? fc.oneof(one(undefined, undefined, bothZero), one(undefined), proposition) : one(undefined);
  return fc
    .tuple(bodies, casting, one([], PLACES), filter, one("exists", "forall"), proposition)
    .map(([codes, cast, shown, kept, quantifier, condition]) => {
      const cores = cast.map((role, core) => codes[role % codes.length].flatMap((write, i) => write(`L${core}x${i}`)));
      const ending = [
        shown.length > 0 ? `locations [${shown.join("; ")};]` : "",
        kept ? `filter (${written(kept)})` : "",
        `${quantifier} (${written(condition)})`,
      ];
      const text = testText(cores, ending.join("\n"), "int y[2]; int *p=&y;");
      return {
        text,
        cores,
        places: PLACES.filter((place) => shown.includes(place) || condition[0].some(([named]) => named === place)),
        filter: (valueAt) => !kept || kept[0][kept[1]](([place, n]) => valueAt(place) === BigInt(n)),
        [fc.toStringMethod]: () => text,
      };
    });
}

export const randomTests = (options = {}) => randomPrograms(options).map(({ text }) => text);
