import { LitmusError } from "./diagnostic.js";
import type { Scanner } from "./scanner.js";
import { didYouMean } from "./suggestion.js";
import type { Test } from "./test.js";
import { refuseUnsupportedInfo } from "./unsupported.js";

export type Header = Pick<Test, "language" | "name" | "description" | "info">;

const OTHER_ARCHITECTURES = /^(X86|X86_64|PPC|ARM|MIPS|RISCV|BPF|LISA|CPP|Java|ASL|OpenCL|PTX|Vulkan)$/i;
const TEST_NAME = /[ \t]+((?:[^\s"({;/]|\/(?![/*]))+)/y;
const DESCRIPTION = /"[^"]*"/y;
const INFO_KEY = /[A-Za-z][\w/.-]*(?=[ \t]*=)/y;
const FIRST_CORE = /P0\s*[|;(]/y;
const VARIANT = /variants?\b/iy;
/** A semicolon, or the name for TeX in brackets. */
const PUNCTUATION = /;|\([\w/.-]+\)/y;
const FREE_TEXT = /.[^\n{(]*/sy;

/** Reads all that comes before the initial state. */
export function parseHeader(scanner: Scanner): Header {
  const language = parseLanguage(scanner);
  const name = parseName(scanner);
  const info: [string, string][] = [];
  let description: string | undefined;
  const { comments } = scanner;
  while (!seesInitialState(scanner)) {
    const start = scanner.offset;
    const key = scanner.match(INFO_KEY);
    if (key !== undefined) {
      info.push(parseInfo(scanner, key, start));
    } else if (description === undefined && scanner.sees('"')) {
      description = (scanner.match(DESCRIPTION) ?? scanner.fail("this quote is never closed")).slice(1, -1);
    } else if (scanner.match(PUNCTUATION) === undefined) {
      skipFreeText(scanner);
    }
  }
  scanner.comments = comments;
  return { language, name, description, info };
}

/** Like herd7 we pass over other text in the header, but never over the code or a variant. */
function skipFreeText(scanner: Scanner): void {
  if (scanner.atEnd() || scanner.seesMatch(FIRST_CORE))
    scanner.expected("the initial state in braces, even if it is only {}");
  if (scanner.seesMatch(VARIANT)) scanner.fail("a variant is written Variant=NAME");
  if (scanner.warnings.length === 0)
    scanner.warn("this text is not Key=value, a comment or in quotes, and is ignored", scanner.position());
  scanner.match(FREE_TEXT);
}

/** herd7 takes a comment that is never closed for a line of free text here, and published tests have such lines. */
function seesInitialState(scanner: Scanner): boolean {
  try {
    return scanner.sees("{");
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    scanner.warnings.push(error.diagnostic);
    scanner.comments = ["slashes"];
    return scanner.sees("{");
  }
}

function parseLanguage(scanner: Scanner): Test["language"] {
  if (scanner.atEnd()) scanner.fail('the file is empty; a test starts with "AArch64 NAME" or "C NAME"', 0);
  const start = scanner.offset;
  const word = scanner.name() ?? "";
  if (word.toLowerCase() === "aarch64") return "AArch64";
  if (word.toLowerCase() === "c") return "C";
  if (OTHER_ARCHITECTURES.test(word)) {
    scanner.fail(`this test is for the architecture ${word}; litmus runs AArch64 and C tests`, start, "unsupported");
  }
  scanner.fail(`a test starts with "AArch64 NAME" or "C NAME"${didYouMean(word, ["AArch64"])}`, start);
}

function parseName(scanner: Scanner): string {
  TEST_NAME.lastIndex = scanner.offset;
  const written = TEST_NAME.exec(scanner.text)?.[1];
  if (written === undefined) scanner.fail("expected the test's name after the architecture", scanner.offset);
  if (/\p{Cc}/u.test(written)) scanner.fail("a test's name cannot hold a control character");
  scanner.offset = TEST_NAME.lastIndex;
  // herd7 takes "--" to mean the name of the file.
  const name = written === "--" ? (scanner.source.name.split(/[/\\]/).at(-1) ?? written) : written;
  return name.replace(/(?<=.)\.litmus$/, "");
}

function parseInfo(scanner: Scanner, key: string, start: number): [string, string] {
  const end = scanner.endOfLine();
  const value = scanner.text.slice(scanner.text.indexOf("=", start) + 1, end).trim();
  const entry: [string, string] = /^variants?$/i.test(key) ? ["Variant", withoutComment(value)] : [key, value];
  refuseUnsupportedInfo(scanner, start, entry[0], entry[1]);
  scanner.offset = end;
  return entry;
}

function withoutComment(value: string): string {
  return value.replace(/(\(\*|\/[/*]).*/, "").trim();
}
