import { printExpression, printStatement, printThread } from "../../litmus/c/print.js";
import type { CThread, Loop } from "../../litmus/c/syntax.js";
import { bitsOf } from "../../litmus/c/types.js";
import { isAccess, subexpressions } from "../../litmus/c/walk.js";
import type { Position } from "../../litmus/diagnostic.js";
import type { CTest } from "../../litmus/test.js";
import type { Layout } from "../layout.js";
import type { Variant } from "../options.js";
import type { Core, CoreProgram, Outlook } from "../program.js";
import { constant, type Value } from "../value.js";
import { resize } from "./arithmetic.js";
import { CEvaluator } from "./evaluator.js";
import { runBlock } from "./interpreter.js";
import { type LoopPlan, planLoops } from "./loops.js";
import { outlookOf, sitesOf } from "./outlook.js";
import { type CSite, Recorder } from "./recorder.js";

export function cPrograms(test: CTest, layout: Layout): CoreProgram[] {
  return test.cores.map((thread, index) => new ThreadProgram(thread, index, layout));
}

class ThreadProgram implements CoreProgram {
  readonly variantsMet: ReadonlySet<Variant> = new Set();
  private readonly thread: CThread;
  private readonly index: number;
  private readonly layout: Layout;
  private readonly sites: readonly CSite[];
  private readonly siteNumbers: ReadonlyMap<CSite, number>;
  private knownOutlook: Outlook | undefined;
  private plans: ReadonlyMap<Loop, LoopPlan> | undefined;

  constructor(thread: CThread, index: number, layout: Layout) {
    this.thread = thread;
    this.index = index;
    this.layout = layout;
    this.sites = sitesOf(thread);
    this.siteNumbers = new Map(this.sites.map((site, number) => [site, number]));
  }

  get mayLoop(): boolean {
    return this.sites.some((site) => "body" in site);
  }

  identity(): string {
    // The initial state may declare a local wider on one core than on another, and `run` extends it to that width.
    return `${printThread(this.thread, 0)}\n${this.thread.locals.map(({ name }) => this.widthOf(name))}`;
  }

  run(core: Core, observed: readonly string[]): Value[] {
    const { thread, layout, index } = this;
    const recorder = new Recorder(core, (site) => this.siteOf(site));
    const evaluator = new CEvaluator(core, recorder, layout);
    const types = new Map(thread.locals.map(({ name, type }) => [name, type]));
    for (const [name, bits] of layout.initialRegisters(index)) {
      const type = types.get(name);
      evaluator.locals.set(name, constant(type ? BigInt.asUintN(bitsOf(type), bits) : bits));
    }
    runBlock(thread.body, { core, recorder, evaluator, planOf: (loop) => this.planOf(loop, observed) });
    return observed.map((name) => {
      const parameter = thread.parameters.find((candidate) => candidate.name === name);
      if (parameter) return evaluator.evaluate({ kind: "address", ...parameter });
      const type = types.get(name);
      const value = evaluator.local(name);
      return type ? resize(value, type, this.widthOf(name)) : value;
    });
  }

  outlook(): Outlook {
    this.knownOutlook ??= outlookOf(this.thread, this.sites, this.layout);
    return this.knownOutlook;
  }

  siteLike(_: CoreProgram, site: number): number {
    return site;
  }

  describe(site: number): { text: string; position: Position } {
    const node = this.sites[site];
    if (!("type" in node)) return { text: printStatement(node)[0].replace(/(?: \{|;)$/, ""), position: node.position };
    const position = subexpressions(node).find(isAccess)?.position ?? this.thread.position;
    return { text: printExpression(node), position };
  }

  private widthOf(local: string): number {
    return this.layout.widthOf({ kind: "register", core: this.index, name: local });
  }

  private planOf(loop: Loop, observed: readonly string[]): LoopPlan & { site: number } {
    this.plans ??= planLoops(this.thread, observed);
    return { ...(this.plans.get(loop) as LoopPlan), site: this.siteOf(loop) };
  }

  private siteOf(site: CSite): number {
    return this.siteNumbers.get(site) as number;
  }
}
