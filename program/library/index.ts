import type { AssemblerExpression } from "../../compiler/assembly/expression.js";
import { readAssembly } from "../../compiler/assembly/reader.js";
import { defines } from "../../compiler/linking/layout.js";
import type { ObjectFile } from "../../compiler/object.js";
import { C_LIBRARY } from "./c.js";
import { cxx } from "./cxx.js";
import { locks } from "./locks.js";
import { APPLE, type Definitions, LINUX, type Part, type Platform } from "./parts.js";
import { threads } from "./threads.js";
import { waiting } from "./waiting.js";

export const LIBRARY_NAME = "the run-time library";

/** What `ProgramThread` itself uses. */
const ALWAYS = ["__litmus_thread", "__litmus_process_ends", "__litmus_arguments"];

const SECTIONS: Readonly<Record<keyof Part, string>> = {
  functions: ".text",
  variables: ".data; .balign 8",
  threadLocals: '.section .tbss,"awT",@nobits; .balign 8',
};

interface Entry {
  readonly name: string;
  readonly kind: keyof Part;
  readonly statements: string;
}

/**
 * The part of the library that the files name, so that the rest costs nothing. Its symbols are weak, so a program's own
 * take their place.
 */
export function runtimeLibrary(files: readonly ObjectFile[]): ObjectFile {
  const find = finderFor(files.some(({ isApple }) => isApple) ? APPLE : LINUX);
  const wanted = new Set([...ALWAYS, ...files.flatMap(importsOf).sort()]);
  const lines: string[] = [];
  for (const name of wanted) {
    const entry = find(name);
    if (!entry) continue;
    const { kind, statements } = entry;
    for (const word of statements.match(/\b[A-Za-z_]\w{3,}/g) ?? []) wanted.add(word);
    lines.push(SECTIONS[kind], `.weak ${name}`, `${name}:`, statements, `.size ${name}, .-${name}`);
  }
  return readAssembly({ name: LIBRARY_NAME, text: lines.join("; ").replaceAll("; ", "\n") });
}

/** A name in full wins over a pattern, and the first pattern over the rest. */
function finderFor(platform: Platform): (name: string) => Entry | undefined {
  const parts = [threads(platform), locks(platform), waiting(platform), C_LIBRARY, cxx(platform)];
  const entriesOf = (kind: keyof Part, definitions: Definitions = {}): Entry[] =>
    Object.entries(definitions).flatMap(([names, statements]) =>
      names.split(" ").map((name) => ({ name, kind, statements })),
    );
  const entries = parts.flatMap((part) =>
    (Object.keys(SECTIONS) as (keyof Part)[]).flatMap((kind) => entriesOf(kind, part[kind])),
  );
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const patterns = entries.flatMap((entry) => {
    const [stem, rest] = entry.name.split(/[*?]/);
    const source = `^${entry.name.replaceAll("*", "\\w*").replaceAll("?", "\\w")}$`;
    return rest === undefined ? [] : { entry, stem, pattern: new RegExp(source) };
  });
  return (name) =>
    byName.get(name) ?? patterns.find(({ stem, pattern }) => name.startsWith(stem) && pattern.test(name))?.entry;
}

function importsOf(file: ObjectFile): string[] {
  const names = new Set<string>();
  const note = (value: AssemblerExpression | undefined): void => {
    if (value?.kind === "symbol") names.add(value.name);
    if (value?.kind === "binary") for (const side of [value.left, value.right]) note(side);
  };
  for (const { items } of file.sections)
    for (const item of items) {
      if (item.kind === "instruction") note(item.reference?.value);
      if (item.kind === "value") note(item.value);
    }
  for (const { value } of file.aliases.values()) note(value);
  return [...names].filter((name) => !defines(file, name));
}
