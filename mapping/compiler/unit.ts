/** What one run of a compiler wrote. */
export interface Unit {
  /** The labels, instructions and marks of each function, one to a line. */
  readonly functions: ReadonlyMap<string, readonly string[]>;
  /** The bytes that follow each label of data. */
  readonly constants: ReadonlyMap<string, readonly number[]>;
}

/** A function in its unit, where its constants and the functions split off from it are. */
export interface Routine {
  readonly name: string;
  readonly unit: Unit;
  /** The compiler's command, where there are several. */
  readonly origin?: string;
}

/** Begins the one kind of comment that is kept: `// litmus 2 x8` says that the third observed value is in X8. */
export const MARK = "// litmus";

export function markOn(line: string): { readonly index: number; readonly register: string } | undefined {
  if (!line.startsWith(`${MARK} `)) return undefined;
  const [index, register] = line.slice(MARK.length + 1).split(" ");
  return { index: Number(index), register };
}

const DATA_SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({ byte: 1, hword: 2, short: 2, word: 4, long: 4, xword: 8, quad: 8 }),
);

const LABEL = /^([\w.$]+):\s*/;
const FUNCTION_END = /^\.(?:size|cfi_endproc)\b/;

/** Reads the assembly that clang and GCC write for ELF. */
export function readUnit(assembly: string): Unit {
  const functions = new Map<string, string[]>();
  const constants = new Map<string, number[]>();
  let code: string[] | undefined;
  let data: number[] | undefined;
  for (const line of assembly.split("\n").flatMap(statementsIn)) {
    if (line.endsWith(":")) {
      const label = line.slice(0, -1);
      data = [];
      constants.set(label, data);
      if (label.startsWith(".L")) code?.push(line);
      else {
        code = [];
        functions.set(label, code);
      }
      continue;
    }
    const bytes = bytesOf(line);
    if (bytes === undefined) data = undefined;
    else data?.push(...bytes);
    if (FUNCTION_END.test(line)) code = undefined;
    // Data in a function's way stays there, so that it is refused and not skipped.
    else if (!line.startsWith(".") || line.startsWith(".inst") || bytes !== undefined) code?.push(line);
  }
  return { functions, constants };
}

/** A line's label and its statement, each if it has one, with single spaces. */
function statementsIn(line: string): string[] {
  const text = line.trim().replace(/\s+/g, " ");
  if (markOn(text)) return [text];
  const bare = text.replace(/^#.*| ?\/\/.*/, "");
  const label = LABEL.exec(bare);
  const statements = label === null ? [bare] : [`${label[1]}:`, bare.slice(label[0].length)];
  return statements.filter((statement) => statement !== "");
}

function bytesOf(line: string): number[] | undefined {
  const [, directive, digits] = /^\.(\w+) (-?\d+|0x[\da-f]+)$/i.exec(line) ?? [];
  const size = DATA_SIZES.get(directive);
  if (size === undefined) return undefined;
  return Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, BigInt(digits) >> BigInt(8 * i))));
}
