import { readdirSync, readFileSync } from "node:fs";
import { type Diagnostic, LitmusError } from "../../litmus/diagnostic.js";

const FOLDER = new URL("../../examples/", import.meta.url);

/** The text of each example, by its name without the ending. */
export const EXAMPLES = new Map(
  readdirSync(FOLDER)
    .filter((file) => file.endsWith(".litmus"))
    .map((file) => [file.replace(".litmus", ""), readFileSync(new URL(encodeURIComponent(file), FOLDER), "utf8")]),
);

/** A test that uses most of the format. */
export const RICH = `AArch64 rich
"A description"
Cycle=Rfe Fre
{
  uint64_t x=0x10; int8_t t[4]={1,-2,3,4}; int *p=&x; q=t[2];
  0:X1=x; 0:X2=P0:end; uint64_t 0:X3; %base=t;
  1:V0.4S={1,2,3,4}; 1:W5=-1;
}
 P0               | P1               ;
 LDR X3,[X1]      | LDRB W0,[%base]  ;
 CBZ X3,end       | STR W5,[%base]   ;
 STR XZR,[X1,#0]  |                  ;
end:              |                  ;
locations [t; p; 1:V0.4S;]
filter (~1:X0=9)
~exists (0:X3=16 /\\ (t[1]=-1 \\/ not [x]=0) \\/ 0:X3=1:X0 => q=t[2])
`;

/** A test of one core, whose parts stand on lines 2, 4 and 5. */
export function single(initial: string, code = "NOP;", ending = ""): string {
  return `AArch64 t\n{ ${initial} }\nP0;\n${code}\n${ending}`;
}

/** The diagnostic that `action` raises. */
export function refusal(action: () => unknown): Diagnostic {
  try {
    action();
  } catch (error) {
    if (error instanceof LitmusError) return error.diagnostic;
    throw error;
  }
  throw new Error("nothing was refused");
}
