/** Message passing with no ordering: four states, of which the condition picks one. */
export const mp = (name = "MP", condition = "exists (1:X0=1 /\\ 1:X2=0)") => `AArch64 ${name}
{ 0:X1=x; 0:X3=y; 1:X1=y; 1:X3=x; }
 P0          | P1          ;
 MOV W0,#1   | LDR W0,[X1] ;
 STR W0,[X1] | LDR W2,[X3] ;
 STR W0,[X3] |             ;
${condition}
`;

export const NEVER = "exists (1:X0=2)";

/** Unlike cores that each write x several times and then read it. */
export function writers(cores: number, stores: number) {
  const columns = Array.from({ length: cores }, (_, core) => [
    `P${core}`,
    ...Array.from({ length: stores }, (_, i) => [`MOV W0,#${10 * core + i + 1}`, "STR W0,[X1]"]).flat(),
    "LDR W2,[X1]",
  ]);
  const rows = columns[0].map((_, row) => `${columns.map((column) => column[row]).join(" | ")} ;`);
  const initial = columns.map((_, core) => `${core}:X1=x;`).join(" ");
  return `AArch64 writers\n{ ${initial} }\n${rows.join("\n")}\nlocations [x;]\nexists (0:X2=99)\n`;
}

/** It has more than 10^19 executions. */
export const ENDLESS = writers(6, 5);

/** Files t000.litmus, t001.litmus and so on, of which every third is forbidden. */
export function manyTests(count: number) {
  const names = Array.from({ length: count }, (_, i) => `t${String(i).padStart(3, "0")}`);
  return Object.fromEntries(names.map((name, i) => [`tests/${name}.litmus`, mp(name, i % 3 ? undefined : NEVER)]));
}

export const namesIn = (log: string) => [...log.matchAll(/^Test (\S+)/gm)].map((match) => match[1]);
