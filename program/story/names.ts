import type { Type } from "../../compiler/debug/types.js";
import { extentAt, type Image } from "../../compiler/image.js";
import type { Objects, ProgramObject } from "./objects.js";
import { type Part, partsAt } from "./parts.js";
import type { Content, Moment } from "./trace.js";

/** Some bytes that are one element or field, or part of one. */
export interface Piece {
  readonly name: string;
  /** From the first byte that was asked about. */
  readonly offset: number;
  readonly size: number;
  readonly type?: Type;
  readonly isAtomic: boolean;
}

const POINTER_BYTES = 8;
const LARGEST_DECIMAL = 0xff_ffffn;

/** Names addresses and values. It remembers what it has named, so that two objects never get one name. */
export class Names {
  private readonly named = new Map<string, { readonly object: ProgramObject; readonly label: string }>();

  constructor(
    private readonly objects: Objects,
    private readonly image: Image,
  ) {}

  /** Sentences that say what the names so far stand for, where that is not plain. */
  notes(): string[] {
    return [...this.named.values()].flatMap(({ object: { note }, label }) => (note ? `${label} is ${note}.` : []));
  }

  piecesOf(address: number, size: number, when: Moment): Piece[] {
    const pieces: Piece[] = [];
    for (let offset = 0; offset < size; offset += pieces[pieces.length - 1].size) {
      const object = this.objects.at(address + offset, when);
      const within = address + offset - (object?.address ?? 0);
      const part = object?.type && partsAt(object.type, within, size - offset).at(-1);
      const isScalar = part?.type.kind === "number" || part?.type.kind === "pointer";
      const rest = isScalar ? part.offset + part.type.size - within : 0;
      const length = rest > 0 ? Math.min(rest, size - offset) : size - offset;
      const type = length === part?.type.size ? part.type : undefined;
      const name = object ? this.pathTo(object, part, within) : hexadecimal(address + offset);
      pieces.push({ name, offset, size: length, type, isAtomic: part?.isAtomic ?? false });
    }
    return pieces;
  }

  /** What a pointer points to: the part that has its type, or else the outermost that starts there and is no array. */
  target(address: number, when: Moment, pointee?: Type): string | undefined {
    const object = this.objects.at(address, when);
    if (!object) return undefined;
    const within = address - object.address;
    const parts = object.type ? partsAt(object.type, within, pointee?.size ?? 0) : [];
    const starting = parts.filter(({ offset, type }) => offset === within && type.kind !== "array");
    const part = starting.find(({ type }) => type.name === pointee?.name && type.size === pointee.size);
    return this.pathTo(object, part ?? starting.at(0) ?? parts.at(-1), within);
  }

  /** `content` is that of all the bytes that the piece is one of. */
  showValue(content: Content, { offset, size, type }: Piece, when: Moment): string {
    if (typeof content !== "bigint") return content;
    const bits = BigInt.asUintN(8 * size, content >> BigInt(8 * offset));
    if (type?.kind === "pointer" && bits === 0n) return "NULL";
    if (size === POINTER_BYTES) {
      const code = extentAt(this.image.functions, Number(bits));
      const pointee = type?.kind === "pointer" ? type.target() : undefined;
      const target = code?.address === Number(bits) ? code.name : this.target(Number(bits), when, pointee);
      if (target !== undefined) return `&${target}`;
    }
    const value = type?.kind === "number" && type.isSigned ? BigInt.asIntN(8 * size, bits) : bits;
    return value > LARGEST_DECIMAL ? hexadecimal(value) : String(value);
  }

  private pathTo(object: ProgramObject, part: Part | undefined, within: number): string {
    const beyond = within - (part?.named ?? 0);
    return `${this.labelOf(object)}${part?.path ?? ""}${beyond === 0 ? "" : `+${beyond}`}`;
  }

  private labelOf(object: ProgramObject): string {
    const { name, address, isAnonymous } = object;
    const known = this.named.get(`${address} ${name}`);
    if (known) return known.label;
    const number = [...this.named.values()].filter((other) => other.object.name === name).length + 1;
    const label = isAnonymous || number > 1 ? `${name}#${number}` : name;
    this.named.set(`${address} ${name}`, { object, label });
    return label;
  }
}

function hexadecimal(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}
