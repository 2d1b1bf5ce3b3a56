import { closeSync, openSync } from "node:fs";
import { LitmusError } from "../litmus/diagnostic.js";
import { FORMAT_NAME, FORMAT_VERSION, type Footer, type ItemRecord, parseLine, type ResultsHeader } from "./records.js";
import { fileError, readSome } from "./system.js";

const CHUNK_BYTES = 1 << 14;
const NEWLINE = 0x0a;
/** Well under the longest string that Node can make. */
const LONGEST_LINE_BYTES = 1 << 28;

/** The lines that end in a newline, each with the offset of its end. */
function* wholeLines(path: string): Generator<{ readonly text: string; readonly end: number }> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    let pieces: Buffer[] = [];
    for (let end = 0; pieces.length * CHUNK_BYTES < LONGEST_LINE_BYTES; ) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      let chunk = buffer.subarray(0, readSome(descriptor, buffer, 0));
      if (chunk.length === 0) return;
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE)) {
        const line = Buffer.concat([...pieces, chunk.subarray(0, at + 1)]);
        pieces = [];
        chunk = chunk.subarray(at + 1);
        end += line.length;
        yield { text: line.toString(), end };
      }
      pieces.push(chunk);
    }
  } catch (error) {
    throw fileError(path, "read", error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads a results file in one pass, in flat memory. */
export class PartReader {
  readonly path: string;
  readonly header: ResultsHeader;
  /** The bytes and the lines that the header and the records read so far take up. */
  soundBytes = 0;
  soundLines = 1;
  /** Known once the records have ended, if a footer is what ended them. */
  footer?: Footer;

  private readonly lines: ReturnType<typeof wholeLines>;

  constructor(path: string) {
    this.path = path;
    this.lines = wholeLines(path);
    const first = this.lines.next().value;
    const header = parseLine(first?.text ?? "") as Partial<ResultsHeader> | undefined;
    const fault = headerFault(header);
    if (fault !== undefined) {
      this.close();
      throw this.error(fault);
    }
    this.header = header as ResultsHeader;
    this.soundBytes = first.end;
  }

  /** The index that the next record must have. */
  get nextIndex(): number {
    const { part, of } = this.header.shard;
    return (this.soundLines - 1) * of + part - 1;
  }

  /** The next record; nothing at the footer, or where the file is cut off, interrupted or damaged. */
  next(): ItemRecord | undefined {
    const line = this.lines.next().value;
    if (line === undefined) return undefined;
    const value = parseLine(line.text) as ItemRecord | Footer | undefined;
    if (value !== undefined && "index" in value && value.index === this.nextIndex && !value.interrupted) {
      this.soundBytes = line.end;
      this.soundLines++;
      return value;
    }
    if (value !== undefined && !("index" in value) && "end" in value) {
      this.footer = value;
      if (this.lines.next().value?.text.trim())
        throw this.error("goes on after its end: keep each part in its own file");
    }
    this.close();
    return undefined;
  }

  close(): void {
    this.lines.return(undefined);
  }

  error(message: string): LitmusError {
    return new LitmusError({ kind: "input", file: this.path, message });
  }
}

export function headerFault(header: Partial<ResultsHeader> | undefined): string | undefined {
  if (header?.format !== FORMAT_NAME) {
    return "does not start with the header that --results, --format jsonl and --format json write";
  }
  const { version, shard, settings } = header;
  if (typeof version !== "number") return "has a damaged header";
  if (version !== FORMAT_VERSION)
    return `is in version ${version} of the format, and this litmus reads ${FORMAT_VERSION}`;
  const { part = 0, of = 0 } = shard ?? {};
  const isSound = Number.isSafeInteger(part) && Number.isSafeInteger(of) && part >= 1 && part <= of;
  return isSound && settings instanceof Object ? undefined : "has a damaged header";
}
