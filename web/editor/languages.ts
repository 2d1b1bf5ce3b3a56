import { StreamLanguage, type StringStream } from "@codemirror/language";
import { COLOURS } from "../../litmus/colours.js";

/** The first pattern that matches gives the token its style. */
type Rules = readonly (readonly [pattern: RegExp, style: string | null])[];

interface Comments {
  /** What will close each comment that is open. */
  closers: string[];
}

function skipComment(stream: StringStream, state: Comments): string {
  while (state.closers.length > 0 && !stream.eol()) {
    const closer = state.closers[state.closers.length - 1];
    if (stream.match(closer)) state.closers.pop();
    else if (closer === "*)" && stream.match("(*")) state.closers.push(closer);
    else stream.next();
  }
  return "comment";
}

function tokenOf(stream: StringStream, rules: Rules): string | null {
  const rule = rules.find(([pattern]) => stream.match(pattern));
  if (rule === undefined) stream.next();
  return rule?.[1] ?? null;
}

const SHARED: Rules = [
  [/^\/\/.*/, "comment"],
  [/^"[^"]*"/, "string"],
];

const TEST: Rules = [
  ...SHARED,
  [/^(~?exists|forall|filter|locations|not|true|false)\b/, "keyword"],
  [/^P\d+\b/, "heading"],
  [/^(\/\\|\\\/|=>)/, "keyword"],
  [/^#?-?(0x[\da-f]+|\d+)\b/i, "number"],
];

const COLOURED_POINTER = new RegExp(`^[a-z_]\\w*:(${COLOURS.join("|")})\\b`, "i");

const ASSEMBLY: Rules = [
  ...TEST,
  [/^([wxbhsdqv]\d+(\.\d*[bhsd])?|[wx]zr|sp)\b/i, "variableName"],
  [COLOURED_POINTER, null],
  [/^[a-z_]\w*:/i, "labelName"],
  [/^\|/, "punctuation"],
  [/^[\w.]+/, null],
];

const C: Rules = [
  ...TEST,
  [/^(if|else|while|do|for|break|continue|return)\b/, "keyword"],
  [/^memory_order_\w+/, "variableName"],
  [/^\w+(?=\()/, "typeName"],
  [/^(atomic_\w+|_Atomic|int|long|short|char|unsigned|volatile|const|bool|__int128|\w+_t)\b/, "keyword"],
  [/^\w+/, null],
];

const CAT: Rules = [
  ...SHARED,
  [/^#.*/, "comment"],
  [/^(acyclic|irreflexive|empty|flag|undefined_unless)(?![\w.-])/, "typeName"],
  [/^(let|rec|and|in|as|fun|include|show|unshow|procedure|call|end|try|with|if|then|else)(?![\w.-])/, "keyword"],
  [/^[a-z_][\w.-]*(?=\s*=)/i, "heading"],
  [/^[A-Z][\w.-]*/, "variableName"],
  [/^[a-z_][\w.-]*/, null],
];

interface TestState extends Comments {
  language?: "AArch64" | "C";
}

const MNEMONIC = /^[a-z.][\w.]*(?![\w.]|\s*[:=])/i;
const STARTS_CELL = /(^|\||[a-z_]\w*:)\s*$/i;

/** In C, `(*x)` reads through a pointer. */
function opensComment(stream: StringStream, state: TestState): boolean {
  if (stream.match(state.language === "C" ? /^\(\*(?![\w(])/ : /^\(\*/)) state.closers.push("*)");
  else if (stream.match("/*")) state.closers.push("*/");
  return state.closers.length > 0;
}

function testToken(stream: StringStream, state: TestState): string | null {
  if (state.closers.length > 0 || opensComment(stream, state)) return skipComment(stream, state);
  if (stream.eatSpace()) return null;
  if (state.language === undefined && stream.match(/^(AArch64|C)\s+\S+/)) {
    state.language = stream.current().startsWith("C") ? "C" : "AArch64";
    return "heading";
  }
  if (state.language === "C") return tokenOf(stream, C);
  const startsCell = STARTS_CELL.test(stream.string.slice(Math.max(0, stream.pos - 80), stream.pos));
  const isOtherWord = TEST.some(([pattern]) => stream.match(pattern, false));
  return startsCell && !isOtherWord && stream.match(MNEMONIC) ? "typeName" : tokenOf(stream, ASSEMBLY);
}

function catToken(stream: StringStream, state: Comments): string | null {
  if (state.closers.length === 0 && stream.match("(*")) state.closers.push("*)");
  return state.closers.length > 0 ? skipComment(stream, state) : tokenOf(stream, CAT);
}

const languageData = { commentTokens: { block: { open: "(*", close: "*)" } } };

export const TEST_LANGUAGE = StreamLanguage.define<TestState>({
  startState: () => ({ closers: [] }),
  token: testToken,
  languageData,
});

export const CAT_LANGUAGE = StreamLanguage.define<Comments>({
  startState: () => ({ closers: [] }),
  token: catToken,
  languageData,
});
