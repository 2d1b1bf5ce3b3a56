import type { Command } from "commander";
import { addCompare } from "./compare.js";
import { addDraw } from "./draw.js";
import { addExplain } from "./explain.js";
import { addGenerate } from "./generate.js";
import { addIsa } from "./isa.js";
import { addMerge } from "./merge.js";
import { addRepair } from "./repair.js";
import { addReport } from "./report.js";
import { addRun } from "./run.js";
import { addServe } from "./serve.js";
import { addVerify } from "./verify.js";
import { addWeaken } from "./weaken.js";

/**
 * In the order of the help. Every start of `litmus` loads these files, so each only declares its command,
 * and imports the work inside its action.
 */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addRun,
  addExplain,
  addDraw,
  addReport,
  addIsa,
  addVerify,
  addGenerate,
  addCompare,
  addWeaken,
  addRepair,
  addMerge,
  addServe,
];
