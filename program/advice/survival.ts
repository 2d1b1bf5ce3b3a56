// Whether the model still allows a failed execution once orderings are changed. That costs far less than a search, and
// so rules out most changes before any is run. It never shows that a change is enough.

import type { Image } from "../../compiler/image.js";
import { barrierTag } from "../../executor/aarch64/step.js";
import type { DataBarrier, Instruction } from "../../litmus/isa/instruction.js";
import { NONE } from "../../model/events.js";
import type { Model } from "../../model/model.js";
import { requirementsOf } from "../../viz/explain/axioms.js";
import { executionOf } from "../story/execution.js";
import { project } from "../story/projection.js";
import { runsOf, type Trace, type TraceEvent } from "../story/trace.js";
import type { Patch } from "./trials.js";

/** Makes room between one instruction's step and the next's, for the barriers after the one and before the other. */
const SPREAD = 8;
const ORDERING_TAGS = ["A", "Q", "L"];

/** A failed execution of any variant of a program. */
export class FailedExecution {
  /** The events of each instruction or call in turn, with the index of that. */
  private readonly runs: readonly { readonly site: number; readonly events: readonly number[] }[];
  private readonly answers = new Map<string, boolean>();

  /** `siteOf` gives the instruction, or the call, that a change would be made at. */
  constructor(
    private readonly trace: Trace,
    image: Image,
    private readonly model: Model,
    siteOf: (event: TraceEvent) => number,
  ) {
    const wasAdded = ({ kind, frames }: TraceEvent): boolean =>
      kind === "fence" && !["barrier", "isb"].includes(image.code[frames.at(0)?.index ?? 0].action.kind);
    const own = [...trace.events.keys()].filter((event) => !wasAdded(trace.events[event]));
    const keyOf = (event: TraceEvent): string =>
      `${event.thread} ${siteOf(event)} ${siteOf(event) === event.sites[0] ? event.userStep : ""}`;
    this.runs = runsOf(own, (event) => keyOf(trace.events[event])).map((events) => ({
      site: siteOf(trace.events[events[0]]),
      events,
    }));
  }

  /** `ownAt` gives what an instruction does in the program as it is, if its ordering can be changed. */
  survives(patch: Patch, ownAt: (site: number) => Instruction | undefined): boolean {
    const events = this.trace.events.map((event) => ({
      ...event,
      step: SPREAD * event.step,
      access: SPREAD * event.access,
    }));
    const fence = (beside: TraceEvent, barrier: DataBarrier, offset: number): number => {
      const when = { step: beside.step + offset, access: beside.access + offset };
      return events.push({ ...beside, ...when, kind: "fence", tags: [barrierTag(barrier)], cell: NONE }) - 1;
    };
    const order = this.runs.flatMap(({ site, events: own }) => {
      const { at, before = [], after = [] } = patch.get(site) ?? {};
      const meaning = at?.meaning ?? ownAt(site);
      if (meaning) for (const event of own) events[event].tags = retagged(events[event], meaning);
      const [first, last] = [events[own[0]], events[own[own.length - 1]]];
      return [
        ...before.map((barrier, i) => fence(first, barrier, i - before.length)),
        ...own,
        ...after.map((barrier, i) => fence(last, barrier, i + 1)),
      ];
    });
    const key = order.map((event) => events[event].tags).join(" ");
    let answer = this.answers.get(key);
    if (answer === undefined) {
      const { cells } = project(this.trace, new Set(this.trace.events.keys()));
      const execution = executionOf({ trace: { ...this.trace, events }, events: order, cells }, this.model);
      answer = requirementsOf(this.model).every((axiom) => execution.passes(axiom));
      this.answers.set(key, answer);
    }
    return answer;
  }
}

function retagged({ kind, tags }: TraceEvent, meaning: Instruction): readonly string[] {
  if (meaning.kind === "barrier") return [barrierTag(meaning)];
  if (!("ordering" in meaning)) return tags;
  const rest = tags.filter((tag) => !ORDERING_TAGS.includes(tag));
  if (kind === "write") return meaning.ordering.endsWith("release") ? [...rest, "L"] : rest;
  if (!meaning.ordering.startsWith("acquire") || tags.includes("NoRet")) return rest;
  return [...rest, meaning.ordering === "acquire-pc" ? "Q" : "A"];
}
