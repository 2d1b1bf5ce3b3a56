import { formatTest } from "../../litmus/format.js";
import { TEST_FILE } from "../session.js";
import { advise } from "./advice.js";
import { pictureFile } from "./file.js";
import { findFinalStates } from "./findings.js";
import { findReasons } from "./reasons.js";

function align(before: string): { readonly before: string; readonly after: string } {
  return { before, after: formatTest(before, { name: TEST_FILE }) };
}

/** What the page can ask of a worker. */
export const JOBS = { states: findFinalStates, reasons: findReasons, advice: advise, file: pictureFile, align };
