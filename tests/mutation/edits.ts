import type { Operation } from "../../litmus/c/operation.js";

/** What may stand in place of one line of a row. The line has its registers' placeholders and no others. */
type Edit = (line: string, operation: Operation) => string[];

const replacing =
  (...rules: [pattern: RegExp, ...replacements: string[]][]): Edit =>
  (line) =>
    rules.flatMap(([pattern, ...replacements]) =>
      pattern.test(line) ? replacements.map((each) => line.replace(pattern, each)) : [],
    );

const ATOMIC = "(?:SWP|CAS|(?:LD|ST)(?:ADD|CLR|EOR|SET|[SU]M(?:AX|IN)))P?";
const RETRY = /retry$/;
const BARRIER = /^DMB/;
const SIZES: Record<number, string> = { 8: "B", 16: "H", 32: "", 64: "" };

const asW = (line: string) => line.replace(/\{(result|value|expected|t\d)\}/g, "{$1.w}");

function narrow(line: string, { width }: Operation): string[] {
  if (width === 64) return [asW(line)];
  if (width === 128) return /^C?CMP/.test(line) ? [] : [line.replace(/^(LD|ST)P (\{[\w.]+\}),\{[\w.]+\}/, "$1R $2")];
  if (width === 8 || !line.includes("[")) return [];
  return [width === 32 ? line.replace(" ", "H ") : line.replace("H ", "B ")];
}

/** Into halves, or a read-modify-write into its read and its write. Barriers make up for any order that it had. */
function split(line: string, { width }: Operation): string[] {
  const fenced = (...lines: string[]) => [["DMB ISH", ...lines, "DMB ISH"].join("; ")];
  const pair = /^(LD|ST)(?:P|IAPP|ILP) (\S+?),(\S+?),/.exec(line);
  if (pair) return fenced(`${pair[1]}R ${pair[2]},[{address}]`, `${pair[1]}R ${pair[3]},[{address},#8]`);
  if (/^SWPP/.test(line))
    return fenced("LDP {result.lo},{result.hi},[{address}]", "STP {value.lo},{value.hi},[{address}]");
  const update = /^(?:SWP|(?:LD|ST)(ADD|CLR|EOR|SET))\w* (\{\w+\}),/.exec(line);
  if (update) {
    const operator = { ADD: "ADD", CLR: "BIC", EOR: "EOR", SET: "ORR" }[update[1]];
    const calculation = operator ? `${operator} {t2},{result},${update[2]}` : `MOV {t2},${update[2]}`;
    return fenced(`LDR${SIZES[width]} {result},[{address}]`, calculation, `STR${SIZES[width]} {t2},[{address}]`);
  }
  if (width === 8 || width === 128) return [];
  const [size, bits, high] = [SIZES[width / 2], width / 2, `[{address},#${width / 16}]`];
  if (/^ST(?:L|LU)?RH? /.test(line)) {
    return fenced(`STR${size} {value.w},[{address}]`, `LSR {t2},{value},#${bits}`, `STR${size} {t2.w},${high}`);
  }
  if (!/^LD(?:A|AP|APU)?RH? /.test(line)) return [];
  return fenced(
    `LDR${size} {result.w},[{address}]`,
    `LDR${size} {t2.w},${high}`,
    `ORR {result},{result},{t2},LSL #${bits}`,
  );
}

function swapHalves(line: string): string[] {
  const names = new Set(Array.from(line.matchAll(/\{(\w+)\.(?:lo|hi)\}/g), ([, name]) => name));
  return Array.from(names, (name) =>
    line.replace(new RegExp(`\\{${name}\\.(lo|hi)\\}`, "g"), (_, half) => `{${name}.${half === "lo" ? "hi" : "lo"}}`),
  );
}

export const EDITS: Record<string, Edit> = {
  "weaken an ordering": replacing(
    [/^LDAX/, "LDX"],
    [/^STLX/, "STX"],
    [/^LDAR/, "LDAPR", "LDR"],
    [/^LDAP(U?R)/, "LD$1"],
    [/^STL(U?R)/, "ST$1"],
    [/^(LD|ST)I(?:AP|L)P/, "$1P"],
    [new RegExp(`^(${ATOMIC})A`), "$1"],
    [new RegExp(`^(${ATOMIC}A?)L`), "$1"],
  ),
  "drop or weaken a barrier": replacing(
    [/^DMB.*/, "NOP"],
    [/^DMB ISH$/, "DMB ISHLD", "DMB ISHST", "DMB ISHLD; DMB ISHST"],
    [/^DMB ISHLD/, "DMB ISHST"],
    [/^DMB ISHST/, "DMB ISHLD"],
  ),
  "drop a retry": (line) => (RETRY.test(line) ? ["NOP"] : []),
  "drop another instruction": (line) => (RETRY.test(line) || BARRIER.test(line) ? [] : ["NOP"]),
  "narrow an access or a register": narrow,
  "split an access": split,
  "swap halves": swapHalves,
  "change an operator": replacing(
    [/^(?:ADDS|ADC|SUBS|SBC) /, "ADD ", "SUB "],
    [/^(?:ADD|SUB|AND|ORR|EOR) /, "ADD ", "ORR ", "EOR "],
    [/^(?:NEG|MVN) /, "NEG ", "MVN ", "MOV "],
    [/^SBCS/, "SUBS"],
    [/^(LD|ST)(?:ADD|EOR|SET)(?!P)/, "$1ADD", "$1SET", "$1UMAX"],
    [/^(LD|ST)CLR(?!P)/, "$1EOR", "$1UMIN"],
    [/^(LD|ST)[SU](M(?:AX|IN))/, "$1S$2", "$1U$2"],
    [/^((?:LD|ST)[SU])M(?:AX|IN)/, "$1MAX", "$1MIN"],
    [/^(?:SWP|LDSET|LDCLR)P/, "SWPP", "LDSETP"],
    [/[SU]XT/, "SXT", "UXT"],
  ),
  "change a condition": replacing(
    [/^CBNZ/, "CBZ"],
    [/^B\.NE/, "B.EQ", "B.HI", "B.LT"],
    [/,EQ$/, ",NE", ",HS"],
    [/,(?:GE|HS)$/, ",GE", ",HS", ",LT"],
    [/,(?:LT|LO)$/, ",LT", ",LO", ",GE"],
  ),
  "send a result to the zero register": (line, { width }) =>
    /^(?:LD|SWP)/.test(line) ? [line.replace(/\{result(?:\.lo)?\}/, width < 64 ? "WZR" : "XZR")] : [],
};
