import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";

export interface Contender {
  readonly label: string;
  readonly command: readonly string[];
}

export interface Measurement {
  readonly label: string;
  /** The median of the runs, for the whole process. */
  readonly seconds: number;
  /** The highest of the runs. Linux only. */
  readonly megabytes?: number;
  /** Set when the time is not that of a complete answer. */
  readonly caveat?: string;
}

const POLL_MILLISECONDS = 10;
/** A contender that takes longer than this is run once. */
const SLOW_SECONDS = 20;

/** The contenders take turns, so that a change in the machine's load falls on them all. */
export async function race(contenders: readonly Contender[], runs: number, timeout: number): Promise<Measurement[]> {
  const samples = contenders.map((): Measurement[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [i, contender] of contenders.entries()) {
      if (run === 0 || samples[i][0].seconds < SLOW_SECONDS) samples[i].push(await measure(contender, timeout));
    }
  }
  return samples.map(summarise);
}

function summarise(samples: readonly Measurement[]): Measurement {
  const median = samples.toSorted((a, b) => a.seconds - b.seconds)[samples.length >> 1];
  const megabytes = Math.max(...samples.map((sample) => sample.megabytes ?? 0)) || undefined;
  return { ...median, megabytes, caveat: samples.find((sample) => sample.caveat)?.caveat };
}

function measure({ label, command: [program, ...args] }: Contender, timeout: number): Promise<Measurement> {
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const child = spawn(program, args, { stdio: "ignore", timeout: timeout * 1000, killSignal: "SIGKILL" });
    let megabytes: number | undefined;
    const poll = setInterval(() => {
      megabytes = peakMegabytes(child.pid) ?? megabytes;
    }, POLL_MILLISECONDS).unref();
    child.on("error", reject);
    child.on("exit", (status, signal) => {
      clearInterval(poll);
      const caveat = child.killed
        ? "gave no answer in that time"
        : status === 0
          ? undefined
          : `exit ${status ?? signal}`;
      resolve({ label, seconds: (performance.now() - started) / 1000, megabytes, caveat });
    });
  });
}

function peakMegabytes(pid: number | undefined): number | undefined {
  try {
    const kilobytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
    return kilobytes === undefined ? undefined : Number(kilobytes) / 1024;
  } catch {
    return undefined;
  }
}
