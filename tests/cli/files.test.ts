import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readSource, safeFileName, writeFileAtomically } from "../../cli/files.js";
import { findTests, oneTest } from "../../cli/input.js";
import { scratchFolder } from "../command.js";

const found = (folder: string, ...paths: string[]) =>
  [...findTests(paths)].map(({ name, fault }) => fault?.message ?? relative(folder, name));

test("a folder gives its tests in order, at any depth, through links but not round them", () => {
  const names = ["b.litmus", "a/тест +1.litmus", "C.LITMUS", "notes.txt", "._b.litmus", "node_modules/x.litmus"];
  const folder = scratchFolder(Object.fromEntries(names.map((name) => [name, ""])));
  symlinkSync(folder, join(folder, "a/loop"));
  expect(found(folder, folder)).toEqual(["C.LITMUS", "a/тест +1.litmus", "b.litmus"]);
});

test("a list is read in herd7's way and in a compiler's, relative to itself, in any encoding", () => {
  const list = "\ufeff# comment\r\n\r\na b.litmus\t(* why *)\r\nsub/@all // nested\r\n@sub/more";
  const folder = scratchFolder({
    "@all": Buffer.from(list, "utf16le"),
    "sub/@all": "c.litmus\n",
    "sub/more": "../d.litmus",
  });
  expect(found(folder, join(folder, "@all"))).toEqual(["a b.litmus", "sub/c.litmus", "d.litmus"]);
  expect(found(folder, `@${join(folder, "sub/more")}`)).toEqual(["d.litmus"]);
});

test("what cannot be listed keeps its place as a fault", () => {
  const folder = scratchFolder({ "@self": "a.litmus\n@self\nb.litmus", "empty/notes.txt": "" });
  const paths = ["@self", "empty", "absent"].map((name) => join(folder, name));
  expect(found(folder, ...paths, "mp+stlr+ldapru.litmus")).toEqual([
    "a.litmus",
    "this list includes itself",
    "b.litmus",
    "holds no .litmus files",
    "no such file or folder",
    "no such file or folder; did you mean mp+stlr+ldapur.litmus?",
  ]);
  expect(() => oneTest(paths[0], {})).toThrow("more than one test");
});

test("a file is read whole up to the size limit, and no further", () => {
  const path = join(scratchFolder({ big: "x".repeat(200_000) }), "big");
  expect(readSource(path, { size: 200_000 }).text).toHaveLength(200_000);
  expect(() => readSource(path, { size: 199_999 })).toThrow("--limit size=N");
});

test("a file is replaced through its link, keeps its mode, and survives a failed write", () => {
  const folder = scratchFolder({ real: "old" });
  const [real, link] = [join(folder, "real"), join(folder, "link")];
  chmodSync(real, 0o600);
  symlinkSync(real, link);
  writeFileAtomically(link, "new");
  expect(() => writeFileAtomically(link, 7 as never)).toThrow("cannot write");
  expect(() => writeFileAtomically(folder, "")).toThrow("it is a folder");
  expect([readFileSync(real, "utf8"), statSync(real).mode & 0o777]).toEqual(["new", 0o600]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(["link", "real"]);
});

test("any name becomes one plain file name", () => {
  expect(["MP+dmb.sy+po", "../../x", "", "-rf"].map(safeFileName)).toEqual(["MP+dmb.sy+po", "_._.._x", "_", "_rf"]);
  const isPlain = (name: string) => /^[^./\\\0-][^/\\\0]*$/.test(name) && Buffer.byteLength(name) <= 200;
  const names = fc.string({ unit: "binary", maxLength: 300, size: "max" });
  fc.assert(
    fc.property(names, (name) => isPlain(safeFileName(name))),
    { seed: 1 },
  );
});
