import type { Command } from "commander";
import { addExamples, wholeNumber } from "../../options.js";
import type { ServeFlags } from "./flags.js";

const DEFAULT_PORT = 8064;

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("serve the playground to a browser on this machine")
    .option("-p, --port <n>", "the port on 127.0.0.1; 0 takes any free one", wholeNumber(0, 65535), DEFAULT_PORT)
    .option("--open", "open it in the default browser")
    .action(async (flags: ServeFlags) => {
      const { serve } = await import("./serve.js");
      await serve(flags);
    });
  addExamples(command, "litmus serve --open", "litmus serve --port 0");
}
