import { Declarations } from "../litmus/declarations.js";
import { plainError } from "../litmus/diagnostic.js";
import { INSTRUCTION_BYTES } from "../litmus/isa/instruction.js";
import { NEARBY } from "../litmus/limits.js";
import { forEachComparison, labelIndices } from "../litmus/places.js";
import { printAddress } from "../litmus/print.js";
import { vectorType } from "../litmus/registers.js";
import type { Literal, Place, Proposition, Test, ValueType } from "../litmus/test.js";
import { UNDECLARED } from "../litmus/types.js";
import { CODE_SPACE, DATA_SPACE, isCodeAddress, type Region, regionBelow, spreadOut } from "./addresses.js";
import type { Layout, Location } from "./layout.js";
import type { FinalValue } from "./result.js";

interface Variable extends Location {
  readonly type: ValueType;
  /** The initial value of each element; those that are missing are zero. */
  values: readonly Literal[];
}

const DOUBLEWORD = 8;

export class Memory implements Layout {
  private readonly test: Test;
  protected readonly declarations: Declarations;
  private readonly variables: readonly Variable[];
  private readonly byName = new Map<string, Variable>();
  private knownCode: readonly (Region & { readonly labels: ReadonlyMap<string, number> })[] | undefined;
  private knownRegisters: readonly ReadonlyMap<string, bigint>[] | undefined;
  protected readonly isBigEndian: boolean;

  constructor(test: Test, isBigEndian = false) {
    this.isBigEndian = isBigEndian;
    this.test = test;
    this.declarations = declarationsOf(test);
    const types = [...this.declarations.locations];
    const sizes = types.map(([, type]) => (type.bits / 8) * (type.length ?? 1));
    const addresses = spreadOut(sizes, DATA_SPACE);
    this.variables = types.map(([name, type], i) => ({
      name,
      address: addresses[i],
      size: sizes[i],
      type,
      values: [],
    }));
    for (const variable of this.variables) this.byName.set(variable.name, variable);
    for (const { place, value } of test.initial) {
      if (place.kind === "memory" && place.granule === undefined && value !== undefined)
        this.variable(place.name).values = itemsOf(value);
    }
  }

  locate(address: number, size: number): Location | undefined {
    const variable = this.variables[regionBelow(this.variables, address)];
    if (variable === undefined) return undefined;
    if (address + size <= variable.address + variable.size) return variable;
    // Older tests load and store X registers at locations that they give no type.
    const widened = variable.type === UNDECLARED && address === variable.address && size === DOUBLEWORD;
    return widened ? variable : undefined;
  }

  initialBytes(address: number, size: number): bigint {
    const variable = this.variables[regionBelow(this.variables, address)];
    if (variable === undefined || variable.values.length === 0) return 0n;
    const stride = variable.type === UNDECLARED && !this.isBigEndian ? DOUBLEWORD : variable.type.bits / 8;
    const offset = address - variable.address;
    const elements = variable.values.slice(Math.floor(offset / stride), Math.ceil((offset + size) / stride));
    const joined = this.join(elements, stride * 8);
    const bits = this.isBigEndian ? reversed(joined, elements.length * stride, stride) : joined;
    return BigInt.asUintN(size * 8, bits >> BigInt((offset % stride) * 8));
  }

  initialRegisters(core: number): ReadonlyMap<string, bigint> {
    if (this.knownRegisters !== undefined) return this.knownRegisters[core];
    const { cores, initial, language } = this.test;
    const registers = cores.map(() => new Map<string, bigint>());
    for (const { place, value } of initial) {
      if (place.kind !== "register" || value === undefined) continue;
      const isGeneral = language === "AArch64" && vectorType(place.name) === undefined;
      registers[place.core]?.set(place.name, isGeneral ? this.join([value], 64) : this.encode(place, value));
    }
    this.knownRegisters = registers;
    return registers[core];
  }

  codeAddress(core: number, instruction: number): number {
    return this.code[core].address + instruction * INSTRUCTION_BYTES;
  }

  addressOf(place: Place & { readonly kind: "memory" }): number {
    const { address, type } = this.variable(place.name);
    return address + ((place.index ?? 0) * type.bits) / 8;
  }

  widthOf(place: Place): number {
    const { bits, length = 1 } = this.declarations.typeOf(place);
    return bits * length;
  }

  normaliserOf(place: Place): ((bits: bigint) => bigint) | undefined {
    if (!this.isBigEndian || place.kind !== "memory") return undefined;
    return (bits) => reversed(bits, this.widthOf(place) / 8, this.declarations.typeOf(place).bits / 8);
  }

  encode(place: Place, value: Literal): bigint {
    const { bits, length = 1 } = this.declarations.typeOf(place);
    return this.join(itemsOf(value), value.kind === "list" ? bits : bits * length);
  }

  decode(place: Place, bits: bigint): FinalValue {
    const type = this.declarations.typeOf(place);
    // herd7 shows an array of one element without braces.
    if (type.length === undefined || type.length === 1) return this.decodeScalar(bits, type.bits, type.signed);
    return Array.from({ length: type.length }, (_, i) =>
      this.decodeScalar(bits >> BigInt(i * type.bits), type.bits, type.signed),
    );
  }

