import { ATTRIBUTE, type Entry, TAG } from "./entries.js";

/** A type without its typedefs and qualifiers, except that it says if it is meant for other threads to see. */
export type Type = {
  /** Empty if it has none. */
  readonly name: string;
  readonly size: number;
  /** Atomic or volatile. */
  readonly isAtomic: boolean;
} & (
  | { readonly kind: "number"; readonly isSigned: boolean }
  | { readonly kind: "pointer"; target(): Type | undefined }
  | { readonly kind: "array"; readonly element: Type }
  | { readonly kind: "record"; members(): Member[] }
);

/** A base class and an anonymous union have an empty name. */
export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly type: Type;
}

const POINTER_BYTES = 8;
const SIGNED_ENCODINGS: readonly unknown[] = [0x05, 0x06];
const TRANSPARENT: readonly number[] = [TAG.typedef, TAG.const, TAG.restrict, TAG.volatile, TAG.atomic];
const POINTERS: readonly number[] = [TAG.pointer, TAG.reference, TAG.rvalueReference];
const RECORDS: readonly number[] = [TAG.structure, TAG.class, TAG.union];
/** No real type is nested so deeply, but spoilt debug information may hold a cycle. */
const DEEPEST = 64;

export function typeOf(entry: Entry | undefined, depth = 0): Type | undefined {
  if (!entry || depth > DEEPEST) return undefined;
  const { tag } = entry;
  const name = entry.string(ATTRIBUTE.name) ?? "";
  const common = { name, size: entry.number(ATTRIBUTE.byteSize) ?? 0, isAtomic: false };
  const inner = (): Type | undefined => typeOf(entry.type, depth + 1);
  if (TRANSPARENT.includes(tag)) {
    const type = inner();
    const isAtomic = type?.isAtomic || tag === TAG.volatile || tag === TAG.atomic;
    return type && { ...type, name: type.name || name, isAtomic };
  }
  if (POINTERS.includes(tag))
    return { ...common, size: POINTER_BYTES, kind: "pointer", target: () => typeOf(entry.type) };
  if (tag === TAG.array) return arrayOf(entry, inner());
  if (RECORDS.includes(tag))
    return { ...common, isAtomic: /^_*atomic/.test(name), kind: "record", members: () => membersOf(entry, depth) };
  if (tag !== TAG.base && tag !== TAG.enumeration) return undefined;
  return { ...common, kind: "number", isSigned: SIGNED_ENCODINGS.includes(entry.number(ATTRIBUTE.encoding)) };
}

/** An array with no stated length reaches as far as it is used. */
export function arrayType(element: Type, length = Infinity): Type {
  return { kind: "array", name: "", size: element.size && length * element.size, isAtomic: false, element };
}

function arrayOf({ children }: Entry, element: Type | undefined): Type | undefined {
  const lengthOf = (range: Entry): number =>
    range.number(ATTRIBUTE.count) || (range.number(ATTRIBUTE.upperBound) ?? Infinity) + 1;
  const ranges = children.filter(({ tag }) => tag === TAG.subrange);
  return element && ranges.reduceRight((inner, range) => arrayType(inner, lengthOf(range)), element);
}

/** Bit-fields are left out, since an access is seldom to one alone. */
function membersOf({ children }: Entry, depth: number): Member[] {
  return children.flatMap((child) => {
    const { tag, attributes } = child;
    const isStored = !attributes.has(ATTRIBUTE.declaration) && !attributes.has(ATTRIBUTE.bitSize);
    const offset = attributes.has(ATTRIBUTE.memberLocation) ? child.number(ATTRIBUTE.memberLocation) : 0;
    if ((tag !== TAG.member && tag !== TAG.inheritance) || !isStored || offset === undefined) return [];
    const type = typeOf(child.type, depth + 1);
    return type ? { name: child.string(ATTRIBUTE.name) ?? "", offset, type } : [];
  });
}
