// A job whose items say how to behave. Workers need plain JavaScript.
import { isMainThread, threadId } from "node:worker_threads";

function spin(milliseconds, watcher) {
  const end = performance.now() + milliseconds;
  while (performance.now() < end) if (watcher({ executions: 0, states: 0 })) return false;
  return true;
}

function exhaustMemory() {
  const kept = [];
  for (;;) kept.push(new Array(10_000).fill(kept.length));
}

function explore({ tasks = 1, milliseconds = 0, throwsAt = [], ending }, { watcher, claim = () => true }) {
  const done = [];
  for (let task = 0; task < tasks; task++) {
    if (!claim(task)) continue;
    if (!spin(milliseconds, watcher)) return { done, threadId, stopped: true };
    if (throwsAt.includes(task)) throw new Error(`task ${task}`);
    done.push(task);
  }
  if (ending === "exit" && !isMainThread) process.exit(1);
  if (ending === "exhaust" && !isMainThread) exhaustMemory();
  return { done, threadId, stopped: false };
}

export function createJob() {
  return {
    explore,
    isFinal: (part) => part.stopped,
    conclude: (_, parts) => ({
      done: parts.flatMap((part) => part.done).sort((a, b) => a - b),
      threads: parts.map((part) => part.threadId),
      stopped: parts.some((part) => part.stopped),
    }),
    failed: (_, diagnostic) => ({ diagnostic }),
  };
}
