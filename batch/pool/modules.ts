// How the pool finds code. scripts/bundle.js replaces this module, because the bundled command has no files to find.

export const WORKER_MODULE = new URL("./worker.js", import.meta.url);

export function importJob(url: string): Promise<unknown> {
  return import(url);
}
