import { LitmusError, plainError } from "../../../litmus/diagnostic.js";
import { formatTest } from "../../../litmus/format.js";
import { machineFor } from "../../../litmus/isa/features.js";
import { fail } from "../../exit.js";
import { writeFileAtomically } from "../../files.js";
import { faultIn, findTests, sourceOf, testIn } from "../../input.js";
import { print, report, warn } from "../../output.js";
import type { FormatFlags } from "./flags.js";

export function format(paths: readonly string[], { write, check, arch, feature, limit }: FormatFlags): void {
  const options = { arch, features: feature, limits: limit };
  machineFor(options);
  let gap = "";
  for (const file of findTests(paths, limit)) {
    try {
      const { name, text } = sourceOf(file, limit);
      const formatted = formatTest(text, { ...options, name });
      testIn({ name, text }, options).warnings?.forEach(warn);
      if (!write && !check) {
        print(gap + formatted);
        gap = "\n";
      } else if (write && file.text !== undefined) {
        throw plainError("--write needs a file on disk");
      } else if (write && formatted !== text) {
        writeFileAtomically(name, formatted);
      } else if (formatted !== text) {
        print(`${name}\n`);
        fail("unexpected");
      }
    } catch (error) {
      if (!(error instanceof LitmusError)) throw error;
      report(faultIn(file, error.diagnostic));
    }
  }
}
