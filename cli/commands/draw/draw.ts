import { extname, join, sep } from "node:path";
import { guardMemory } from "../../../batch/pool/guard.js";
import { inspect } from "../../../batch/system.js";
import type { Shortfall } from "../../../executor/result.js";
import { modelFor } from "../../../executor/run.js";
import { plainError, printable } from "../../../litmus/diagnostic.js";
import type { Test } from "../../../litmus/test.js";
import {
  checkDrawOptions,
  type DrawOptions,
  illustrate,
  illustrateAll,
  nothingToDraw,
} from "../../../viz/draw/draw.js";
import type { Picture } from "../../../viz/draw/picture.js";
import { inAscii } from "../../../viz/draw/wording.js";
import { explain } from "../../../viz/explain/explain.js";
import type { Explanation } from "../../../viz/explain/explanation.js";
import { describeShortfalls } from "../../../viz/text/words.js";
import { runOptionsFrom } from "../../engine.js";
import { fail } from "../../exit.js";
import { makeFolder, safeFileName } from "../../files.js";
import { oneTest } from "../../input.js";
import { note, print } from "../../output.js";
import { formatOf, writePicture } from "./file.js";
import type { DrawFlags, PictureFormat } from "./flags.js";

interface Destination {
  readonly path: string;
  readonly format: PictureFormat;
  /** To be made, once there is something to put in it. */
  readonly folder?: string;
}

function destinationOf(test: Test, { output = ".", format, all }: DrawFlags): Destination {
  if (output === "-") {
    if (all) throw plainError("--all writes several files, so it needs a file or a folder after -o");
    if (format === "png" || format === "pdf") throw plainError(`a ${format.toUpperCase()} needs a file after -o`);
    return { path: output, format: format ?? "svg" };
  }
  const isFolder = inspect(output)?.isDirectory() || output.endsWith("/") || output.endsWith(sep);
  if (!isFolder && !(all && extname(output) === "")) return { path: output, format: format ?? formatOf(output) };
  const ending = format ?? "svg";
  return { path: join(output, `${safeFileName(test.name)}.${ending}`), format: ending, folder: output };
}

function numbered(path: string, number: number): string {
  const ending = extname(path);
  return `${path.slice(0, path.length - ending.length)}-${number}${ending}`;
}

function noteShortfalls({ source }: Test, shortfalls: readonly Shortfall[]): void {
  if (shortfalls.length === 0) return;
  fail("incomplete");
  note(`${source.name}: incomplete: ${describeShortfalls(shortfalls)}`);
}

function* allPictures(explanation: Explanation, options: DrawOptions): Generator<Picture> {
  noteShortfalls(explanation.test, yield* illustrateAll(explanation, options));
}

export async function drawTest(path: string, flags: DrawFlags): Promise<void> {
  const runOptions = runOptionsFrom(flags);
  const { test, outcome } = oneTest(path, flags);
  const { show, hide, cores, allEdges } = flags;
  const options = { ...runOptions, outcome, show, hide, cores, allEdges, watcher: guardMemory };
  // Bad flags are refused before the search, which may be long.
  const destination = destinationOf(test, flags);
  checkDrawOptions(test, modelFor(test, options), options);

  const explanation = explain(test, options);
  if (!flags.all) noteShortfalls(test, explanation.incomplete);
  const pictures = flags.all ? allPictures(explanation, options) : illustrate(explanation, options).slice(0, 1);
  let count = 0;
  for (const picture of pictures) {
    count++;
    if (destination.folder !== undefined) makeFolder(destination.folder);
    const file = flags.all ? numbered(destination.path, count) : destination.path;
    await writePicture(file, picture, { caption: flags.caption }, destination.format);
    if (file !== "-") print(`${printable(`${file}: ${inAscii(picture.caption[0])}`)}\n`);
  }
  if (count === 0) throw nothingToDraw(explanation);
}
