import type { CThread } from "./c/syntax.js";
import { Declarations, type DeclaringParts } from "./declarations.js";
import type { Position } from "./diagnostic.js";
import { NEARBY } from "./limits.js";
import { labelIndices, placeKey } from "./places.js";
import { printLiteral, printPlace } from "./print.js";
import { registerName, vectorType } from "./registers.js";
import type { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import type { WrittenLiteral } from "./terms.js";
import type { CodeLine, Literal, Place, ValueType } from "./test.js";
import { COMMON_TYPES, fits, POINTER, typeNamed, UNDECLARED } from "./types.js";

const MAX_OFFSET = 2 ** 30;

/** Holds the places and values that a test names against what the test has. */
export class TestScope {
  readonly scanner: Scanner;
  readonly program: DeclaringParts;
  readonly declarations: Declarations;
  /** herd7's own tests start places at values that overflow their types, so an initial state gets only a warning. */
  toleratesOverflow = false;
  private readonly labels = new Map<number, ReadonlyMap<string, number>>();

  constructor(scanner: Scanner, program: DeclaringParts) {
    this.scanner = scanner;
    this.program = program;
    this.declarations = new Declarations(program);
  }

  checkCore(core: number, where: Position): void {
    const count = this.program.cores.length;
    if (core < count) return;
    const cores = count === 1 ? "only P0" : `P0 to P${count - 1}`;
    this.scanner.fail(`there is no core ${core}: the test has ${cores}`, where);
  }

  checkPlace(place: Place, where: Position): void {
    if (place.kind === "register") {
      this.checkCore(place.core, where);
      return;
    }
    if (place.kind === "fault") {
      this.checkCore(place.core, where);
      if (place.label !== undefined) this.checkLabel(place.core, place.label, where);
      if (place.location !== undefined) this.locationType(place.location, where);
      return;
    }
    const { length, bits } = this.locationType(place.name, where);
    const size = (bits / 8) * (length ?? 1);
    if (place.granule !== undefined && place.granule > size + NEARBY)
      this.scanner.fail(`${placeKey(place)} is far outside ${place.name}, which has ${size} bytes`, where);
    if (place.index === undefined) return;
    if (length === undefined) this.scanner.fail(`${place.name} is not declared as an array`, where);
    if (place.index < length) return;
    this.scanner.fail(`${printPlace(place)} is outside ${place.name}, which has ${length} elements`, where);
  }

  /** For a place whose final value is asked for, and which therefore needs a size. */
  checkObservable(place: Place, where: Position): void {
    this.checkPlace(place, where);
    const type = this.declarations.typeOf(place);
    if (place.kind !== "register") return;
    if (this.program.language === "C") this.checkLocal(place, where);
    else if (type !== UNDECLARED && !vectorType(place.name)) this.checkType(type, where);
  }

  admit(place: Place, where: Position): void {
    if (place.kind !== "memory" || this.declarations.locations.has(place.name) || this.looksLikeRegister(place.name))
      return;
    this.scanner.warn(`nothing uses the location ${place.name}, so it stays zero`, where);
    this.declarations.mention(place.name);
  }

  checkType({ name }: ValueType, where: Position): void {
    if (typeNamed(name) === undefined)
      this.scanner.fail(`unknown type ${name}${didYouMean(name, COMMON_TYPES)}`, where);
  }

  /** The value that `written` gives to `place`, which has `type`. */
  literal(written: WrittenLiteral, place: Place, type: ValueType, where: Position): Literal {
    const { length } = type;
    if (place.kind === "memory" && place.granule !== undefined) {
      if (written.kind === "colour") return { kind: "integer", value: BigInt(written.tag) };
      this.scanner.fail(`${placeKey(place)} holds a colour, such as :red`, where);
    }
    if (written.kind !== "list") {
      if (length === undefined || length === 1) return this.scalar(written, place, type, where);
      if (place.kind === "memory") {
        this.scanner.fail(`${place.name} is an array: give ${length} values in braces`, where);
      }
      return this.scalar(written, place, { ...type, name: place.name, bits: type.bits * length }, where);
    }
    if (written.items.length !== length) {
      const holds = length === undefined ? "one value, not a list" : `${length} values, not ${written.items.length}`;
      this.scanner.fail(`${shortName(place)} holds ${holds}`, where);
    }
    return { kind: "list", items: written.items.map((item) => this.scalar(item, place, type, where)) };
  }

  private scalar(written: WrittenLiteral, place: Place, type: ValueType, where: Position): Literal {
    const value = this.resolve(written, where);
    if (value.kind === "address" && value.colour !== undefined) this.checkColoured(value, place, type, where);
    if (value.kind === "integer" ? fits(value.value, type.bits) : type.bits >= UNDECLARED.bits) return value;
    const name = shortName(place);
    const cause = `${printLiteral(value)} is too wide for ${name}: ${type.name} has ${type.bits} bits`;
    if (type === UNDECLARED) {
      this.scanner.fail(`${cause}, and is the type when none is given; declare "uint64_t ${name};"`, where);
    }
    if (!this.toleratesOverflow || value.kind !== "integer" || !fits(value.value, 64)) this.scanner.fail(cause, where);
    const outcome = place.kind === "memory" ? "the higher bits are dropped" : "the higher bits are set, but not shown";
    this.scanner.warn(`${cause}; as in herd7, ${outcome}`, where);
    return value;
  }

  /** A register is always wide enough, and so is a location with no type. */
  private checkColoured(value: Literal, place: Place, type: ValueType, where: Position): void {
    const pointer = printLiteral(value);
    if (this.program.language === "C") this.scanner.fail(`${pointer} has a colour, and C tests have no tags`, where);
    if (place.kind === "memory" && type !== UNDECLARED && type.bits < POINTER.bits)
      this.scanner.fail(`${pointer} needs 64 bits, and ${shortName(place)} has ${type.bits}`, where);
  }

  private resolve(written: WrittenLiteral, where: Position): Literal {
    switch (written.kind) {
      case "integer":
        return written;
      case "label":
        this.checkLabel(written.core, written.name, where);
        return written;
      case "address":
        this.locationType(written.name, where);
        if (Math.abs(written.offset) > MAX_OFFSET)
          this.scanner.fail(`this offset is far outside ${written.name}`, where);
        return written;
      case "element": {
        const { name, index } = written;
        this.checkPlace({ kind: "memory", name, index }, where);
        return { kind: "address", name, offset: (index * this.locationType(name, where).bits) / 8 };
      }
      case "colour":
        return this.scanner.fail("only a tag holds a bare colour; a pointer is x:red, and a mask is {:red}", where);
      case "list":
        return this.scanner.fail("a list cannot hold a list", where);
    }
  }

  private checkLocal(place: Place & { readonly kind: "register" }, where: Position): void {
    const type = this.declarations.typeOf(place);
    const { parameters, locals } = this.program.cores[place.core] as CThread;
    if (type !== UNDECLARED) this.checkType(type, where);
    else if (this.scanner.takesWarnings() && !parameters.some(({ name }) => name === place.name)) {
      const hint = didYouMean(
        place.name,
        locals.map(({ name }) => name),
      );
      this.scanner.warn(`P${place.core} declares no variable ${place.name}${hint}`, where);
    }
  }

  private looksLikeRegister(name: string): boolean {
    return this.program.language === "AArch64" && registerName(name)?.[0] === "X";
  }

  private checkLabel(core: number, name: string, where: Position): void {
    this.checkCore(core, where);
    const { language, cores } = this.program;
    const labels = this.labels.get(core) ?? labelIndices(language === "C" ? [] : (cores[core] as readonly CodeLine[]));
    this.labels.set(core, labels);
    if (!labels.has(name)) this.scanner.fail(`P${core} has no label ${name}${didYouMean(name, labels.keys())}`, where);
  }

  private locationType(name: string, where: Position): ValueType {
    const { locations } = this.declarations;
    const type = locations.get(name);
    if (type !== undefined) return type;

    const hint = this.looksLikeRegister(name)
      ? `; a register needs its core, as in 0:${name}`
      : didYouMean(name, locations.keys());
    this.scanner.fail(`there is no location ${name} in this test${hint}`, where);
  }
}

function shortName(place: Place): string {
  return place.kind === "memory" && place.index === undefined ? place.name : printPlace(place);
}
