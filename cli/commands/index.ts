import type { Command } from "commander";

/**
 * In the order of the help. Every start of `litmus` loads these files, so each only declares its command,
 * and imports the work inside its action.
 */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  // One line for each.
];
