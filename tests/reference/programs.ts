import fc from "fast-check";

/** A test in which X1 holds the address of x and X3 that of y on every core. `cores` lists each core's instructions. */
export function testText(cores, ending, declarations = "") {
  const rows = Array.from({ length: Math.max(...cores.map((code) => code.length)) }, (_, row) =>
    cores.map((code) => code[row] ?? ""),
  );
  const registers = cores.map((_, core) => `${core}:X1=x; ${core}:X3=y;`).join(" ");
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
];

/** Small tests, often with identical cores, sometimes with a filter. */
export function randomTests({ loops = false, longest = 3, most = 3 } = {}) {
  const snippets = fc.oneof(...STRAIGHT.slice(0, 4), ...STRAIGHT, ...(loops ? [...LOOPS, ...LOOPS] : []));
  const bodies = fc.array(fc.array(snippets, { minLength: 1, maxLength: longest }), { minLength: 2, maxLength: 3 });
  const casting = fc.array(fc.nat(2), { minLength: 2, maxLength: most });
  const atom = fc
    .tuple(one("0:X4", "0:X5", "1:X4", "1:X5", "x", "y[0]"), one(0, 0, 1, 2))
    .map(([place, n]) => `${place}=${n}`);
  const proposition = fc
    .tuple(fc.array(atom, { minLength: 1, maxLength: 3 }), one(" /\\ ", " /\\ ", " \\/ "))
    .map(([atoms, join]) => atoms.join(join));
  const filter = fc.oneof(
    one("", "", "filter (0:X4=0 /\\ 1:X4=0)"),
    one(""),
    proposition.map((text) => `filter (${text})`),
  );
  const shown = one("", "locations [0:X4; 0:X5; 1:X4; 1:X5; x; y;]");
  return fc
    .tuple(bodies, casting, shown, filter, one("exists", "forall"), proposition)
    .map(([codes, cast, ...ending]) => {
      const cores = cast.map((role, core) => codes[role % codes.length].flatMap((write, i) => write(`L${core}x${i}`)));
      return testText(cores, `${ending[0]}\n${ending[1]}\n${ending[2]} (${ending[3]})`, "int y[2];");
    });
}
