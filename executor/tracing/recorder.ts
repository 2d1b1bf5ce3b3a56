import { errorAt, type Source } from "../../litmus/diagnostic.js";
import { type Limits, pastLimit } from "../../litmus/limits.js";
import { lowestBit } from "../../model/check/arena.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import { isCodeAddress } from "../addresses.js";
import type { Clock } from "../clock.js";
import { type Expression, literal, lowBits, operation, sameExpression } from "../expression.js";
import type { Layout } from "../layout.js";
import type { AccessRequest, Core, CoreProgram } from "../program.js";
import { type AccessSet, only, type Value } from "../value.js";
import type { Choices } from "./choices.js";
import { type LoopPolicy, Loops } from "./loops.js";
import type { Access, Constraint, Ending, Trace } from "./trace.js";

/** What is the same for all the paths of a core. */
export interface Setting {
  readonly source: Source;
  readonly layout: Layout;
  readonly limits: Limits;
  readonly clock: Clock;
  readonly loops: LoopPolicy;
  readonly program: CoreProgram;
  readonly observed: readonly string[];
  /** By site, the values that an address which depends on reads is known to take. */
  readonly addresses: Map<number, Set<bigint>>;
}

/** Thrown through a core's semantics to end a path. It is no Error, which would pay for a stack trace. */
const END_OF_PATH = Symbol("end of path");

const NO_VALUE = literal(0n);
const NOWHERE = 0;
const EFFORT_PER_STEP = 50;

/** With `exactWaits`, a turn of a loop that adds a dependency on an earlier read has done more than wait. */
export function record(setting: Setting, choices: Choices, exactWaits: boolean): Trace {
  return new Recorder(setting, choices, exactWaits).run();
}

class Recorder implements Core {
  private readonly setting: Setting;
  private readonly choices: Choices;
  private readonly exactWaits: boolean;
  private readonly accesses: Access[] = [];
  private readonly links = new Map<CoreRelation, number[]>();
  private readonly constraints: Constraint[] = [];
  private readonly computed: { site: number; expression: Expression; address: number }[] = [];
  private loops: Loops | undefined;
  private ending: Ending = "finished";
  private failure: Trace["fault"];
  private blind = false;
  private step = 0;
  private site = 0;
  private writes = 0;
  private openBranches = 0;
  private control: AccessSet = 0n;
  private pickControl: AccessSet = 0n;

  constructor(setting: Setting, choices: Choices, exactWaits: boolean) {
    this.exactWaits = exactWaits;
    this.setting = setting;
    this.choices = choices;
  }

  run(): Trace {
    const { program, observed } = this.setting;
    const registers = new Map<string, Expression>();
    try {
      const values = program.run(this, observed);
      for (let i = 0; i < observed.length; i++) registers.set(observed[i], values[i].expression);
    } catch (thrown) {
      if (thrown !== END_OF_PATH) throw thrown;
    }
    const { accesses, links, constraints, ending, control, pickControl, failure, computed, blind } = this;
    return { accesses, links, constraints, ending, control, pickControl, registers, fault: failure, computed, blind };
  }

  begin(site: number): void {
    this.site = site;
    this.setting.clock.spend(EFFORT_PER_STEP);
    if (++this.step > this.setting.limits.steps) this.refuse("steps", "instructions run on one core");
  }

  load(request: AccessRequest): { access: number; value: Value } {
    const access = this.accesses.length;
    const expression: Expression = { kind: "read", bits: request.size * 8, access };
    this.addAccess("read", request, expression);
    const self = only(access);
    return { access, value: { expression, sources: self, pickers: self, chosen: false } };
  }

  store(request: AccessRequest, value: Value): number {
    const access = this.addAccess("write", request, lowBits(value.expression, request.size * 8));
    this.writes++;
    this.relate("data", value.sources, access);
    this.relate("pick-data", value.pickers, access);
    return access;
  }

  fence(tags: readonly string[]): void {
    this.add({ kind: "fence", tags, step: this.step, site: this.site, address: NOWHERE, size: 0, value: NO_VALUE });
  }

