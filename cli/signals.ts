const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** While `work` runs, Ctrl-C aborts its signal and does not end the process, so that what is known can be shown. */
export async function untilSignalled<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  for (const name of STOP_SIGNALS) process.on(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, abort);
  }
}
