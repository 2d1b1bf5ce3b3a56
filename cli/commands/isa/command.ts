import type { Command } from "commander";
import { addExamples } from "../../options.js";

export function addIsa(program: Command): void {
  const command = program
    .command("isa")
    .description("describe an instruction, decode machine words, or list the instructions")
    .argument("[name|word...]", "a mnemonic to describe, a 32-bit word to decode, or quoted assembly to encode")
    .action(async (queries: string[]) => {
      const { lookUp } = await import("./lookup.js");
      lookUp(queries);
    });
  addExamples(command, "litmus isa LDIAPP", "litmus isa 0x19400020 0x786063bf", "litmus isa 'STLUR W0,[X1,#-4]'");
}
