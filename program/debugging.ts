import { DebugInformation } from "../compiler/debug/information.js";
import type { Image } from "../compiler/image.js";
import { unlessRefused } from "../litmus/diagnostic.js";
import { loadProgram, programAddresses } from "./load.js";
import type { Program } from "./program.js";

/** Debug information should change no code. If it has, it would name the wrong things, and the first build's serves. */
export function debugInformationOf({ objects, image, described }: Program): DebugInformation {
  const fuller = unlessRefused(() => {
    const files = described?.();
    return files && shapeOf(loadProgram(files)) === shapeOf(image) ? files : undefined;
  });
  const files = fuller ?? objects;
  const addressIn = programAddresses(files);
  return new DebugInformation(
    files.map((file) => ({ source: file.source, addressOf: (symbol: string) => addressIn(file, symbol) })),
  );
}

/** Each instruction but for its labels, whose numbers may differ, and each variable's place. */
function shapeOf({ code, objects }: Image): string {
  const instructions = code.map(({ written }) => written.replace(/\.?\b[Ll][\w.$]*\d\b/g, ""));
  const variables = objects.flatMap(({ address, isConstant }) => (isConstant ? [] : address));
  return [...instructions, ...variables].join("\n");
}
