import { type Command, Option } from "commander";
import { addCampaignOptions } from "../../campaign/options.js";
import { addEngineOptions, addExamples } from "../../options.js";
import { addFamilyOptions } from "./family.js";
import type { GenerateFlags } from "./flags.js";

const MODES = {
  "-o, --output <folder>": "write a file for each test, and a list of them named @all",
  "--count": "only count the tests",
  "--list": "only list each test's name and cycle",
  "--run": "run the tests as litmus run does, and write none",
  "--table": "run the tests, and print verdicts with a column for each kind of load",
};

export function addGenerate(program: Command): void {
  const command = program
    .command("generate")
    .description("make tests from a cycle of edges, or whole families of them")
    .argument("[edge...]", "one cycle in diy7's edge names, such as PodWWPL RfeLQ PodRRQP Fre")
    .option("--name <name>", "a name for the test of one cycle, in place of the conventional one");
  addFamilyOptions(command);
  const modes = Object.entries(MODES).map(([flags, description]) => new Option(flags, description));
  for (const mode of modes) {
    command.addOption(mode.conflicts(modes.filter((other) => other !== mode).map((other) => other.attributeName())));
  }
  command.option("--differing", "with --table: keep only the rows in which the loads differ");
  command.option("--yes", "write a family however large it is").option("--verdict-only", "with --run: list no states");
  addCampaignOptions(addEngineOptions(command), "herd").action(async (edges: string[], flags: GenerateFlags) => {
    const { generate } = await import("./generate.js");
    await generate(edges, flags);
  });
  addExamples(
    command,
    "litmus generate PodWWPL RfeLQ PodRRQP Fre",
    "litmus generate --shape MP,SB --loads LDR,LDAPUR,LDAR --stores STR,STLR --run",
    "litmus generate --size 6 --barriers DMB.SY --dependencies addr,data -o family",
  );
}
