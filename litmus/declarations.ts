import type { CThread, CType } from "./c/syntax.js";
import { placeKey } from "./places.js";
import { vectorType } from "./registers.js";
import type { Initialiser, Literal, Place, Test, ValueType } from "./test.js";
import { POINTER, UNDECLARED } from "./types.js";

export type DeclaringParts = Pick<Test, "language" | "initial" | "cores">;

/** Which locations a test has, and the type of each place. */
export class Declarations {
  /** `UNDECLARED` itself stands for a location that was given no type. */
  readonly locations = new Map<string, ValueType>();
  private readonly registers = new Map<string, ValueType>();
  private readonly language: Test["language"];

  constructor({ language, initial, cores }: DeclaringParts) {
    this.language = language;
    if (language === "C") {
      for (const [core, thread] of (cores as readonly CThread[]).entries()) this.addThread(core, thread);
    }
    for (const initialiser of initial) this.addInitialiser(initialiser);
  }

  /** An element of an array has the array's type without its `length`. */
  typeOf(place: Place): ValueType {
    if (place.kind === "register") {
      const declared = this.registers.size === 0 ? undefined : this.registers.get(placeKey(place));
      const vector = this.language === "AArch64" ? vectorType(place.name) : undefined;
      if (vector === undefined) return declared ?? UNDECLARED;
      return declared?.bits === vector.bits ? { ...vector, signed: declared.signed } : vector;
    }
    if (place.kind === "fault" || place.granule !== undefined) return TAG;
    const type = this.locations.get(place.name) ?? UNDECLARED;
    return place.index === undefined ? type : { name: type.name, bits: type.bits, signed: type.signed };
  }

  /** Adds a location that has no type, unless it is there already. */
  mention(name: string): void {
    if (!this.locations.has(name)) this.locations.set(name, UNDECLARED);
  }

  mentionTargets(value: Literal): void {
    if (value.kind === "address") this.mention(value.name);
    if (value.kind === "list") for (const item of value.items) this.mentionTargets(item);
  }

  private addThread(core: number, { parameters, locals }: CThread): void {
    for (const { name, type } of parameters) {
      const target = type.kind === "pointer" ? valueTypeOf(type.target) : UNDECLARED;
      if (target.bits > (this.locations.get(name)?.bits ?? 0)) this.locations.set(name, target);
    }
    for (const { name, type } of locals) this.registers.set(`${core}:${name}`, valueTypeOf(type));
  }

  private addInitialiser({ place, type, value }: Initialiser): void {
    if (value !== undefined) this.mentionTargets(value);
    const points = value?.kind === "address" || value?.kind === "label";
    if (place.kind === "register") {
      // herd7 shows an address whole, whatever the register's type.
      const shown = points && type !== undefined && type.bits < UNDECLARED.bits ? POINTER : type;
      if (shown !== undefined) this.registers.set(placeKey(place), shown);
      return;
    }
    this.mention(place.name);
    if (type !== undefined) this.locations.set(place.name, type);
    else if (points && this.locations.get(place.name) === UNDECLARED)
      this.locations.set(place.name, UNDECLARED_POINTER);
  }
}

const TAG: ValueType = { name: "a tag", bits: 8, signed: false };

/** As in herd7, a location with no type that starts as an address has 64 bits. */
const UNDECLARED_POINTER: ValueType = { ...POINTER, signed: true };

function valueTypeOf(type: CType): ValueType {
  if (type.kind === "pointer") return POINTER;
  return { name: `${type.signed ? "" : "u"}int${type.bits}_t`, bits: type.bits, signed: type.signed };
}
