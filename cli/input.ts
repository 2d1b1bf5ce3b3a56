import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { fileError, inspect } from "../batch/system.js";
import { type Diagnostic, LitmusError, type Source } from "../litmus/diagnostic.js";
import { TEXTS as EXAMPLES } from "../litmus/examples.generated.js";
import { DEFAULT_LIMITS, type Limits, pastLimit } from "../litmus/limits.js";
import { type ParseOptions, parse, parseProposition } from "../litmus/parse.js";
import { splitTests } from "../litmus/split.js";
import { didYouMean } from "../litmus/suggestion.js";
import type { Proposition, Test } from "../litmus/test.js";
import { normaliseText } from "../litmus/text.js";
import { readSource, STDIN_NAME } from "./files.js";
import type { EngineFlags } from "./options.js";
import { note, warn } from "./output.js";

/** A test that has been found but not read. Plain data, so that a worker can do the reading. */
export interface TestFile {
  readonly name: string;
  /** For a test that is not on disk. */
  readonly text?: string;
  /** Why it cannot be read. It keeps its place in the batch, and fails there. */
  readonly fault?: Diagnostic;
}

const LONGEST_STREAM = 100_000_000;
const TEST_ENDING = /\.litmus$/i;

/**
 * The tests that command-line arguments name, lazily and in a fixed order: files, folders, `@list` files,
 * `-` and bundled examples. It never throws: `sourceOf` does, for the one test that is at fault.
 */
export function findTests(paths: readonly string[], limits?: Partial<Limits>): Generator<TestFile> {
  const allLimits = { ...DEFAULT_LIMITS, ...limits };
  const groups = paths.map((path): Iterable<TestFile> => {
    // Read at once, while Ctrl-C still ends the wait for a terminal.
    if (path === "-") return [...guarded(STDIN_NAME, () => inStream(path, allLimits))];
    if (inspect(path) === undefined && !path.startsWith("@")) return [exampleOrMissing(path)];
    return testsAt(".", path, allLimits, []);
  });
  return chained(groups);
}

function* chained(groups: readonly Iterable<TestFile>[]): Generator<TestFile> {
  for (const group of groups) yield* group;
}

export function sourceOf({ name, text, fault }: TestFile, limits?: Partial<Limits>): Source {
  if (fault !== undefined) throw new LitmusError(fault);
  return text === undefined ? readSource(name, limits) : { name, text };
}

/** What a test is, wherever it lies: for a campaign's `fingerprint`. */
export function fingerprintOf(file: TestFile, limits?: Partial<Limits>): string {
  try {
    return sourceOf(file, limits).text;
  } catch {
    return basename(file.name);
  }
}

export function testIn(file: TestFile, { limits, arch, features }: ParseOptions = {}): Test {
  const { name, text } = sourceOf(file, limits);
  return parse(text, { name, limits, arch, features });
}

/** Blames the test for a fault that names no file. */
export function faultIn({ name }: TestFile, fault: Diagnostic): Diagnostic {
  return { ...fault, file: fault.file ?? name };
}

/**
 * For a command that takes exactly one test, and perhaps `--outcome`. It shows the warnings.
 * The source is kept as it was saved, so that edits keep its line endings.
 */
export function oneTest(
  path: string,
  { outcome, limit: limits, arch, feature }: EngineFlags & { readonly outcome?: string },
): { readonly source: Source; readonly test: Test; readonly outcome?: Proposition } {
  const [first, second] = findTests([path], limits);
  if (second !== undefined) throw refusal(path, "holds more than one test, and this command takes one");
  const source = sourceOf(first, limits);
  const test = testIn(source, { limits, arch, features: feature });
  test.warnings?.forEach(warn);
  if (outcome === undefined) return { source, test };
  return { source, test, outcome: parseProposition(outcome, test, { name: "--outcome", limits }) };
}

