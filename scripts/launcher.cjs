#!/usr/bin/env node
// The `litmus` command. scripts/bundle.js puts it beside the bundle and the bundle's bytecode.
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const bundle = join(__dirname, "bundle.cjs");
// V8 checks that bytecode is from its own version, but not that it is from the same kind of machine.
const bytecode = join(__dirname, `${process.platform}-${process.arch}.bytecode`);

function readBytecode() {
  try {
    return readFileSync(bytecode);
  } catch {
    return undefined;
  }
}

// V8 ignores bytecode from another version of itself, and then compiles the source as usual.
const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle, cachedData: readBytecode() });
script.runInThisContext()(require, __filename);

// For the build, which calls it after a run, when the functions that a run needs have been compiled.
exports.saveBytecode = () => writeFileSync(bytecode, script.createCachedData());
