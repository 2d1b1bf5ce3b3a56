import { plainError } from "../../../litmus/diagnostic.js";
import type { CreateReporter } from "../../campaign/reporter.js";

/** For each kind of campaign that can be stored, the module that presents it. */
const REPORTERS = new Map<string, () => Promise<{ createReporter: CreateReporter }>>([
  ["run", () => import("../run/reporter.js")],
  ["check", () => import("../check/parts.js")],
  ["verify", () => import("../verify/reporter.js")],
  ["compare", () => import("../compare/reporter.js")],
  ["compare --search", () => import("../compare/findings.js")],
]);

export async function loadReporter(command: string): Promise<CreateReporter> {
  const module = await REPORTERS.get(command)?.();
  if (module === undefined) throw plainError(`this litmus cannot show the results of ${command}`);
  return module.createReporter;
}
