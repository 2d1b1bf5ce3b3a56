import { NONE } from "../../model/events.js";
import { type Code, UNKNOWN } from "../paths/numbers.js";
import type { Shortcut, ValueTerm } from "../paths/terms.js";
import type { ExecutionGraph, GraphEvent, Thread } from "./graph.js";

/** Marks a slot whose term is being worked out. To meet it again is to find a value that depends on itself. */
const IN_PROGRESS: Code = -2;

const LONG_TERM = 8;
const MOST_PARTS = 1000;

/** Works out values on demand, through arithmetic and rf, and has the graph remember them. */
export class Values {
  private readonly graph: ExecutionGraph;
  // An explicit stack, since a chain of operations can be very long.
  private readonly threads: Thread[] = [];
  private readonly terms: ValueTerm[] = [];

  constructor(graph: ExecutionGraph) {
    this.graph = graph;
  }

  /** What an event reads or writes, or `UNKNOWN`. */
  ofEvent({ thread, term }: GraphEvent): Code {
    return thread ? this.of(thread, term) : term.code;
  }

  of(thread: Thread, term: ValueTerm): Code {
    const code = known(thread, term);
    if (code !== UNKNOWN || (term.lastRead !== NONE && !thread.events[term.lastRead].source)) return code;
    return term.size < LONG_TERM ? this.workOut(thread, term) : this.ofLong(thread, term);
  }

  private ofLong(thread: Thread, term: ValueTerm): Code {
    if (term.shortcut === undefined) term.shortcut = shortcutFor(term);
    const { shortcut } = term;
    if (!shortcut) return this.workOut(thread, term);
    const { reads, codes } = shortcut;
    for (let i = 0; i < reads.length; i++) {
      const code = this.of(thread, reads[i]);
      if (code === UNKNOWN) return code;
      if (code !== codes[i]) shortcut.result = UNKNOWN;
      codes[i] = code;
    }
    if (shortcut.result === UNKNOWN) shortcut.result = this.workOut(thread, term);
    return shortcut.result;
  }

  private workOut(owner: Thread, root: ValueTerm): Code {
    const { threads, terms, graph } = this;
    threads[0] = owner;
    terms[0] = root;
    for (let top = 0; ; ) {
      const thread = threads[top];
      const term = terms[top];
      let neededIn = thread;
      let needed: ValueTerm | undefined;
      let code = IN_PROGRESS;
      if (term.operation) {
        const left = known(thread, term.left);
        needed = left < 0 ? term.left : term.right;
        code = left < 0 ? left : known(thread, term.right);
        if (code >= 0) code = graph.numbers.compute(term.operation.operator, term.operation.width, left, code);
      } else {
        const { source } = thread.events[term.read];
        neededIn = source?.thread ?? thread;
        needed = source?.term;
        if (needed) code = known(neededIn, needed);
      }
      if (code >= 0) {
        graph.setValue(thread, term.slot, code);
        if (top-- === 0) return code;
      } else if (needed && code === UNKNOWN) {
        thread.values[term.slot] = IN_PROGRESS;
        threads[++top] = neededIn;
        terms[top] = needed;
      } else {
        for (let i = 0; i <= top; i++) threads[i].values[terms[i].slot] = UNKNOWN;
        return UNKNOWN;
      }
    }
  }
}

function shortcutFor(root: ValueTerm): Shortcut | null {
  const parts = new Set([root]);
  for (const { left, right } of parts) if (parts.add(left).add(right).size > MOST_PARTS) return null;
  const reads = [...parts].filter(({ read }) => read !== NONE);
  return { reads, codes: reads.map(() => UNKNOWN), result: UNKNOWN };
}

function known(thread: Thread, term: ValueTerm): Code {
  return term.slot === NONE ? term.code : thread.values[term.slot];
}
