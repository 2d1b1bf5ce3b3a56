// QEMU checks most of this in tests/system. These rows need only Node, and have the instructions that QEMU 7.2 lacks.
import { describe, expect, test } from "vitest";
import { runSketch } from "./notation.js";

const BYTES = "uint8_t x[16]={0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15};";
const [LOW, HIGH] = [0x0001_0203_0405_0607n, 0x0809_0a0b_0c0d_0e0fn];

describe.each([[[]], [["lse2"]]])("with the features %j", (features) => {
  function finalValues(code: string, initial: string, shown: string[]) {
    const { states } = runSketch({ cores: [code], initial, shown }, { endian: "big", features });
    expect(states.length).toBe(1);
    return states[0].values;
  }

  test.each([
    ["LDR X0,[X20]; LDRH W1,[X20,#2]", LOW, 0x0203n],
    ["LDUR W0,[X20,#1]; LDAPURSW X1,[X20,#8]", 0x0102_0304n, 0x0809_0a0bn],
    ["LDP W0,W1,[X20]", 0x0001_0203n, 0x0405_0607n],
    ["LDIAPP X0,X1,[X20]", LOW, HIGH],
    ["LDXP X0,X1,[X20]", LOW, HIGH],
    ["SWPP X0,X1,[X20]", LOW, HIGH],
    ["LDR Q0,[X20]; MOV X0,V0.D[0]; MOV X1,V0.D[1]", HIGH, LOW],
    ["LD1 {V0.2D},[X20]; MOV X0,V0.D[0]; MOV X1,V0.D[1]", LOW, HIGH],
    ["LD1 {V0.4H},[X20]; MOV X0,V0.D[0]; LDAP1 {V1.D}[1],[X20]; MOV X1,V1.D[1]", 0x0607_0405_0203_0001n, LOW],
  ])("%s loads the most significant byte first", (code, first, second) => {
    expect(finalValues(code, `${BYTES} uint64_t 0:X0; uint64_t 0:X1;`, ["0:X0", "0:X1"])).toEqual([first, second]);
  });

  test.each([
    "STP X0,X1,[X20]",
    "STILP X0,X1,[X20]",
    "ADD X5,X20,#16; STILP X0,X1,[X5,#-16]!",
    "SWPP X0,X1,[X20]",
    "LDSETP X0,X1,[X20]",
    "CASP X2,X3,X0,X1,[X20]",
    "MOV V0.D[1],X0; MOV V0.D[0],X1; STLUR Q0,[X20]",
    "MOV V0.D[0],X0; MOV V1.D[0],X1; ST2 {V0.D,V1.D}[0],[X20]",
  ])("%s stores the most significant byte first", (code) => {
    const [bytes] = finalValues(code, `uint8_t x[16]; uint64_t 0:X0=${LOW}; uint64_t 0:X1=${HIGH};`, ["x"]);
    expect(bytes).toEqual(Array.from({ length: 16 }, (_, i) => BigInt(i)));
  });

  test("an atomic carries towards the lower address", () => {
    expect(finalValues("STADDH W10,[X20]", "uint8_t x[2]={0,255};", ["x"])).toEqual([[1n, 0n]]);
  });
});
