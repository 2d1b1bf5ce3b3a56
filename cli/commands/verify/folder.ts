import { join } from "node:path";
import { printTest } from "../../../litmus/print.js";
import type { Counterexample } from "../../../mapping/counterexample.js";
import { illustrate } from "../../../viz/draw/draw.js";
import { toSvg } from "../../../viz/draw/svg.js";
import { makeFolder, safeFileName, writeFileAtomically } from "../../files.js";
import { note } from "../../output.js";

/** The folder of `--out`. It is made at once, so that a bad path costs no search. */
export class CounterexampleFolder {
  private readonly path: string;
  private readonly stems = new Set<string>();

  constructor(path: string) {
    this.path = path;
    makeFolder(path);
  }

  save({ name, source, compiled }: Counterexample): void {
    const stem = join(this.path, this.newStem(safeFileName(name)));
    for (const [language, { test, explanation }] of [
      ["c", source],
      ["aarch64", compiled],
    ] as const) {
      writeFileAtomically(`${stem}.${language}.litmus`, printTest(test));
      const [picture] = explanation ? illustrate(explanation) : [];
      if (picture !== undefined) writeFileAtomically(`${stem}.${language}.svg`, toSvg(picture));
    }
    note(`litmus: saved the counterexample as ${stem}.*`);
  }

  /** Two tests may have one name. */
  private newStem(name: string): string {
    let stem = name;
    for (let copy = 2; this.stems.has(stem); copy++) stem = `${name}-${copy}`;
    this.stems.add(stem);
    return stem;
  }
}
