import { basename, extname, join } from "node:path";
import { LitmusError } from "../../litmus/diagnostic.js";
import type { ProgramReport } from "../../program/report.js";
import { pictureOf } from "../../program/story/picture.js";
import { litmusTestOf } from "../../program/story/test.js";
import { toSvg } from "../../viz/draw/svg.js";
import { safeFileName, writeFileAtomically } from "../files.js";
import { note } from "../output.js";

/** Writes a fault's picture and its litmus test, named after the program's first file. */
export function saveFault({ scene, story }: NonNullable<ProgramReport["fault"]>, folder: string): void {
  const [file] = scene.program.files;
  const name = safeFileName(basename(file, extname(file)));
  const save = (what: string, ending: string, content: () => string): void => {
    let text: string;
    try {
      text = content();
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      note(`litmus: warning: this fault has no ${what}: ${error.diagnostic.message}`);
      return;
    }
    const path = join(folder, name + ending);
    writeFileAtomically(path, text);
    note(`litmus: saved the fault's ${what} as ${path}`);
  };
  save("picture", ".svg", () => toSvg(pictureOf(scene, story)));
  save("litmus test", ".litmus", () => litmusTestOf(scene, story, name));
}