  decodeBytes(address: number, size: number, bits: bigint): FinalValue {
    const type = this.variables[regionBelow(this.variables, address)]?.type ?? UNDECLARED;
    const isWholeValue = size * 8 === type.bits || (type === UNDECLARED && size === DOUBLEWORD);
    return this.decodeScalar(
      this.isBigEndian ? reversed(bits, size, size) : bits,
      size * 8,
      type.signed && isWholeValue,
    );
  }

  nameAddress(address: number): string {
    return this.nameOf(address) ?? `0x${address.toString(16)}`;
  }

  /** Few tests take the address of an instruction, so this waits until one does. */
  private get code(): NonNullable<Memory["knownCode"]> {
    if (this.knownCode !== undefined) return this.knownCode;
    const cores = this.test.language === "C" ? [] : this.test.cores;
    const sizes = cores.map((code) => code.filter(({ kind }) => kind === "instruction").length * INSTRUCTION_BYTES);
    this.knownCode = spreadOut(sizes, CODE_SPACE).map((address, core) => ({
      address,
      size: sizes[core],
      labels: labelIndices(cores[core]),
    }));
    return this.knownCode;
  }

  private variable(name: string): Variable {
    const variable = this.byName.get(name);
    if (variable === undefined) throw plainError(`there is no location ${name} in ${this.test.name}`);
    return variable;
  }

  /** The first item is the least significant. */
  private join(items: readonly Literal[], bits: number): bigint {
    if (items.length === 1) return BigInt.asUintN(bits, this.numberOf(items[0]));
    return items.reduceRight((high, item) => (high << BigInt(bits)) | BigInt.asUintN(bits, this.numberOf(item)), 0n);
  }

  protected numberOf(value: Literal): bigint {
    if (value.kind === "integer") return value.value;
    if (value.kind === "address") return BigInt(this.variable(value.name).address + value.offset);
    if (value.kind === "list") throw plainError("a list of values stands where one value is needed");
    const instruction = this.code[value.core]?.labels.get(value.name);
    if (instruction === undefined) throw plainError(`P${value.core} has no label ${value.name}`);
    return BigInt(this.codeAddress(value.core, instruction));
  }

  protected decodeScalar(raw: bigint, bits: number, signed: boolean): FinalValue {
    const value = signed ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
    return this.nameOf(Number(value)) ?? value;
  }

  private nameOf(address: number): string | undefined {
    if (isCodeAddress(address)) return this.nameCode(address);
    const variable = this.variableNear(address);
    return variable && printAddress(variable.name, address - variable.address);
  }

  protected variableNear(address: number): Location | undefined {
    if (address < DATA_SPACE.address - NEARBY) return undefined;
    const below = regionBelow(this.variables, address);
    const near = (variable: Variable | undefined): variable is Variable =>
      variable !== undefined &&
      address >= variable.address - NEARBY &&
      address <= variable.address + variable.size + NEARBY;
    return [this.variables[below], this.variables[below + 1]].find(near);
  }

  /** The labels of the instruction at `address`. */
  protected labelsAt(address: number): string[] {
    const code = this.code[regionBelow(this.code, address)];
    return [...code.labels].flatMap(([name, index]) =>
      code.address + index * INSTRUCTION_BYTES === address ? name : [],
    );
  }

  private nameCode(address: number): string | undefined {
    const core = regionBelow(this.code, address);
    if (core < 0) return undefined;
    const offset = address - this.code[core].address;
    if (offset > this.code[core].size) return undefined;
    for (const [name, instruction] of this.code[core].labels) {
      if (instruction * INSTRUCTION_BYTES === offset) return `P${core}:${name}`;
    }
    return `P${core}:+${offset}`;
  }
}

/** Reverses each `unit` of `size` bytes. */
function reversed(bits: bigint, size: number, unit: number): bigint {
  let result = 0n;
  for (let i = 0; i < size; i++)
    result |= ((bits >> BigInt(8 * i)) & 0xffn) << BigInt(8 * (i + unit - 1 - 2 * (i % unit)));
  return result;
}

function itemsOf(value: Literal): readonly Literal[] {
  return value.kind === "list" ? value.items : [value];
}

/** A test that was built, and not parsed, may name a location only at its end. */
function declarationsOf(test: Test): Declarations {
  const declarations = new Declarations(test);
  const mention = (place: Place): void => {
    if (place.kind === "memory") declarations.mention(place.name);
  };
  const mentionAll = (proposition: Proposition): void =>
    forEachComparison(proposition, (comparison) => {
      mention(comparison.kind === "same" ? comparison.left : comparison.place);
      if (comparison.kind === "same") mention(comparison.right);
      else declarations.mentionTargets(comparison.value);
    });
  test.locations.forEach(mention);
  mentionAll(test.condition.proposition);
  if (test.filter !== undefined) mentionAll(test.filter);
  return declarations;
}
