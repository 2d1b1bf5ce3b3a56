// Register accesses and branches as events, for a model that works out dependencies for itself, as Arm's own does.
// The instructions' semantics know nothing of this. A value that is read from a register carries a mark for that
// register among its dependencies, and wherever the value is used, the marks say which events feed that use.
import type { Instruction } from "../../litmus/isa/instruction.js";
import { type Register, ZERO } from "../../litmus/isa/register.js";
import { membersOf } from "../../model/events.js";
import type { CoreRelation } from "../../model/vocabulary.js";
import type { AccessRequest, Core } from "../program.js";
import { type AccessSet, dependingOn, only, type Value } from "../value.js";
import type { Flags } from "./flags.js";
import { type Behaviour, Processor } from "./processor.js";
import { FLAGS } from "./usage.js";

/** The semantics see access i as number `MARKS` + i. Each register that is read takes one of the numbers below. */
const MARKS = 72;
const SHIFT = BigInt(MARKS);
const ALL_MARKS = only(MARKS) - 1n;

type Port = "ADDR" | "DATA" | "";

const READ_TAGS = { ADDR: ["Rreg", "ADDR"], DATA: ["Rreg", "DATA"], "": ["Rreg"] };
const WRITE_TAGS = ["Wreg"];
const BRANCH_TAGS = ["B", "BCC"];
const PICK_TAGS = ["B", "PRED"];

interface History {
  readonly register: Register;
  readonly mark: AccessSet;
  /** Its events so far, its last write among them, and its last write before the present instruction read it. */
  events: AccessSet;
  lastWrite: AccessSet;
  source: AccessSet;
  /** The step of its last write. */
  writtenBy: number;
}

export class TracingProcessor extends Processor {
  private readonly tracer: Tracer;

  constructor(
    core: Core,
    behaviour: Behaviour,
    initial: ReadonlyMap<Register, bigint>,
    instructionAt: (site: number) => Instruction,
  ) {
    const tracer = new Tracer(core, behaviour.intrinsics === "registers", instructionAt);
    super(tracer, behaviour, initial);
    this.tracer = tracer;
  }

  override read(register: Register, width?: number): Value {
    const value = super.read(register, width);
    return register === ZERO ? value : this.tracer.marked(register, value);
  }

  override write(register: Register, value: Value): void {
    if (register !== ZERO) this.tracer.write(register, value);
    super.write(register, unmarked(value));
  }

  override get flags(): Flags {
    const flags = super.flags;
    return { ...flags, left: this.tracer.marked(FLAGS, flags.left) };
  }

  override set flags(flags: Flags) {
    const { left, right, carry } = flags;
    this.tracer.write(FLAGS, dependingOn(dependingOn(left, right), carry));
    super.flags = { ...flags, left: unmarked(left), right: unmarked(right), carry: unmarked(carry) };
  }
}

function unmarked(value: Value): Value {
  return { ...value, sources: value.sources & ~ALL_MARKS, pickers: value.pickers & ~ALL_MARKS };
}

function forCore(value: Value): Value {
  return { ...value, sources: value.sources >> SHIFT, pickers: value.pickers >> SHIFT };
}

/** A register read becomes an event when its value is first used, so every edge runs forward. */
class Tracer implements Core {
  private readonly histories: History[] = [];
  private step = 0;
  private instruction: Instruction | undefined;
  // Of the present instruction: its loads and marks; its register reads, by port and register; and its picks.
  private own: AccessSet = ALL_MARKS;
  private readonly reads = new Map<string, number>();
  private picks: { readonly inputs: AccessSet; readonly event: number }[] = [];

  constructor(
    private readonly core: Core,
    private readonly hasRegisters: boolean,
    private readonly instructionAt: (site: number) => Instruction,
  ) {}

  marked(register: Register, value: Value): Value {
    const history = this.historyOf(register);
    if (history.writtenBy !== this.step) history.source = history.lastWrite;
    return { ...value, sources: value.sources | history.mark, pickers: value.pickers | history.mark };
  }

  write(register: Register, value: Value): void {
    const [data, control] = [this.eventsOf(value.sources), this.picksBehind(value)];
    if (!this.hasRegisters) return;
    const history = this.historyOf(register);
    const write = this.access(history, WRITE_TAGS);
    history.lastWrite = only(write);
    history.writtenBy = this.step;
    this.feed(write, data, control);
  }

  begin(site: number): void {
    this.core.begin(site);
    this.step++;
    this.instruction = this.instructionAt(site);
    this.own = ALL_MARKS;
    this.reads.clear();
    this.picks = [];
  }

