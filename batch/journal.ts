import { closeSync, ftruncateSync, openSync } from "node:fs";
import { LitmusError } from "../litmus/diagnostic.js";
import { PartReader } from "./part.js";
import { type Footer, headerDifference, type ItemRecord, NOTATIONS, type ResultsHeader } from "./records.js";
import { fileError, inspect, writeAll } from "./system.js";

/** The `--results` file. It grows by whole lines, so whatever stops a run leaves something to resume from. */
export class Journal {
  /** What an earlier run left. It must be read to its end before anything is written. */
  readonly earlier?: PartReader;

  private readonly path: string;
  private descriptor?: number;
  private length = 0;

  /** `resume` is absent for work that cannot be resumed. */
  constructor(path: string, header: ResultsHeader, resume?: boolean) {
    this.path = path;
    const found = inspect(path);
    if (!found?.isFile() || found.size === 0) this.append(NOTATIONS.jsonl.header(header));
    else if (resume) this.earlier = matchingPart(path, header);
    else
      throw new LitmusError({
        kind: "input",
        file: path,
        message: `exists: ${resume === undefined ? "name another file" : "add --resume to go on with it"}, or remove it`,
      });
  }

  add(record: ItemRecord): void {
    this.append(NOTATIONS.jsonl.record(record, false));
  }

  end(footer: Footer): void {
    this.append(NOTATIONS.jsonl.footer(footer));
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private append(line: string): void {
    try {
      if (this.descriptor === undefined) {
        this.descriptor = openSync(this.path, "a");
        this.length = this.earlier?.soundBytes ?? 0;
        this.dropUnsoundTail();
      }
      writeAll(this.descriptor, line);
      this.length += Buffer.byteLength(line);
    } catch (error) {
      this.dropUnsoundTail();
      throw fileError(this.path, "write", error);
    }
  }

  private dropUnsoundTail(): void {
    if (this.descriptor !== undefined && inspect(this.path)?.isFile()) ftruncateSync(this.descriptor, this.length);
  }
}

function matchingPart(path: string, header: ResultsHeader): PartReader {
  const reader = new PartReader(path);
  const [found, wanted] = [reader.header, header].map(({ shard }) => `${shard.part}/${shard.of}`);
  const difference = found === wanted ? headerDifference(reader.header, header) : `it is part ${found}, not ${wanted}`;
  if (difference !== undefined) throw reader.error(`cannot be resumed by this run: ${difference}`);
  if (reader.soundBytes !== Buffer.byteLength(NOTATIONS.jsonl.header(header))) {
    throw reader.error("cannot be resumed: only a file from --results or --format jsonl can");
  }
  return reader;
}
