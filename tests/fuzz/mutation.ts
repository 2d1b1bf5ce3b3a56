import fc from "fast-check";

const TOKEN = /\w+|\s+|./gsu;

/** Things that lie at the edge of some parser's rules. */
const AWKWARD = [
  ...["0", "-1", "31", "32", "64", "4096", "2147483648", "0xffffffffffffffff", "99999999999999999999999", "1e9", "0x"],
  ...["(*", "*)", "/*", "//", "/\\", "=>", "^-1", "__proto__", "constructor", "SP", "XZR", "V31.16B", "Q0", "%r", "P1"],
  ...'(){}[]|;:,#"\\*&~=!-+.%@\n\r\0é∧😀\ud800',
];

type Edit = (tokens: string[], at: number, other: number, word: string) => void;

const EDITS: readonly Edit[] = [
  (tokens, at) => tokens.splice(at, 1),
  (tokens, at, other) => tokens.splice(at, other % 12),
  (tokens, at) => tokens.splice(at),
  (tokens, at, _, word) => tokens.splice(at, 0, word),
  (tokens, at, _, word) => tokens.splice(at, 1, word),
  (tokens, at, other) => tokens.splice(at, 0, ...tokens.slice(other, other + 8)),
  (tokens, at) => tokens.splice(at, 1, (tokens[at] ?? "").slice(0, 20).repeat(300)),
];

/** A word for a word and a number for a number, which usually gets past the parser and into what follows it. */
function alike(token: string, vocabulary: readonly string[], pick: number): string {
  const shape = (text: string) =>
    text
      .replace(/[A-Z]+/g, "A")
      .replace(/[a-z_]+/g, "a")
      .replace(/\d+/g, "0");
  const wanted = shape(token);
  const candidates = vocabulary.filter((word) => shape(word) === wanted);
  return candidates[pick % candidates.length] ?? token;
}

/** Texts that are one to three small edits away from one of `samples`. */
export function mutationsOf(samples: readonly string[]): fc.Arbitrary<string> {
  // Edits to comments would be wasted.
  const tokenised = samples.map(
    (text) =>
      text
        .replace(/\(\* .*?\*\)/gs, "(* *)")
        .replace(/^(#|\/\/) .*/gm, "$1")
        .match(TOKEN) ?? [],
  );
  const vocabulary = [...new Set([...tokenised.flat(), ...AWKWARD])];
  const index = fc.noBias(fc.nat());
  const edit = fc.tuple(index, index, index, fc.oneof(fc.constantFrom(...AWKWARD), fc.constantFrom(...vocabulary)));
  return fc.tuple(index, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([sample, edits]) => {
    const tokens = [...tokenised[sample % tokenised.length]];
    for (const [kind, at, other, word] of edits) {
      const position = at % (tokens.length + 1);
      const change = EDITS[kind % (3 * EDITS.length)];
      if (change) change(tokens, position, other % (tokens.length + 1), word);
      else tokens[position] = alike(tokens[position] ?? "", vocabulary, other);
    }
    return tokens.join("");
  });
}
