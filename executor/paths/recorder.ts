import { type Limits, pastLimit } from "../../litmus/limits.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import { isCodeAddress } from "../addresses.js";
import type { Clock } from "../clock.js";
import { type Expression, literal, lowBits, sameExpression } from "../expression.js";
import type { AddressSpace } from "../layout.js";
import { type AccessRequest, type Core, type CoreProgram, overlaps } from "../program.js";
import { type AccessSet, only, type Value } from "../value.js";
import { type LoopPolicy, Loops } from "./loops.js";
import { type Access, type Ending, lastWriteTo, type Recording, UNRESOLVED } from "./recording.js";

/** What is the same for all the paths of a core. */
export interface Setting {
  readonly layout: AddressSpace;
  readonly limits: Limits;
  readonly clock: Clock;
  readonly loops: LoopPolicy;
  readonly program: CoreProgram;
  readonly observed: readonly string[];
}

/** Thrown through a core's semantics to end a run. It is no Error, which would pay for a stack trace. */
const END_OF_RUN = Symbol("end of run");

const CAN_SPIN: readonly Ending["kind"][] = ["condition", "address", "choice", "spin"];
const NO_VALUE = literal(0n);
const EFFORT_PER_STEP = 50;
/** What `resolve` gives for an address that stays unknown. It is aligned, and far from every location. */
const NOWHERE = 2 ** 40;
const NOWHERE_SIZE = 2 ** 10;

/**
 * Runs a core's code until it ends, or asks more than `answers` tell. An answer is 0 or 1 for a condition or a
 * choice, and for an address, that address or `UNRESOLVED`.
 */
export function record(setting: Setting, answers: readonly number[]): Recording {
  return new Recorder(setting, answers).run();
}

class Recorder implements Core {
  private readonly setting: Setting;
  private readonly answers: readonly number[];
  private readonly accesses: Access[] = [];
  /** What each answer so far was an answer to. */
  private readonly questions: Ending[] = [];
  private assumptions: Expression[] = [];
  private loops: Loops | undefined;
  private ending: Ending | undefined;
  private step = 0;
  private site = 0;
  private openBranches = 0;
  private spuriousFailures = 0;
  private control: AccessSet = 0n;
  private branchedOn: AccessSet = 0n;
  private addressedBy: AccessSet = 0n;
  private hasUnresolved = false;
  private dispensable: number | undefined;

  constructor(setting: Setting, answers: readonly number[]) {
    this.setting = setting;
    this.answers = answers;
  }

  run(): Recording {
    const { program, observed } = this.setting;
    try {
      this.ending = { kind: "finished", registers: program.run(this, observed).map(({ expression }) => expression) };
    } catch (thrown) {
      if (thrown !== END_OF_RUN) throw thrown;
    }
    const { accesses, assumptions, site, step, branchedOn, addressedBy, loops } = this;
    const ending = this.ending as Ending;
    return {
      accesses,
      assumptions,
      ending,
      site,
      step,
      branchedOn,
      addressedBy,
      turns: loops?.turns ?? 0,
      busiestLoop: loops?.busiest ?? 0,
      idleFrom: loops && CAN_SPIN.includes(ending.kind) ? loops.idleFrom() : Infinity,
      dropsDependency: loops?.dropsDependency ?? false,
    };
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
    this.relate("data", value.sources, access);
    this.relate("pick-data", value.pickers, access);
    return access;
  }

  fence(tags: readonly string[]): void {
    this.add("fence", tags, UNRESOLVED, 0, NO_VALUE);
  }

  raise(tags: readonly string[]): number {
    return this.add("fault", tags, UNRESOLVED, 0, NO_VALUE);
  }

  addIntrinsic(tags: readonly string[]): number {
    return this.add("intrinsic", tags, UNRESOLVED, 0, NO_VALUE);
  }

  relate(relation: CoreRelation, sources: AccessSet, target: number): void {
    if (sources === 0n) return;
    const access = this.accesses[target];
    access.links ??= new Map();
    const earlier = access.links.get(relation);
    access.links.set(relation, earlier === undefined ? sources : earlier | sources);
  }

  resolve({ expression, pickers }: Value): number {
    this.addressedBy |= pickers;
    if (expression.kind === "constant") return Number(expression.value);
    const address = this.ask({ kind: "address", expression });
    if (address !== UNRESOLVED) return address;
    this.hasUnresolved = true;
    return NOWHERE;
  }