  relate(relation: CoreRelation, sources: AccessSet, target: number): void {
    if (sources === 0n) return;
    let pairs = this.links.get(relation);
    if (!pairs) {
      pairs = [];
      this.links.set(relation, pairs);
    }
    for (let rest = sources, first = 0; rest !== 0n; rest >>= 32n, first += 32) {
      for (let word = Number(rest & 0xffff_ffffn) | 0; word !== 0; word &= word - 1)
        pairs.push(first + lowestBit(word), target);
    }
  }

  resolve({ expression }: Value): number {
    if (expression.kind === "constant") return Number(expression.value);
    const earlier = this.computed.find((entry) => sameExpression(entry.expression, expression));
    if (earlier) return earlier.address;
    const candidates = [...(this.setting.addresses.get(this.site) ?? [])];
    const value = candidates.at(this.choices.pick(candidates.length + 1));
    if (value === undefined) {
      this.blind = true;
    } else {
      const wanted = literal(value);
      this.constraints.push({
        expression: operation("eq", Math.max(expression.bits, wanted.bits), expression, wanted),
        holds: true,
      });
    }
    const address = Number(value ?? NOWHERE);
    this.computed.push({ site: this.site, expression, address });
    return address;
  }

  decide({ expression }: Value): boolean {
    if (expression.kind === "constant") return expression.value !== 0n;
    const earlier = this.constraints.find((constraint) => sameExpression(constraint.expression, expression));
    if (earlier) return earlier.holds;
    const holds = this.choose();
    this.constraints.push({ expression, holds });
    return holds;
  }

  branch(condition: Value): boolean {
    if (condition.pickers !== 0n || condition.chosen) this.openBranches++;
    this.control |= condition.sources;
    this.pickControl |= condition.pickers;
    return this.decide(condition);
  }

  assume({ expression }: Value): void {
    if (expression.kind !== "constant" || expression.value === 0n) this.constraints.push({ expression, holds: true });
  }

  choose(): boolean {
    return this.choices.pick(2) === 0;
  }

  loopHead(loop: number, live: readonly Value[]): void {
    this.loops ??= new Loops(this.setting.loops, this.exactWaits);
    const { writes, openBranches, accesses } = this;
    const branches = { expression: NO_VALUE, sources: this.control, pickers: this.pickControl, chosen: false };
    const ending = this.loops.arrive({
      loop,
      live: [...live, branches],
      accesses: accesses.length,
      writes,
      openBranches,
    });
    if (ending) this.end(ending);
  }

  fault(cause: string): never {
    this.failure = { site: this.site, cause };
    this.end("fault");
  }

  private end(ending: Ending): never {
    this.ending = ending;
    throw END_OF_PATH;
  }

  private addAccess(kind: "read" | "write", { address, via, size, tags }: AccessRequest, value: Expression): number {
    const { layout } = this.setting;
    if (!this.blind && !layout.locate(address, size)) {
      const what = `this ${kind}s ${size} byte${size === 1 ? "" : "s"} at ${layout.nameAddress(address)}`;
      if (isCodeAddress(address))
        this.fault(`${what}; code as data needs instruction fetch, which litmus does not model`);
      const start = layout.locate(address, 1);
      this.fault(
        start
          ? `${what}, past the end of ${start.name}, which has ${start.size} bytes`
          : `${what}, outside every location`,
      );
    }
    const access = this.add({ kind, tags, step: this.step, site: this.site, address, size, value });
    this.relate("addr", via.sources, access);
    this.relate("pick-addr", via.pickers, access);
    return access;
  }

  private add(access: Access): number {
    const index = this.accesses.push(access) - 1;
    if (index >= this.setting.limits.events) this.refuse("events", "events in one execution");
    this.relate("ctrl", this.control, index);
    this.relate("pick-ctrl", this.pickControl, index);
    return index;
  }

  private refuse(limit: keyof Limits, what: string): never {
    const { source, program, limits } = this.setting;
    throw errorAt(source, program.describe(this.site).position, pastLimit(limits, limit, what), "limit");
  }
}
