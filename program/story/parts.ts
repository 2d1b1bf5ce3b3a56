// Elements and fields: from an offset in a variable to a path such as `[1].next`.
import type { Type } from "../../compiler/debug/types.js";

export interface Part {
  /** What follows the variable's name. */
  readonly path: string;
  /** Where the thing that the path names starts in the variable. */
  readonly named: number;
  /** Where this part starts, which is later if it is inside a library's type. */
  readonly offset: number;
  readonly type: Type;
  /** Whether it, or something around it, is atomic or volatile. */
  readonly isAtomic: boolean;
}

/** Such names are the C and C++ libraries' own, as `_M_i` is in a `std::atomic`, and mean nothing to their user. */
const RESERVED = /^(?:$|_[A-Z_]|_vptr)/;

/** The parts that hold the byte at `offset`, from the whole variable inwards. `size` chooses among a union's members. */
export function partsAt(whole: Type, offset: number, size: number): Part[] {
  const parts: Part[] = [{ path: "", named: 0, offset: 0, type: whole, isAtomic: whole.isAtomic }];
  for (let next = inner(parts[0], offset, size); next; next = inner(next, offset, size)) parts.push(next);
  return parts;
}

function inner(outer: Part, offset: number, size: number): Part | undefined {
  const { type: whole } = outer;
  const within = offset - outer.offset;
  const part = (step: string, start: number, type: Type): Part => ({
    path: outer.path + step,
    named: step === "" ? outer.named : outer.offset + start,
    offset: outer.offset + start,
    type,
    isAtomic: outer.isAtomic || type.isAtomic,
  });
  if (whole.kind === "array" && whole.element.size > 0 && Number.isFinite(whole.element.size)) {
    const index = Math.floor(within / whole.element.size);
    return part(`[${index}]`, index * whole.element.size, whole.element);
  }
  if (whole.kind !== "record") return undefined;
  const holders = whole
    .members()
    .filter(({ offset: start, type }) => start <= within && within < start + type.size && !isEmpty(type))
    .map(({ name, offset: start, type }) => part(RESERVED.test(name) ? "" : `.${name}`, start, type));
  if (holders.length < 2) return holders.at(0);
  const fits = (holder: Part): boolean => {
    const leaf = partsAt(holder.type, offset - holder.offset, size).at(-1) as Part;
    return holder.offset + leaf.offset === offset && leaf.type.size === size;
  };
  return holders.find(fits) ?? holders[0];
}

/** An empty base class has a size, and no bytes of its own. */
function isEmpty(type: Type): boolean {
  return type.kind === "record" && type.size === 1 && type.members().every((member) => isEmpty(member.type));
}