  decide({ expression }: Value): boolean {
    return this.holds(expression);
  }

  branch(condition: Value): boolean {
    if (condition.pickers !== 0n || condition.chosen) this.openBranches++;
    this.control |= condition.sources;
    this.branchedOn |= condition.pickers;
    return this.decide(condition);
  }

  assume({ expression }: Value): void {
    if (expression.kind !== "constant" || expression.value === 0n) this.assumptions.push(expression);
  }

  choose(): boolean {
    return this.ask({ kind: "choice", isAboutDependencies: false }) !== 0;
  }

  chooseWriteBack({ address, size }: AccessRequest, isBrief: boolean): boolean {
    const { loops, program } = this.setting;
    if (!isBrief || loops.keptSpins().writeBacks) return this.choose();
    if (!overlaps(program.outlook().readsAfter(this.site), address, size) || !this.choose()) return false;
    // One that follows a write of its own core may hide that write from a rule of the model, read or not.
    if (loops.forwardsAsArm || !lastWriteTo(this.accesses, address, size)) this.dispensable = this.accesses.length;
    return true;
  }

  chooseDependencies(isBrief: boolean): boolean {
    const isAboutDependencies = isBrief && this.setting.loops.keptSpins().reading !== Infinity;
    return this.ask({ kind: "choice", isAboutDependencies }) !== 0;
  }

  failSpuriously(): void {
    this.spuriousFailures++;
  }

  loopHead(loop: number, live: readonly Value[]): void {
    const { accesses, openBranches, spuriousFailures } = this;
    this.loops ??= new Loops(this.setting.loops, accesses, (condition) => this.holds(condition));
    const branches = { expression: NO_VALUE, sources: this.control, pickers: this.branchedOn, chosen: false };
    const arrival = { loop, live: [...live, branches], accesses: accesses.length, openBranches, spuriousFailures };
    const ending = this.loops.arrive(arrival);
    if (ending) this.end(ending);
  }

  fault(cause: string): never {
    this.end({ kind: "fault", cause });
  }

  private holds(expression: Expression): boolean {
    if (expression.kind === "constant") return expression.value !== 0n;
    return this.ask({ kind: "condition", expression }) !== 0;
  }

  private ask(question: Ending): number {
    const { questions, answers } = this;
    if ("expression" in question) {
      const earlier = questions.findLastIndex(
        (other) => other.kind === question.kind && sameExpression(other.expression, question.expression),
      );
      if (earlier >= 0) return answers[earlier];
    }
    if (questions.length === answers.length) this.end(question);
    if (this.assumptions.length > 0) this.assumptions = [];
    return answers[questions.push(question) - 1];
  }

  private end(ending: Ending): never {
    this.ending = ending;
    throw END_OF_RUN;
  }

  private addAccess(kind: "read" | "write", { address, via, size, tags }: AccessRequest, value: Expression): number {
    const isUnresolved = this.hasUnresolved && address >= NOWHERE && address < NOWHERE + NOWHERE_SIZE;
    if (!isUnresolved && !this.setting.layout.locate(address, size)) this.faultAt(kind, address, size);
    const access = this.add(kind, tags, isUnresolved ? UNRESOLVED : address, size, value);
    this.relate("addr", via.sources, access);
    this.relate("pick-addr", via.pickers, access);
    return access;
  }

  private faultAt(kind: "read" | "write", address: number, size: number): never {
    const { layout } = this.setting;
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

  private add(kind: Access["kind"], tags: readonly string[], address: number, size: number, value: Expression): number {
    const { accesses, step, site, openBranches } = this;
    if (accesses.length >= this.setting.limits.events) this.refuse("events", "events in one execution");
    const isDispensable = this.dispensable === accesses.length;
    const index =
      accesses.push({ kind, tags, step, site, address, size, value, openBranches, links: undefined, isDispensable }) -
      1;
    if (kind === "intrinsic") return index;
    this.relate("ctrl", this.control, index);
    this.relate("pick-ctrl", this.branchedOn, index);
    return index;
  }

  private refuse(limit: keyof Limits, what: string): never {
    this.end({ kind: "limit", cause: pastLimit(this.setting.limits, limit, what) });
  }
}
