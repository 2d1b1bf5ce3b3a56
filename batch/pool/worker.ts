import { deserialize, serialize } from "node:v8";
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import type { Progress } from "../../executor/options.js";
import { diagnosticOf } from "./fault.js";
import { guardMemory } from "./guard.js";
import { type Attempt, type LoadedJob, loadJob, outcomeOf } from "./job.js";
import {
  claimOn,
  INTERRUPTED,
  NEXT_TASK,
  POSITION,
  type Reply,
  type Request,
  STOP,
  sharedSlots,
  type WorkerSetup,
} from "./protocol.js";

/** How long a worker keeps to itself, before it reports and gives back what it has not started. */
const SLICE_MILLISECONDS = 100;
const NO_MORE_TASKS = 2 ** 31 - 1;

const port = parentPort as MessagePort;
const { module, settings, status } = workerData as WorkerSetup;

let job: LoadedJob<unknown, unknown>;
let ownBoard = sharedSlots();
let unconcluded: { readonly item: unknown; readonly attempt: Attempt } | undefined;

function send(reply: Reply<unknown>): void {
  port.postMessage(reply);
}

function interrupted(): boolean {
  return Atomics.load(status, INTERRUPTED) !== 0;
}

/** Takes tasks from the board, and calls `onSlice` whenever the item has run for another slice of time. */
function attempt(item: unknown, board: Int32Array, late: number, onSlice?: () => void): Attempt {
  let lastTask = -1;
  let due = Date.now() + SLICE_MILLISECONDS;
  const claim = (task: number): boolean => {
    const won = claimOn(board, task);
    if (won) lastTask = task;
    return won;
  };
  const watcher = (progress: Progress): boolean => {
    if (Date.now() >= due) {
      due = Date.now() + SLICE_MILLISECONDS;
      onSlice?.();
      send({ kind: "progress", progress });
    }
    return guardMemory(progress) || interrupted() || Atomics.load(board, STOP) !== 0;
  };
  try {
    const part = job.explore(item, { watcher, claim, late });
    if (job.isFinal(part)) Atomics.store(board, STOP, 1);
    return { part };
  } catch (error) {
    // Earlier tasks run on, because one of them may hold an earlier fault.
    Atomics.store(board, NEXT_TASK, NO_MORE_TASKS);
    return { fault: diagnosticOf(error), task: lastTask };
  }
}

function runBatch(items: readonly unknown[]): void {
  const started = performance.now();
  const outcomes: unknown[] = [];
  let long = false;
  const announceLongItem = (): void => {
    if (!long) send({ kind: "batch", outcomes, milliseconds: performance.now() - started, board: ownBoard });
    long = true;
    while (receiveMessageOnPort(port) !== undefined) declineBatch();
  };
  for (const item of items) {
    if (interrupted() || performance.now() - started > SLICE_MILLISECONDS) break;
    Atomics.store(status, POSITION, outcomes.length);
    const own = attempt(item, ownBoard.fill(0), 0, announceLongItem);
    if (long) {
      unconcluded = { item, attempt: own };
      ownBoard = sharedSlots();
      send({ kind: "explored" });
      return;
    }
    outcomes.push(outcomeOf(job, item, [own]));
  }
  send({ kind: "batch", outcomes, milliseconds: performance.now() - started });
}

function declineBatch(): void {
  send({ kind: "batch", outcomes: [], milliseconds: 0 });
}

function obey(request: Request<unknown>): void {
  if (request.kind === "help") {
    send({ kind: "helped", attempt: serialize(attempt(request.item, request.board, request.late)) });
  } else if (unconcluded === undefined) {
    if (request.kind === "batch") runBatch(request.items);
  } else if (request.kind === "conclude") {
    const helpers = request.attempts.map((each): Attempt => (each instanceof Uint8Array ? deserialize(each) : each));
    send({ kind: "concluded", outcome: outcomeOf(job, unconcluded.item, [unconcluded.attempt, ...helpers]) });
    unconcluded = undefined;
  } else {
    declineBatch();
  }
  Atomics.store(status, POSITION, 0);
}

void loadJob(module, settings).then((loaded) => {
  job = loaded;
  port.on("message", obey);
  send({ kind: "ready" });
});
