import { errorAt, LitmusError, plainError } from "../../litmus/diagnostic.js";
import { INSTRUCTION_BYTES } from "../../litmus/isa/instruction.js";
import { parseInstruction } from "../../litmus/isa/parse.js";
import { DEFAULT_HELPER_LIBRARY } from "../../litmus/outline-atomics.js";
import { littleEndian } from "../assembly/data.js";
import { evaluate } from "../assembly/expression.js";
import type { DataObject, Extent, Image, LoadedInstruction, Segment } from "../image.js";
import type { Item, ObjectFile, Section, SectionKind } from "../object.js";
import { CODE_ADDRESS, defines, ImageLayout, THREAD_BLOCK_BYTES } from "./layout.js";
import { functionsOf, objectsOf } from "./names.js";
import { actionOf } from "./relocation.js";
import { DESCRIPTOR_FUNCTION, type Helpers, supportFor } from "./support.js";

export interface LinkOptions {
  /** By default libgcc 14's, on a machine with FEAT_LSE. */
  readonly helpers?: Helpers;
  /** Whether the run-time library has a symbol. A weak reference to one that it lacks is null. */
  readonly isProvided?: (symbol: string) => boolean;
}

const WORD_BYTES = 8;
const TABLE_SYMBOL = "_GLOBAL_OFFSET_TABLE_";
const DATUM = { kind: "unknown", reason: "this is data, and no instruction" } as const;
const LAST_PRIORITY = 65_536;

/** Does the work of a static linker and a loader. A symbol that is missing is no error: it is left as an import. */
export function link(files: readonly ObjectFile[], options: LinkOptions = {}): Image {
  return linkerOf(files, options).image();
}

/** Gives the address that `link` gives to a label of one of the files. */
export function addressesIn(
  files: readonly ObjectFile[],
  options: LinkOptions = {},
): (file: ObjectFile, symbol: string) => bigint | undefined {
  const { layout } = linkerOf(files, options);
  return (file, symbol) => (defines(file, symbol) ? layout.resolve(file, symbol) : undefined);
}

function linkerOf(files: readonly ObjectFile[], options: LinkOptions): Linker {
  const { helpers = { library: DEFAULT_HELPER_LIBRARY, path: "lse" }, isProvided = () => false } = options;
  return new Linker([...files, supportFor(files, helpers)], isProvided);
}

interface Placed {
  readonly file: ObjectFile;
  readonly section: Section;
  readonly address: number;
}

class Linker {
  readonly layout: ImageLayout;
  private readonly files: readonly ObjectFile[];
  /** The words of the global offset table, which lies after all else. */
  private readonly table: bigint[] = [];
  private readonly slots = new Map<string, number>();

  constructor(files: readonly ObjectFile[], isProvided: (symbol: string) => boolean) {
    this.files = files;
    this.layout = new ImageLayout(files, isProvided);
  }

  image(): Image {
    const { files, layout } = this;
    const code = this.code();
    const pools = this.sectionsOf("code").filter(({ section }) => section.items.some(isDatum));
    const withData = [...pools, ...this.sectionsOf("constant"), ...this.sectionsOf("data")];
    const segments = withData
      .filter(({ section }) => section.size > 0)
      .map((placed) => this.segmentOf([placed], placed.address));
    const threadSections = this.sectionsOf("thread");
    const threadLocal = {
      ...this.segmentOf(threadSections, THREAD_BLOCK_BYTES),
      alignment: Math.max(THREAD_BLOCK_BYTES, ...threadSections.map(({ section }) => section.alignment)),
      objects: objectsOf(files, layout, ["thread"]),
    };
    const [constructors, destructors] = [this.calls("constructors"), this.calls("destructors").reverse()];
    const bytes = Uint8Array.from(this.table.flatMap((word) => littleEndian(word, WORD_BYTES)));
    const table: DataObject = { name: TABLE_SYMBOL, address: layout.end, size: bytes.length, isConstant: true };
    const imports: Extent[] = [...layout.imports.values()];
    return {
      sources: files.map(({ source }) => source),
      codeAddress: CODE_ADDRESS,
      code,
      functions: functionsOf(files, layout),
      segments: [...segments, { address: table.address, size: table.size, bytes }],
      objects: [...objectsOf(files, layout, ["code", "constant", "data"]), table],
      ...{ threadLocal, imports, constructors, destructors },
    };
  }

