import { alternatives, type Fields, type Slot } from "../form.js";
import type { Arrangement } from "../instruction.js";
import type { Written } from "../operands.js";
import { type Register, registerNumber, sizeLetter } from "../register.js";
import { arrangementName, isAmong, vectorNamed } from "./vectors.js";

/** A list wraps from V31 to V0. */
function consecutive(first: number, count: number): Register[] {
  return Array.from({ length: count }, (_, i) => `V${(first + i) % 32}`);
}

/** The first register of a list of `count` that follow each other in one arrangement, written out or as a range. */
function headOf(operand: Written, count: number): ReturnType<typeof vectorNamed> {
  if (operand.kind !== "list") return undefined;
  const isRange = operand.text.includes("-");
  const names = operand.text.split(isRange ? "-" : ",").map(vectorNamed);
  const [head] = names;
  if (head === undefined || names.length !== (isRange ? 2 : count)) return undefined;
  const step = isRange ? count - 1 : 1;
  const follows = names.every(
    (name, i) => name?.number === (head.number + i * step) % 32 && name.size === head.size && name.lanes === head.lanes,
  );
  return follows ? head : undefined;
}

function printList({ registers = [] }: Readonly<Fields>, count: number, suffix: string): string | undefined {
  if (registers.join() !== consecutive(registerNumber(registers[0]), count).join()) return undefined;
  return `{${registers.map((register) => `${register}.${suffix}`).join(",")}}`;
}

function listSyntax(count: number, suffix: string): string {
  return `{${Array.from({ length: count }, (_, i) => `Vt${i === 0 ? "" : i + 1}.${suffix}`).join(",")}}`;
}

const ANY_LIST = "a list of 1 to 4 consecutive registers, all";

function listInWords(count: number): string {
  return count === 1 ? "a list of one register" : `a list of ${count} consecutive registers, all`;
}

export function wholeList(
  count: number,
  kind: "consecutive" | "interleaved" | "replicate",
  among: readonly Arrangement[],
): Slot {
  const fill = (fields: Fields, first: number, size: number, lanes = 0): boolean => {
    Object.assign(fields, { registers: consecutive(first, count), size, layout: { kind, lanes } });
    return isAmong(among, size, lanes);
  };
  const arrangements = alternatives(among.map(arrangementName));
  const lanesOf = ({ layout }: Readonly<Fields>): number => (layout?.kind === kind ? layout.lanes : 0);
  return {
    syntax: listSyntax(count, "T"),
    needs: "simd",
    allowed: () => `${kind === "consecutive" ? ANY_LIST : listInWords(count)} arranged as ${arrangements}`,
    resembles: (operand) => operand.kind === "list" && operand.lane === undefined,
    read(operand, fields) {
      const head = operand.kind === "list" && operand.lane === undefined ? headOf(operand, count) : undefined;
      return head !== undefined && fill(fields, head.number, head.size, head.lanes);
    },
    write(fields) {
      const arrangement = { size: fields.size as number, lanes: lanesOf(fields) };
      if (!isAmong(among, arrangement.size, arrangement.lanes)) return undefined;
      return printList(fields, count, arrangementName(arrangement));
    },
    encode(fields, bits) {
      const { registers = [], size = 0 } = fields;
      bits.Rt = registerNumber(registers[0]);
      bits.size = Math.log2(size);
      bits.Q = Number(size * lanesOf(fields) === 16);
    },
    decode: ({ Rt, size, Q }, fields) => fill(fields, Rt, 1 << size, (8 << Q) >> size),
  };
}

/** The word holds the lane's place in bytes, in Q:S:size. The bits of it that must be zero are fixed in the pattern. */
export function laneList(count: number, size: number): Slot {
  const letter = sizeLetter(size);
  const fill = (fields: Fields, first: number, lane: number): boolean => {
    Object.assign(fields, { registers: consecutive(first, count), layout: { kind: "lane", lane } });
    return lane >= 0 && lane < 16 / size;
  };
  return {
    syntax: `${listSyntax(count, letter)}[i]`,
    needs: "simd",
    allowed: () => `${listInWords(count)} .${letter}, then a lane from [0] to [${16 / size - 1}]`,
    resembles: (operand) =>
      operand.kind === "list" && operand.lane !== undefined && headOf(operand, count)?.size === size,
    read(operand, fields) {
      const head = headOf(operand, count);
      if (operand.kind !== "list" || operand.lane === undefined || head?.size !== size) return false;
      return fill(fields, head.number, operand.lane);
    },
    write(fields) {
      const list = printList(fields, count, letter);
      return list !== undefined && fields.layout?.kind === "lane" ? `${list}[${fields.layout.lane}]` : undefined;
    },
    encode({ registers = [], layout }, bits) {
      const place = layout?.kind === "lane" ? layout.lane * size : 0;
      Object.assign(bits, { Rt: registerNumber(registers[0]), Q: place >> 3, S: (place >> 2) & 1 });
      bits.size = (place & 3) / size;
    },
    decode: ({ Rt, Q, S = 0, size: low = 0 }, fields) => fill(fields, Rt, (Q * 8 + S * 4) / size + low),
  };
}
