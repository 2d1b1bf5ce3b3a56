/** What we leave out, and the mnemonics that belong to it. */
const BY_MNEMONIC: readonly (readonly [topic: string, mnemonics: RegExp])[] = [
  ["address translation", /^(TLBIP?|AT)$/],
  ["cache maintenance", /^DC$/],
  ["instruction fetch", /^IC$/],
  ["exceptions", /^(SVC|HVC|SMC|ERET(A[AB])?|BRK|HLT|UDF|DCPS[123]|DRPS|ESB)$/],
  ["memory tagging beyond LDG, IRG and STG with its kin", /^(STZ?GM|STGP|LDGM|GMI|ADDG|SUBG|SUBPS?|CMPP)$/],
  ["pointer authentication", /^((PAC|AUT)[IDG]\w+|XPAC\w+|(BL?R|RET)A[AB]Z?|LDRA[AB])$/],
  ["SME", /^(SMSTART|SMSTOP|MOVA|ADD[HV]A|ZERO|RDSVL|ADDS[VP]L|(LD|ST)1Q|\w+MOP[AS])$/],
  ["SVE", /^((LD|ST)(FF|NF|NT)?[1-4](R[QO]?)?S?[BHWD]|PTRUES?|PFALSE|PTEST|WHILE\w+|INDEX|RDVL|ADD[VP]L|MOVPRFX)$/],
  ["SVE", /^((CNT|INC|DEC)[BHWDP]|[US]ADDV|CTERM(EQ|NE)|B\.(NONE|ANY|N?FIRST|N?LAST|NFRST|PMORE|PLAST|TCONT|TSTOP))$/],
  ["the guarded control stack", /^GCS\w+$/],
  ["Morello capabilities", /^(ALIGN[DU]|BUILD|CHK(EQ|SLD|TGD)|CLRTAG|CPY(TYPE|VALUE)?|(C|UN)?SEAL|CTHI|(LD|ST)CT)$/],
  ["Morello capabilities", /^[GS]C(FLGS|PERM|SEAL|TAG|TYPE|VALUE)$/],
  ["limited ordering regions", /^(LDLAR|STLLR)[BH]?$/],
  ["unprivileged accesses", /^(LDTR(S?[BH]|SW)?|STTR[BH]?)$/],
  ["memory copy and set (MOPS)", /^(CPYF?|SETG?)[PME][RWTN]*$/],
  ["64-byte accesses", /^(LD64B|ST64B(V0?)?)$/],
  ["read-check-write atomics", /^RCW\w+$/],
  ["transactional memory", /^T(START|COMMIT|CANCEL|TEST)$/],
  ["speculation barriers", /^(SB|P?SSBB|CSDB)$/],
  ["system instructions", /^SYSL?$/],
  ["the addresses of pages (it can take a location's name)", /^ADRP$/],
  [
    "floating-point arithmetic",
    /^(F(N?(M?ADD|M?SUB|MUL)|DIV|NEG|ABS|SQRT|C?CMPE?|CSEL|CVT\w*|MAX\w*|MIN\w*)|[SU]CVTF)$/,
  ],
];

/** The same for an instruction whose mnemonic we know, but not with these operands. */
const BY_TEXT: readonly (readonly [topic: string, text: RegExp])[] = [
  ["SME", /[\s,{]ZA(\d+[HV]?)?\b/],
  ["SVE", /[\s,{[](Z\d+\b|P\d+[./])|\bMUL VL\b|^(LDR|STR)\s+P\d/],
  ["Morello capabilities", /[\s,[]C(\d+|ZR|SP|%\w+)\b/],
  ["system registers", /^M(RS\s[^,]*,|SR\s)\s*(?!NZCV\b)[A-Z]/],
  ["pointer authentication", /^HINT\s*#?(7|8|10|12|14|2[4-9]|3[01])$/],
  [
    "instruction fetch (it reads the code at a label; an address in a register is written [X1])",
    /^LDR(SW)?\s[^,]*,\s*[A-Z_.][\w.]*$(?<!,\s*([WX]\d+|SP))/,
  ],
  ["address translation", /^DSB\s+\w+NXS$/],
];

/** Names what the instruction needs, if that is something we leave out. `text` is all of it, in upper case. */
export function whyUnsupported(mnemonic: string, text: string): string | undefined {
  const found = BY_MNEMONIC.find(([, names]) => names.test(mnemonic)) ?? BY_TEXT.find(([, shape]) => shape.test(text));
  return found === undefined ? undefined : `${mnemonic} needs ${found[0]}, which litmus does not model`;
}
