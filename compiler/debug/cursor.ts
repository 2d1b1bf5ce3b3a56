import { plainError } from "../../litmus/diagnostic.js";

const decoder = new TextDecoder();

/** Reads DWARF's little-endian data. A number past 2^53 is rounded, and no address or offset is that large. */
export class ByteCursor {
  constructor(
    private readonly bytes: Uint8Array = new Uint8Array(),
    public offset = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  byte(): number {
    if (this.isAtEnd) throw plainError("the debug information ends too soon");
    return this.bytes[this.offset++];
  }

  fixed(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value += this.byte() * 256 ** i;
    return value;
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
      byte = this.byte();
      value += (byte & 0x7f) * scale;
    }
    return value;
  }

  signed(): number {
    const start = this.offset;
    const value = this.unsigned();
    return this.bytes[this.offset - 1] & 0x40 ? value - 0x80 ** (this.offset - start) : value;
  }

  block(size: number): Uint8Array {
    this.offset += size;
    return this.bytes.subarray(this.offset - size, this.offset);
  }

  string(): string {
    const start = this.offset;
    while (this.byte() !== 0);
    return decoder.decode(this.bytes.subarray(start, this.offset - 1));
  }
}