function exampleOrMissing(path: string): TestFile {
  const wanted = (TEST_ENDING.test(path) ? path : `${path}.litmus`).toLowerCase();
  const example = [...EXAMPLES].find(([name]) => name.toLowerCase() === wanted);
  if (example === undefined) {
    const suggestion = basename(path) === path ? didYouMean(wanted, EXAMPLES.keys()) : "";
    return { name: path, fault: refusal(path, `no such file or folder${suggestion}`).diagnostic };
  }
  const [name, text] = example;
  note(`litmus: there is no file ${path} here; using the bundled example ${name}`);
  return { name, text };
}

/** herd7 takes a file whose own name starts with `@` as a list; a compiler takes `@FILE`. Both work. */
function testsAt(folder: string, entry: string, limits: Limits, lists: readonly string[]): Iterable<TestFile> {
  const within = (name: string): string => (folder === "." || isAbsolute(name) ? name : join(folder, name));
  const path = within(entry);
  const found = inspect(path);
  if (found?.isDirectory()) return guarded(path, () => inFolder(path, []));
  const list = found === undefined && entry.startsWith("@") ? within(entry.slice(1)) : path;
  if (list !== path || basename(path).startsWith("@")) return guarded(list, () => inList(list, limits, lists));
  // A pipe can be read only once, and a test may be read by several threads.
  if (found !== undefined && !found.isFile()) return guarded(path, () => inStream(path, limits));
  return [{ name: path === "-" ? "./-" : path }];
}

/** A stream may hold many tests. Each is held to the limit on size. */
function inStream(path: string, limits: Limits): TestFile[] {
  const { name, text } = readSource(path, { size: Math.max(limits.size, LONGEST_STREAM) });
  const tests = splitTests(text);
  return tests.map((text, i) => {
    const own = tests.length === 1 ? name : `${name}#${i + 1}`;
    if (Buffer.byteLength(text) <= limits.size) return { name: own, text };
    return { name: own, fault: { kind: "limit", file: own, message: pastLimit(limits, "size", "bytes") } };
  });
}

function* inList(list: string, limits: Limits, outer: readonly string[]): Generator<TestFile> {
  const lines = normaliseText(readSource(list, limits).text).split("\n");
  const onDisk = inspect(list)?.isFile();
  const identity = onDisk ? realpathSync(list) : list;
  if (outer.includes(identity)) throw refusal(list, "this list includes itself");
  if (outer.length >= limits.includes) {
    const message = pastLimit(limits, "includes", "lists inside each other");
    throw new LitmusError({ kind: "limit", file: list, message });
  }
  const folder = onDisk ? dirname(list) : ".";
  for (const line of lines) {
    const entry = line.replace(/\(\*.*?\*\)|(?:^|\s)(?:#|\/\/).*/g, "").trim();
    if (entry !== "") yield* testsAt(folder, entry, limits, [...outer, identity]);
  }
}

function* inFolder(folder: string, outer: readonly string[]): Generator<TestFile> {
  let entries: Dirent[];
  let identity: string;
  try {
    identity = realpathSync(folder);
    entries = outer.includes(identity) ? [] : readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    yield { name: folder, fault: fileError(folder, "read", error).diagnostic };
    return;
  }
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    const path = prefix + entry.name;
    const isFolder = entry.isSymbolicLink() ? inspect(path)?.isDirectory() : entry.isDirectory();
    if (isFolder) yield* inFolder(path, [...outer, identity]);
    else if (TEST_ENDING.test(entry.name)) yield { name: path };
  }
}

/** Turns a failure to list, and a listing with nothing in it, into one faulty test. */
function* guarded(name: string, list: () => Iterable<TestFile>): Generator<TestFile> {
  try {
    let empty = true;
    for (const file of list()) {
      empty = false;
      yield file;
    }
    if (empty) throw refusal(name, "holds no .litmus files");
  } catch (error) {
    yield { name, fault: fileError(name, "read", error).diagnostic };
  }
}

function refusal(file: string, message: string): LitmusError {
  return new LitmusError({ kind: "input", file, message });
}
