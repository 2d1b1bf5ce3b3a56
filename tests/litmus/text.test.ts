import { describe, expect, test } from "vitest";
import { parseKinds } from "../../litmus/kinds.js";
import { parse } from "../../litmus/parse.js";
import { printTest } from "../../litmus/print.js";
import { decodeText, normaliseText } from "../../litmus/text.js";
import { parseMapping } from "../../mapping/table/parse.js";
import { compileModel } from "../../model/cat/compile.js";
import { EXAMPLES, RICH, refusal } from "./samples.js";

type Saving = (text: string) => string | Uint8Array;

const utf16 = (text: string) => Buffer.from(text, "utf16le");

const SAVINGS: Record<string, Saving> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE with no mark": utf16,
  "UTF-16BE with no mark": (text) => utf16(text).swap16(),
  "Latin-1 in a comment": (text) => Buffer.from(`${text}(* Gödel, café\x85 *)\n`, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/ {2,}/g, "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "blank lines": (text) => `\n \n${text.replaceAll("\n", " \n\n")}`,
  "no final newline": (text) => text.trimEnd(),
  comments: (text) => `// first\n(* a | b ; (* { *) *)\n${text}// last`,
  "a typographic minus": (text) => text.replaceAll("-", "\u2212"),
};

function reopen(saved: string | Uint8Array): string {
  return decodeText(typeof saved === "string" ? Buffer.from(saved) : saved);
}

const KINDS = "mp+a-b  Allow\nsb  Forbid # why\n";
const MAPPING = "mapping 1\nextends lse (* a *)\nload acquire 8-64:  LDAPR{size} {result},[{address}] (* b *)\n";
const MODEL = "let com = rf | co | fr\nacyclic po-loc  | com as coherence\n";

describe.each(Object.entries(SAVINGS))("saved with %s", (_, save) => {
  test.each([RICH, EXAMPLES.get("c-mp+release+acquire") ?? ""])("a test is the same (%#)", (text) => {
    expect(printTest(parse(reopen(save(text))))).toBe(printTest(parse(text)));
  });

  test("a kinds file is the same", () => {
    const kinds = parseKinds({ name: "kinds", text: reopen(save(KINDS)) });
    expect(Object.fromEntries(kinds)).toEqual({ "mp+a-b": "Allow", sb: "Forbid" });
  });

  test("a mapping is the same", () => {
    const { rows } = parseMapping({ name: "m.map", text: reopen(save(MAPPING)) });
    expect(rows.get("load acquire 64")?.lines).toEqual(["LDAPR{size} {result},[{address}]"]);
  });

  test("a model has the same axioms", () => {
    const { axioms } = compileModel({ name: "m.cat", text: reopen(save(MODEL)) });
    expect(axioms.map(({ name }) => name)).toEqual(["coherence"]);
  });
});

test.each<[string, (text: string) => string]>([
  ["lower case", (text) => text.replace(/\b(LDRB?|STR|CBZ|XZR|[XWPV]\d+(\.4S)?)\b/g, (word) => word.toLowerCase())],
  ["no #", (text) => text.replaceAll("#", "")],
  ["blank rows", (text) => text.replace("end: ", " | ;\n;\nend: ")],
  [
    "comments in rows",
    (text) => text.replace("X3,[X1] ", "X3,(* ; | *)[X1] /* | */").replace("[%base]  ;", "$& // a | b;"),
  ],
  [
    "typeset logic",
    (text) =>
      text
        .replaceAll("/\\", "∧")
        .replaceAll("\\/", "∨")
        .replace(/~|not /g, "¬"),
  ],
])("a test typed with %s is the same", (_, retype) => {
  expect(retype(RICH)).not.toBe(RICH);
  expect(printTest(parse(retype(RICH)))).toBe(printTest(parse(RICH)));
});

test("one Latin-1 byte does not spoil the UTF-8 around it", () => {
  expect(decodeText(Buffer.concat([Buffer.from("∧ "), Buffer.from([0xe9, 0x96, 0x20, 0xac])]))).toBe("∧ é– ¬");
});

test("normalising keeps lines and columns", () => {
  expect(normaliseText("\ufeffa\u00a0\u2212\r\n“b”\u200b\rc")).toBe('a -\n"b" \nc');
});

test("an empty model is refused", () => {
  expect(refusal(() => compileModel({ name: "m.cat", text: "\n" })).message).toBe("the file is empty");
});

describe("kinds files", () => {
  const read = (text: string) => Object.fromEntries(parseKinds({ name: "kinds", text }));

  test("take each of herd7's spellings", () => {
    const text = '% title\na Allowed\nb "Forbidden" % why\nc required\nd ???\ne\na Allow';
    expect(read(text)).toEqual({ a: "Allow", b: "Forbid", c: "Require" });
  });

  test.each([
    ["a Allow\nb Forbdi", 2, "did you mean Forbid?"],
    ["a Allow b Forbid", 1, "only a test's name and its kind"],
    ["a Allow\na Forbid", 2, "both Allow and Forbid"],
    ["a,Allow", 1, "put a space"],
    ["", 1, "empty"],
  ])("refuse %j", (text, line, cause) => {
    expect(refusal(() => read(text))).toMatchObject({ line, message: expect.stringContaining(cause) });
  });
});
