import { describe, expect, test } from "vitest";
import { parse, parseProposition } from "../../litmus/parse.js";
import { observedPlaces } from "../../litmus/places.js";
import { printPlace, printProposition, printTest } from "../../litmus/print.js";
import { EXAMPLES, RICH, refusal, single } from "./samples.js";

const MP = EXAMPLES.get("mp") ?? "";

/** What was parsed, as text, apart from where in the file it stood. */
function withoutPositions(parsed: unknown): string {
  return JSON.stringify(parsed, (key, value) => {
    if (key === "position" || (key === "source" && value.text !== undefined)) return undefined;
    return typeof value === "bigint" ? `${value}n` : value;
  });
}

describe("reading and printing", () => {
  test("a test is printed as a person would write it", () => {
    expect(printTest(parse(RICH))).toBe(`AArch64 rich
"A description"
Cycle=Rfe Fre
{
  uint64_t x=16; int8_t t[4]={1,-2,3,4}; int * p=x; q=t[2];
  0:X1=x; 0:X2=label:"P0:end"; uint64_t 0:X3;
  1:X28=t; 1:V0.4S={1,2,3,4}; 1:X5=4294967295;
}
 P0           | P1            ;
 LDR X3,[X1]  | LDRB W0,[X28] ;
 CBZ X3,end   | STR W5,[X28]  ;
 STR XZR,[X1] |               ;
end:          |               ;
locations [t; p; 1:V0.4S;]
filter (not (1:X0=9))
~exists (0:X3=16 /\\ (t[1]=-1 \\/ not (x=0)) \\/ (0:X3=1:X0 => q=t[2]))
`);
  });

  test.each([["rich", RICH], ...EXAMPLES])("%s is read back from its print", (_, text) => {
    expect(withoutPositions(parse(printTest(parse(text))))).toBe(withoutPositions(parse(text)));
  });

  test.each([
    ["", "forall (true)"],
    ["exists x=1", "exists ([x]=1)"],
    ["~ exists ([x] == 0x10);", "~exists ([x]=16)"],
    ["not exists x<>1", "~exists (not ([x]=1))"],
    ["final (P0:w1 != -1) with default: exists;", "exists (not (0:X1=-1))"],
    ["exists 0:v1.d={1,2}", "exists (0:V1.2D={1,2})"],
    ["(0:LR=x)", "exists (0:X30=x)"],
    ["∀ ¬x=1 ∧ (x=2 ∨ x=−3)", "forall (not ([x]=1) /\\ ([x]=2 \\/ [x]=-3))"],
    ["exists x=1 && !x=2 || false", "exists ([x]=1 /\\ not ([x]=2) \\/ false)"],
    ["exists x=1 /\\ x=2 => x=3 => x=4", "exists ([x]=1 /\\ ([x]=2 => [x]=3 => [x]=4))"],
    ["exists t={1,2} /\\ 0:X1=t[1] /\\ 0:X2=[t[1]]", "exists (t={1,2} /\\ 0:X1=t+4 /\\ 0:X2=[t[1]])"],
    ["exists 0:X1=P0:L\n<< show 0 >>", 'exists (0:X1=label:"P0:L")'],
  ])("the ending %j", (ending, printed) => {
    const { quantifier, proposition } = parse(single("x; int t[2]", "L: NOP;", ending)).condition;
    expect(`${quantifier} (${printProposition(proposition)})`).toBe(printed);
  });

  test("places come in herd7's order", () => {
    const ending = "locations [t[10]; t[9]; y; t; 0:V1.2D; 0:X10; 0:SP; a] exists 0:X9=0 /\\ 0:XZR=0 /\\ y=0";
    const parsed = parse(single("a; y; int t[11]", "NOP;", ending));
    const places = observedPlaces(parsed).map((place) => printPlace(place, parsed));
    expect(places.join(" ")).toBe("0:XZR 0:SP 0:X9 0:X10 0:V1.2D [a] t [y] t[9] t[10]");
  });

  test("a symbolic register avoids those that the code, the state and the condition name", () => {
    const printed = printTest(parse(single("%a=x; 0:X27=1", "STR W28,[%a];\nMOV W%b,#1;", "exists 0:X26=0 /\\ %b=1")));
    expect(printed).toMatch(/0:X25=x;.*STR W28,\[X25\].*MOV W24,#1.*0:X24=1/s);
  });

  test("an outcome may be a condition or a line of a log", () => {
    for (const text of ["exists (1:X0=1 ∧ data=1)", "1:X0=1; [data]=1;"]) {
      expect(printProposition(parseProposition(text, parse(MP)))).toBe("1:X0=1 /\\ [data]=1");
    }
    expect(refusal(() => parseProposition("2:X0=1", parse(MP))).message).toContain("no core 2");
  });

  test("the name -- stands for the file's", () => {
    expect(parse("AArch64 --\n{}\nP0;", { name: "a/b+c.litmus" }).name).toBe("b+c");
  });
});

describe("where the meaning is in doubt", () => {
  const two = (rows: string) => `AArch64 t\n{}\nP0 | P1;\n${rows}`;

  test.each([
    ["", "1:1", "the file is empty"],
    ["Arch64 t", "1:1", "did you mean AArch64?"],
    ["AArch64\n{}", "1:8", "the test's name"],
    ["AArch64 t\nP0;\nST1 {V0.4S},[X1];", "2:1", "the initial state in braces"],
    ["AArch64 t\nVariant: lse2\n{}\nP0;", "2:1", "Variant=NAME"],
    ["AArch64 t\n{}\nP0 | P2;", "3:6", "the heading P1"],
    [two("NOP ;"), "4:5", "1 column, but the test has 2 cores"],
    [two("NOP | NOP | NOP ;"), "4:17", "3 columns"],
    [two("NOP | NOP\nNOP | NOP ;"), "4:10", 'does not end with ";"'],
    [two("NOP | NOP ;\nexist (0:X0=1)"), "5:1", "did you mean exists?"],
    [two("NOP |   LDAPUT W0,[X1] ;"), "4:9", "did you mean LDAP"],
    [two("NOP | NOP ; (* open"), "4:13", "never closed"],
    [single("", "L: NOP;\nL: NOP;"), "5:1", "label L is repeated: P0 has it on line 4"],
    [single("", "B dome;\ndone:;"), "4:1", "no label dome; did you mean done?"],
    [single("0:X1=P0:L"), "2:3", "P0 has no label L"],
    [single("1:X1=x"), "2:3", "there is no core 1: the test has only P0"],
    [single("X1=x"), "2:3", "a register needs its core"],
    [single("0:X31=1"), "2:5", "X31 is not a register"],
    [single("0:XZR=1"), "2:3", "always zero"],
    [single("0:X1=x 0:X2=y"), "2:10", 'expected ";"'],
    [single("x=1; x=2"), "2:8", "set twice"],
    [single("0:Q1=1; 0:V1.2D={1,2}"), "2:11", "set twice"],
    [single("unit64_t x"), "2:3", "did you mean uint64_t?"],
    [single("unit64_t 0:X0", "NOP;", "exists 0:X0=0"), "5:8", "unknown type unit64_t"],
    [single("int t[2]={1,2,3}"), "2:3", "t holds 2 values, not 3"],
    [single("int t[2]=1"), "2:3", "give 2 values in braces"],
    [single("t[1]=1"), "2:3", "an array is set as a whole"],
    [single("x=0x100000000"), "2:3", 'declare "uint64_t x;"'],
    [single("uint64_t x=0x10000000000000000"), "2:3", "too wide for x: uint64_t has 64 bits"],
    [single("0:W0=0x100000000"), "2:3", "too wide for a W register"],
    [single("uint8_t x=y"), "2:3", "y is too wide for x"],
    [single("", "NOP;", "exists 1:X0=0"), "5:8", "there is no core 1"],
    [single("data", "NOP;", "exists date=0"), "5:8", "no location date in this test; did you mean data?"],
    [single("", "NOP;", "exists 0:X0=y"), "5:13", "no location y"],
    [single("", "NOP;", "exists X0=0"), "5:8", "as in 0:X0"],
    [single("int t[2]", "NOP;", "exists t[2]=0"), "5:8", "outside t, which has 2 elements"],
    [single("x", "NOP;", "exists x[0]=0"), "5:8", "not declared as an array"],
    [single("uint8_t x", "NOP;", "exists x=256"), "5:10", "256 is too wide for x"],
    [single("", "NOP;", "exists 0:X0=0x100000000"), "5:13", 'declare "uint64_t 0:X0;"'],
    [single("uint64_t 0:X0", "NOP;", "exists 0:W0=1"), "5:8", "name it with X"],
    [single("", "NOP;", "exists 0:V0.4S={1,2}"), "5:16", "holds 4 values, not 2"],
    [single("x", "NOP;", "exists (x=1) (x=2)"), "5:14", "the end of the test"],
    [single("x", "NOP;", "exists (x=1 /\\\n"), "5:15", "found the end of the file"],
    [single("x", "NOP;", "exists\u00a0¬x=1 ∧ y=1"), "5:15", "no location y"],
  ])("%j is refused at %s", (text, where, cause) => {
    const { kind, line, column, message } = refusal(() => parse(text));
    expect(message).toContain(cause);
    expect([kind, `${line}:${column}`]).toEqual(["input", where]);
  });

  test.each([
    [single("int8_t x=257", "NOP;", "exists x=1"), "257 is too wide for x: int8_t has 8 bits"],
    [single("", "NOP;", "locations [y]"), "nothing uses the location y"],
    ["AArch64 my test\n{}\nP0;\nexists true", "is ignored"],
    ["AArch64 t\n(* open * )\n{}\nP0;\nexists true", "never closed"],
    ["C t\n{}\nP0(int* x) { int r0 = *x; }\nexists 0:r1=0", "P0 declares no variable r1; did you mean r0?"],
  ])("%j runs as in herd7, with a warning", (text, cause) => {
    expect(parse(text).warnings?.map(({ message }) => message)).toEqual([expect.stringContaining(cause)]);
  });

  test("no example draws a warning", () => {
    expect([...EXAMPLES.values()].flatMap((text) => parse(text).warnings ?? [])).toEqual([]);
  });
});

describe("what is not modelled", () => {
  const variant = (line: string) => `AArch64 t\n${line}\n{}\nP0;`;

  test.each([
    ["X86_64 t\n{}\nP0;", "architecture X86_64"],
    ["ARM t\n{}\nP0;", "architecture ARM"],
    [variant("Variant=mixed,vmsa"), "address translation"],
    [variant("Variant=self"), "instruction fetch"],
    [variant("Variant=sve:256"), "SVE"],
    [variant("Variant=sme"), "SME"],
    [variant("Variant=bigendian"), "big-endian"],
    [variant("Variant=acqrelasfence"), "variant acqrelasfence"],
    [variant("TTHM=P0:HA"), "address translation"],
    [single("0:X1=PTE(x)"), "address translation"],
    [single("[PTE(x)]=(valid:0)"), "address translation"],
    [single("0:X1=pte_x"), "address translation"],
    [single("0:X1=(oa:PA(x))"), "address translation"],
    [single("pteval_t 0:X1"), "address translation"],
    [single("0:X1=NOP"), "instruction fetch"],
    [single('0:X1=instr:"B .+4"'), "instruction fetch"],
    [single("ins_t 0:X1"), "instruction fetch"],
    [single("0:Z0.S=1"), "SVE"],
    [single("x", "NOP;", "exists ~Fault(P0,x,PacCheck:DA)"), "exceptions"],
    [single("x", "NOP;", "locations [fault(P0,SupervisorCall);]"), "exceptions"],
    ["AArch64 t\n{}\nP0 | P0.F;", "exceptions"],
  ])("%j is refused by name", (text, feature) => {
    expect(refusal(() => parse(text))).toMatchObject({
      kind: "unsupported",
      message: expect.stringContaining(feature),
    });
  });

  test("the variants that we have are read", () => {
    expect(parse(variant("variant=mixed,neon,lse2 (* why *)")).info).toEqual([["Variant", "mixed,neon,lse2"]]);
  });
});
