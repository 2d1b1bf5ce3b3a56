import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, LitmusError, plainError } from "../litmus/diagnostic.js";
import { counted } from "../viz/text/words.js";
import { PartReader } from "./part.js";
import { type Footer, headerDifference, type RecordSink } from "./records.js";
import { fileError, inspect } from "./system.js";

/** Reads every part, in files or folders, to its end. They make one whole campaign only if there is no fault. */
export function checkParts(paths: readonly string[]): { readonly parts: PartReader[]; readonly faults: Diagnostic[] } {
  const faults: Diagnostic[] = [];
  const parts = paths.flatMap(filesAt).flatMap((path) => {
    try {
      return [scan(path)];
    } catch (error) {
      faults.push(fileError(path, "read", error).diagnostic);
      return [];
    }
  });
  faults.push(...campaignFaults(parts).map(({ diagnostic }) => diagnostic));
  return { parts, faults };
}

/** Gives the sink the records of checked parts in the order of one run, and returns that run's footer. */
export function mergeRecords(parts: readonly PartReader[], sink: RecordSink): Footer {
  const readers = parts
    .toSorted((a, b) => a.header.shard.part - b.header.shard.part)
    .map(({ path }) => new PartReader(path));
  for (let index = 0; !sink.isSettled(); index++) {
    const reader = readers[index % readers.length];
    const record = reader.next();
    if (record === undefined) break;
    try {
      sink.add(record);
    } catch {
      throw reader.error(`line ${reader.soundLines} is damaged`);
    }
  }
  if (sink.isSettled()) return { end: "settled" };
  return parts.every((part) => part.footer?.end === "complete") ? (parts[0].footer as Footer) : { end: "interrupted" };
}

function filesAt(path: string): string[] {
  if (!inspect(path)?.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /\.jsonl?$/.test(name));
  if (names.length === 0) throw new LitmusError({ kind: "input", file: path, message: "holds no .jsonl files" });
  return names.sort().map((name) => join(path, name));
}

/** Reads a part to its end. */
function scan(path: string): PartReader {
  if (inspect(path)?.isFile() === false) {
    throw new LitmusError({ kind: "input", file: path, message: "must be an ordinary file, since it is read twice" });
  }
  const reader = new PartReader(path);
  while (reader.next() !== undefined);
  return reader;
}

function campaignFaults(parts: readonly PartReader[]): LitmusError[] {
  if (parts.length === 0) return [];
  const reference = parts.find(isWhole) ?? parts[0];
  const { of } = reference.header.shard;
  const seen = new Map<number, PartReader>();
  const faults: LitmusError[] = [];
  for (const part of parts) {
    const { shard } = part.header;
    const name = `part ${shard.part}/${shard.of}`;
    const difference = mismatch(part, reference);
    const earlier = seen.get(shard.part);
    if (difference !== undefined) faults.push(part.error(`${name} does not match ${reference.path}: ${difference}`));
    else if (earlier !== undefined) faults.push(part.error(`${name} is repeated: ${earlier.path} holds it too`));
    else if (!isWhole(part)) {
      const held = counted(part.soundLines - 1, "result");
      faults.push(part.error(`${name} is cut off or damaged after ${held}; finish it with --resume`));
    }
    if (shard.of === of && earlier === undefined) seen.set(shard.part, part);
  }
  if (seen.size < of) faults.push(plainError(describeMissing(seen, of)));
  return faults;
}

function isWhole({ footer, nextIndex, header }: PartReader): boolean {
  if (footer?.end === "settled") return true;
  return footer?.end === "complete" && nextIndex >= footer.total && nextIndex - header.shard.of < footer.total;
}

function mismatch(part: PartReader, reference: PartReader): string | undefined {
  const { of } = reference.header.shard;
  if (part.header.shard.of !== of) return `that is one of ${counted(of, "part")}`;
  const difference = headerDifference(part.header, reference.header);
  const [own, other] = [part.footer, reference.footer];
  if (difference !== undefined || own?.end !== "complete" || other?.end !== "complete") return difference;
  if (own.total !== other.total) return `it was cut from ${counted(own.total, "test")}, not ${other.total}`;
  return own.inputs === other.inputs ? undefined : "it was cut from other tests, or from the same in another order";
}

const MISSING_PARTS_NAMED = 50;

function describeMissing(seen: ReadonlyMap<number, unknown>, of: number): string {
  const named: string[] = [];
  for (let part = 1; part <= of && named.length < MISSING_PARTS_NAMED; part++) {
    if (!seen.has(part)) named.push(`${part}/${of}`);
  }
  const more = of - seen.size - named.length;
  if (named.length === 1) return `part ${named[0]} is missing`;
  return `parts ${named.join(", ")}${more > 0 ? ` and ${more} more` : ""} are missing`;
}
