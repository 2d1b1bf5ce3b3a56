import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Case, command } from "./contenders.js";

const COMPILER = "clang-19 --target=aarch64-linux-gnu -O2";
const GENMC_FLAGS = ["-imm", "-check-liveness", "-disable-estimation", "-disable-mm-detector"];

/** One case for each row of a table that has a heading, and a file and its flags in the first two columns. */
export function programsIn(table: string, genmcFlags: readonly string[]): Case[] {
  const [, ...rows] = readFileSync(table, "utf8").trimEnd().split("\n");
  return rows.map((row) => {
    const [name, flags] = row.split("\t");
    const file = resolve(dirname(table), name);
    const defines = flags.split(" ").filter((flag) => flag.startsWith("-D"));
    const ours = ["1", "2"].map((jobs) =>
      command(`litmus check --jobs ${jobs}`, ["check", file, "--jobs", jobs, "--cc", `${COMPILER} ${flags}`]),
    );
    const { GENMC } = process.env;
    const peers = GENMC ? [[GENMC, ...GENMC_FLAGS, ...genmcFlags, "--", ...defines, file]] : [];
    return {
      name: [name, ...defines].join(" "),
      prepare: () => [...ours, ...peers.map((peer) => ({ label: "genmc", command: peer }))],
    };
  });
}
