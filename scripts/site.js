// Builds the playground into dist/web. A page opened from a disk may load neither modules nor a worker's file, so the
// site has one classic script, with the worker inside it.
import { fileURLToPath } from "node:url";
import { build } from "vite";

const classicScript = {
  name: "classic-script",
  transformIndexHtml: {
    order: "post",
    handler: (html) => html.replace(' type="module"', " defer").replaceAll(" crossorigin", ""),
  },
};

await build({
  configFile: false,
  root: fileURLToPath(new URL("../web", import.meta.url)),
  base: "./",
  logLevel: "warn",
  plugins: [classicScript],
  build: {
    outDir: "../dist/web",
    emptyOutDir: true,
    assetsDir: "",
    cssCodeSplit: false,
    modulePreload: false,
    license: { fileName: "licences.txt" },
    reportCompressedSize: false,
    chunkSizeWarningLimit: Infinity,
    rolldownOptions: { checks: { bundlerTimings: false }, output: { format: "iife" } },
  },
});
