import type { Command } from "commander";
import { addCheck } from "./check/command.js";
import { addCompare } from "./compare/command.js";
import { addDraw } from "./draw/command.js";
import { addExplain } from "./explain/command.js";
import { addFormat } from "./format/command.js";
import { addGenerate } from "./generate/command.js";
import { addIsa } from "./isa/command.js";
import { addMerge } from "./merge/command.js";
import { addRepair } from "./repair/command.js";
import { addReport } from "./report/command.js";
import { addRun } from "./run/command.js";
import { addServe } from "./serve/command.js";
import { addVerify } from "./verify/command.js";
import { addWeaken } from "./weaken/command.js";

/**
 * In the order of the help. Every start of `litmus` loads these files, so each only declares its command,
 * and imports the work inside its action.
 */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addRun,
  addExplain,
  addDraw,
  addReport,
  addFormat,
  addIsa,
  addCheck,
  addVerify,
  addGenerate,
  addCompare,
  addWeaken,
  addRepair,
  addMerge,
  addServe,
];
