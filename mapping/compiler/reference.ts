import { objectType, printOperation } from "../../litmus/c/operation.js";
import { integerType } from "../../litmus/c/types.js";
import type { MappingTable } from "../table/table.js";
import { expand } from "../table/template.js";
import { cast, typeName } from "./operations.js";
import type { Use } from "./source.js";

const WIDE = "unsigned __int128";

/** Those that return a new value or compare with no variable have no row of their own. */
export function isReplaceable({ node }: Use): boolean {
  return !("returns" in node && node.returns !== undefined);
}

/** The operation as a table has it: an expression of GNU C, with the row as inline assembly. */
export function inlineRow(
  { rows }: MappingTable,
  { node, operation }: Use,
  operands: readonly string[],
): string | undefined {
  const row = rows.get(printOperation(operation));
  if (row === undefined) return undefined;
  // Each placeholder has two registers, for its low and its high half.
  const names = ["result"];
  const registerOf = (name: string): number => 2 * (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  const lines = withNumberedLabels(row.lines).map((line) => expand(line, operation, registerOf));
  const code = lines.join("\\n").replace(/\b([WX])(\d+)\b/g, (_, size, index) => `%${size.toLowerCase()}[r${index}]`);
  if (node.kind === "fence") return `({ __asm__ volatile("${code}" : : : "memory"); })`;

  const bits = integerType(operation.width, false);
  const isComparison = node.kind === "compare-exchange";
  const given: Readonly<Record<string, string>> = {
    address: `(unsigned long long)${operands[0]}`,
    value: cast(bits, `(${operands.at(-1)})`),
    expected: cast(bits, "*holder"),
  };
  const starts = names.map((name, i) => {
    const halves = `unsigned long long r${2 * i} = ${name}, r${2 * i + 1} = ${name} >> 64;`;
    return `${WIDE} ${name} = ${given[name] ?? 0}; ${halves}`;
  });
  const registers = [...new Set(code.match(/(?<=\[)r\d+/g))].map((name) => `[${name}] "+&r"(${name})`);
  const old = cast(objectType(node), cast(bits, `((${WIDE})r1 << 64 | r0)`));
  const statements = [
    ...(isComparison ? [`${typeName(objectType(node))} *holder = ${operands[1]};`] : []),
    ...starts,
    `__asm__ volatile("${code}" : ${registers.join(", ")} : : "memory", "cc");`,
    isComparison ? `*holder == ${old} || (*holder = ${old}, 0);` : `${old};`,
  ];
  return `({ ${statements.join(" ")} })`;
}

/** A compiler may copy an `asm`, and only such labels may come twice. */
function withNumberedLabels(lines: readonly string[]): string[] {
  return lines.map((line, at) => {
    if (line.endsWith(":")) return `${at}:`;
    return line.replace(/\w+$/, (word) => {
      const label = lines.indexOf(`${word}:`);
      return label < 0 ? word : `${label}${label < at ? "b" : "f"}`;
    });
  });
}