  private sectionsOf(kind: SectionKind): Placed[] {
    return this.files.flatMap((file) =>
      file.sections.flatMap((section) =>
        section.kind === kind ? { file, section, address: this.layout.addressOf(section) } : [],
      ),
    );
  }

  private resolve(file: ObjectFile, name: string): bigint {
    return name === TABLE_SYMBOL ? BigInt(this.layout.end) : this.layout.resolve(file, name);
  }

  private slotFor(values: readonly bigint[]): number {
    const index = this.slots.get(values.join()) ?? this.table.push(...values) - values.length;
    this.slots.set(values.join(), index);
    return this.layout.end + WORD_BYTES * index;
  }

  /** Padding runs as NOP. */
  private code(): LoadedInstruction[] {
    const code: LoadedInstruction[] = [];
    const padding = { action: parseInstruction("nop"), written: "", source: 0, position: { line: 1, column: 1 } };
    for (const placed of this.sectionsOf("code")) {
      const end = (placed.address + placed.section.size - CODE_ADDRESS) / INSTRUCTION_BYTES;
      while (code.length < end) code.push(padding);
      this.load(placed, code);
    }
    return code;
  }

  private load({ file, section, address }: Placed, code: LoadedInstruction[]): void {
    const source = this.files.indexOf(file);
    const indexOf = (offset: number): number => Math.floor((address + offset - CODE_ADDRESS) / INSTRUCTION_BYTES);
    for (const item of section.items) {
      if (isDatum(item)) {
        const [first, size] = [indexOf(item.offset), item.kind === "value" ? item.size : item.bytes.length];
        code.fill({ ...code[first], action: DATUM, source }, first, indexOf(item.offset + size - 1) + 1);
      }
      if (item.kind !== "instruction") continue;
      const { offset, written, position, origin, reference } = item;
      if (offset % INSTRUCTION_BYTES !== 0) throw errorAt(file.source, position, "this instruction is not aligned");
      const action = actionOf(item, () => ({
        address: address + offset,
        value: reference ? evaluate(reference.value, (name) => this.resolve(file, name)) : 0n,
        tableAddress: this.layout.end,
        slotFor: (...values) => this.slotFor(values),
        descriptorFunction: this.resolve(file, DESCRIPTOR_FUNCTION),
      }));
      code[indexOf(offset)] = { action, written, source, position, origin };
    }
  }

  private segmentOf(sections: readonly Placed[], address: number): Segment {
    const data = sections.flatMap(({ file, section, address: start }) =>
      section.items
        .filter(isDatum)
        .map((item) => ({ at: start - address + item.offset, bytes: this.bytesOf(file, item) })),
    );
    const bytes = new Uint8Array(data.reduce((end, datum) => Math.max(end, datum.at + datum.bytes.length), 0));
    for (const datum of data) bytes.set(datum.bytes, datum.at);
    const last = sections.at(-1);
    return { address, size: last ? last.address + last.section.size - address : 0, bytes };
  }

  private bytesOf(file: ObjectFile, item: Datum): readonly number[] {
    return item.kind === "bytes" ? item.bytes : littleEndian(this.compute(file, item), item.size);
  }

  private compute(file: ObjectFile, { value, size, position }: Item & { kind: "value" }): bigint {
    try {
      const number = evaluate(value, (name) => this.resolve(file, name));
      const fits = [BigInt.asIntN(8 * size, number), BigInt.asUintN(8 * size, number)].includes(number);
      if (!fits) throw plainError(`${number} does not fit in ${8 * size} bits`);
      return number;
    } catch (error) {
      throw error instanceof LitmusError ? errorAt(file.source, position, error.diagnostic.message) : error;
    }
  }

  /** A section's name may end in its priority, and the lowest comes first. */
  private calls(kind: SectionKind): number[] {
    const priorityOf = ({ section: { name } }: Placed): number =>
      name.startsWith(".preinit") ? -1 : Number(/\.(\d+)$/.exec(name)?.[1] ?? LAST_PRIORITY);
    return this.sectionsOf(kind)
      .sort((a, b) => priorityOf(a) - priorityOf(b))
      .flatMap(({ file, section }) =>
        section.items.flatMap((item) => (item.kind === "value" ? Number(this.compute(file, item)) : [])),
      );
  }
}

type Datum = Item & { kind: "bytes" | "value" };

function isDatum(item: Item): item is Datum {
  return item.kind === "bytes" || item.kind === "value";
}