  load(request: AccessRequest): { access: number; value: Value } {
    const address = this.eventsOf(request.via.sources, "ADDR");
    const { access, value } = this.core.load({ ...request, via: forCore(request.via) });
    this.feed(access, address, 0n);
    const self = only(MARKS + access);
    this.own |= self;
    return { access: MARKS + access, value: { ...value, sources: self, pickers: self } };
  }

  store(request: AccessRequest, value: Value): number {
    const data = this.eventsOf(request.via.sources, "ADDR") | this.eventsOf(value.sources, "DATA");
    const control = this.picksBehind(value);
    const access = this.core.store({ ...request, via: forCore(request.via) }, forCore(value));
    this.feed(access, data, control);
    return MARKS + access;
  }

  fence(tags: readonly string[]): void {
    this.core.fence(tags);
  }

  raise(tags: readonly string[]): number {
    return MARKS + this.core.raise(tags);
  }

  /** A load controls an event of its own instruction by way of the pick that it feeds. */
  relate(relation: CoreRelation, sources: AccessSet, target: number): void {
    const picks = relation === "iico_ctrl" ? this.picksFedBy(sources) : 0n;
    this.core.relate(relation, picks || sources >> SHIFT, target - MARKS);
  }

  resolve(value: Value): number {
    return this.core.resolve(forCore(value));
  }

  decide(condition: Value): boolean {
    this.pick(condition.pickers);
    return this.core.decide(forCore(condition));
  }

  branch(condition: Value): boolean {
    const data = this.eventsOf(condition.sources);
    this.feed(this.add(BRANCH_TAGS), data, 0n);
    return this.core.branch(forCore(condition));
  }

  assume(condition: Value): void {
    this.core.assume(forCore(condition));
  }

  choose(): boolean {
    return this.core.choose();
  }

  chooseWriteBack(): boolean {
    return this.core.choose();
  }

  chooseDependencies(): boolean {
    return this.core.chooseDependencies(false);
  }

  failSpuriously(): void {
    this.core.failSpuriously();
  }

  loopHead(loop: number, live: readonly Value[]): void {
    this.core.loopHead(loop, live.map(forCore));
  }

  fault(cause: string): never {
    return this.core.fault(cause);
  }

  private historyOf(register: Register): History {
    const { histories } = this;
    let history = histories.find((each) => each.register === register);
    if (!history) {
      history = { register, mark: only(histories.length), events: 0n, lastWrite: 0n, source: 0n, writtenBy: -1 };
      histories.push(history);
    }
    return history;
  }

  /** The present instruction's loads and register reads among these, as the core numbers them. */
  private eventsOf(inputs: AccessSet, port?: Port): AccessSet {
    let events = (inputs & this.own) >> SHIFT;
    for (const mark of this.hasRegisters ? membersOf(inputs & ALL_MARKS) : []) {
      const history = this.histories[mark];
      events |= only(this.readOf(history, port ?? this.portOf(history.register)));
    }
    return events;
  }

  private portOf(register: Register): Port {
    const { instruction } = this;
    if (!instruction || !("address" in instruction)) return "";
    const { base, offset } = instruction.address;
    return register === base || (typeof offset !== "number" && register === offset.register) ? "ADDR" : "DATA";
  }

  private readOf(history: History, port: Port): number {
    let read = this.reads.get(port + history.register);
    if (read === undefined) {
      read = this.access(history, READ_TAGS[port]);
      this.core.relate("rf-reg", history.source, read);
      this.reads.set(port + history.register, read);
    }
    return read;
  }

  private access(history: History, tags: readonly string[]): number {
    const event = this.add(tags);
    this.core.relate("same register", history.events, event);
    history.events |= only(event);
    return event;
  }

  private pick(all: AccessSet): void {
    const inputs = all & this.own;
    if (inputs === 0n || this.picks.some((pick) => (inputs & ~pick.inputs) === 0n)) return;
    const data = this.eventsOf(inputs);
    const event = this.add(PICK_TAGS);
    this.feed(event, data, 0n);
    this.picks.push({ inputs, event });
  }

  private picksFedBy(inputs: AccessSet): AccessSet {
    return this.picks.reduce((events, pick) => (pick.inputs & inputs ? events | only(pick.event) : events), 0n);
  }

  /** The picks that chose the value. */
  private picksBehind({ sources, pickers }: Value): AccessSet {
    const inputs = pickers & ~sources & this.own;
    if (inputs !== 0n && this.picksFedBy(inputs) === 0n) this.pick(inputs);
    return this.picksFedBy(inputs);
  }

  private add(tags: readonly string[]): number {
    if (!this.core.addIntrinsic) throw new Error("this core cannot record register accesses and branches");
    return this.core.addIntrinsic(tags);
  }

  private feed(event: number, data: AccessSet, control: AccessSet): void {
    this.core.relate("iico_data", data, event);
    this.core.relate("iico_ctrl", control, event);
  }
}
