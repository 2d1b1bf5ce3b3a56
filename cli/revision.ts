import type { Source } from "../litmus/diagnostic.js";
import { applyEdits } from "../research/edit.js";
import type { Assurance, Revision } from "../research/ordering/trials.js";
import { fail } from "./exit.js";
import { writeFileAtomically } from "./files.js";
import type { RevisionFlags } from "./options.js";
import { note, print } from "./output.js";

/** With `-o -` the changed test has standard output to itself, so that it can be piped to another command. */
export function presentRevisions(
  text: string,
  { incomplete }: Assurance,
  first: Revision | undefined,
  source: Source,
  { output }: RevisionFlags,
): void {
  if (output === "-") note(text.trimEnd());
  else print(text);
  if (incomplete.length > 0) fail("incomplete");
  if (output === undefined) return;
  if (first === undefined) note("litmus: there is no change to apply, so no test was written");
  else if (output === "-") print(applyEdits(source.text, first.edits));
  else writeFileAtomically(output, applyEdits(source.text, first.edits));
}
