import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import { asSymbolAndOffset } from "../assembly/expression.js";
import type { DataObject, Extent } from "../image.js";
import { type Definition, isTemporary, itemsOf, type ObjectFile, PLACE, type SectionKind, sizeOf } from "../object.js";
import type { ImageLayout } from "./layout.js";

const byAddress = (a: Extent, b: Extent): number => a.address - b.address || b.size - a.size;

/** Of extents that overlap, the first. */
function disjoint<T extends Extent>(extents: T[]): T[] {
  let end = 0;
  return extents.sort(byAddress).filter(({ address, size }) => {
    if (address < end || size === 0) return false;
    end = address + size;
    return true;
  });
}

function startsWithCode({ section, index }: Definition): boolean {
  const isSubstance = (kind: string): boolean => kind !== "label" && kind !== "comment";
  let next = index;
  while (next < section.items.length && !isSubstance(section.items[next].kind)) next++;
  return section.items[next]?.kind === "instruction";
}

export function functionsOf(files: readonly ObjectFile[], layout: ImageLayout): Extent[] {
  const functions = files.flatMap((file) =>
    [...file.symbols].flatMap(([name, definition]) => {
      const { section, offset } = definition;
      if (section.kind !== "code" || isTemporary(name) || !layout.counts(file, name) || !startsWithCode(definition))
        return [];
      const end = itemsOf(definition).findLast(({ kind }) => kind === "instruction")?.offset ?? offset;
      return {
        name,
        address: layout.addressOf(section) + offset,
        size: definition.size ?? end + INSTRUCTION_BYTES - offset,
      };
    }),
  );
  return disjoint(functions);
}

/** Where a compiler has merged variables to reach them from one address, each is still an object of its own. */
export function objectsOf(
  files: readonly ObjectFile[],
  layout: ImageLayout,
  kinds: readonly SectionKind[],
): DataObject[] {
  const objects = files.flatMap((file) => {
    const parts = Array.from(file.aliases, ([name, { value, size }]) => ({ name, size, ...asSymbolAndOffset(value) }));
    return [...file.symbols].flatMap(([name, definition]): DataObject[] => {
      const { section, offset } = definition;
      if (!kinds.includes(section.kind) || !layout.counts(file, name) || startsWithCode(definition)) return [];
      const [address, isConstant] = [
        layout.addressOf(section) + offset,
        section.kind === "code" || section.kind === "constant",
      ];
      const own = isTemporary(name) ? parts.filter(({ symbol, size }) => symbol === name && size !== undefined) : [];
      if (own.length > 0)
        return own.map(({ name, offset = 0, size = 0 }) => ({ name, address: address + offset, size, isConstant }));
      return name.startsWith(PLACE) ? [] : [{ name, address, size: sizeOf(definition), isConstant }];
    });
  });
  return disjoint(objects);
}
