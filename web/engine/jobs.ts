import { advise } from "./advice.js";
import { pictureFile } from "./file.js";
import { findFinalStates } from "./findings.js";
import { findReasons } from "./reasons.js";

/** What the page can ask of a worker. */
export const JOBS = { states: findFinalStates, reasons: findReasons, advice: advise, file: pictureFile };
