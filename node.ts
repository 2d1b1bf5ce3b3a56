// The part of the public API that needs Node, a compiler or workers: `aarch64-litmus/node`. See docs/api.md.
export { type BatchOptions, type BatchResult, runAll } from "./api/node/batch.js";
export { checkFiles } from "./api/node/check.js";
export { verifyCompiler } from "./api/node/compiler.js";
export { type RenderOptions, render } from "./api/node/render.js";
