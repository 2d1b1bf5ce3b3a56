// Where a repair can be made: at the user's accesses to shared memory that failed executions have shown. An inlined
// function or an unrolled loop gives one access of the source several instructions, and those change together.
import type { DebugInformation } from "../../compiler/debug/information.js";
import type { SourceLine } from "../../compiler/object.js";
import type { DataBarrier, Instruction } from "../../litmus/isa/instruction.js";
import { isCall } from "../../litmus/isa/results.js";
import { NONE } from "../../model/events.js";
import type { Costs } from "../../research/ordering/costs.js";
import { barriersLike } from "../../research/ordering/forms.js";
import { type Grade, includes, type Lattice, type LatticePoint } from "../../research/ordering/lattice.js";
import { Lines } from "../story/lines.js";
import { Names, type Piece } from "../story/names.js";
import { Objects } from "../story/objects.js";
import type { Trace, TraceEvent } from "../story/trace.js";
import { inC, nameOf, orderingsAt } from "./orderings.js";
import { FailedExecution } from "./survival.js";
import type { Edit, LineChange, Patch, ProgramTrials } from "./trials.js";

type Orderings = ReturnType<typeof orderingsAt>;

interface Access extends SourceLine {
  readonly instruction: string;
  readonly variable?: string;
  /** By the index of each of its instructions. */
  readonly copies: Map<number, Orderings>;
}

interface Form extends Grade, Pick<LineChange, "code" | "inC"> {
  readonly barriers?: readonly DataBarrier[];
}

interface Site {
  readonly access: Access;
  readonly place: keyof Edit;
  /** The first is the program as it stands. */
  readonly forms: readonly Form[];
}

/** To order an access to a variable that is not atomic, where others are, the source must make it atomic. */
const PLAIN_DATA_FACTOR = 3;

export class RepairSites {
  private readonly lines: Lines;
  private readonly accesses = new Map<string, Access>();
  private readonly orderings = new Map<number, Orderings>();
  private readonly sites: Site[] = [];
  private readonly failures: FailedExecution[] = [];

  constructor(
    private readonly trials: ProgramTrials,
    private readonly debug: DebugInformation,
    private readonly costs: Costs,
  ) {
    this.lines = new Lines(trials.program, debug);
  }

  get lattice(): Lattice {
    return this.sites.map(({ forms }) => forms);
  }

  /** It may add sites, so the points from before it mean nothing after it. */
  learnFrom(trace: Trace): void {
    const { program, model } = this.trials;
    const names = new Names(new Objects(trace, this.debug, this.lines), program.image);
    const siteOf = ({ sites }: TraceEvent): number => sites.find((site) => this.lines.isOwn(site)) ?? NONE;
    const pieceOf = (event: TraceEvent): Piece | undefined => {
      const cell = trace.cells[event.cell];
      return cell && names.piecesOf(cell.address, cell.size, event)[0];
    };
    const declaresAtomics = trace.events.some((event) => pieceOf(event)?.isAtomic);
    for (const event of trace.events) {
      const [site, cell] = [siteOf(event), trace.cells[event.cell]];
      if (site === NONE || this.orderings.has(site) || cell?.region.kind === "record") continue;
      if (cell && !trace.events.some((other) => other.cell === event.cell && other.thread !== event.thread)) continue;
      const orderings = orderingsAt(program.image, site, this.trials.machine);
      if (!cell && orderings?.own.meaning.kind !== "barrier") continue;
      // With an ordering, an access that is not aligned would fault.
      const first = trace.events.find(({ thread, access }) => thread === event.thread && access === event.access);
      const size = orderings && "size" in orderings.own.meaning ? orderings.own.meaning.size : 1;
      const isAligned = !cell || trace.cells[(first ?? event).cell].address % size === 0;
      const piece = pieceOf(event);
      const variable = piece?.name.replace(/#\d+|\+\d+$|(?<=\[)\d+/g, "");
      this.add(site, isAligned ? orderings : undefined, variable, declaresAtomics && piece?.isAtomic === false);
    }
    this.failures.push(new FailedExecution(trace, program.image, model, siteOf));
  }

  /** Whether the model forbids every failed execution so far. */
  rulesOutAll(patch: Patch): boolean {
    const ownAt = (site: number): Instruction | undefined => this.orderings.get(site)?.own.meaning;
    return !this.failures.some((failure) => failure.survives(patch, ownAt));
  }

  patchAt(point: LatticePoint): Patch {
    const patch = new Map<number, Edit>();
    for (const { access, place, form } of this.chosenAt(point))
      for (const [index, orderings] of access.copies) {
        const edit = form.barriers ?? orderings?.all.find(({ strength }) => strength === form.strength);
        patch.set(index, { ...patch.get(index), [place]: edit });
      }
    return patch;
  }

  changesAt(point: LatticePoint): LineChange[] {
    const changes = this.chosenAt(point).map(({ access: { copies, ...access }, place, form }): LineChange => {
      const kind = place === "at" ? "replace" : (`insert-${place}` as const);
      return { ...access, kind, count: copies.size, code: form.code, inC: form.inC };
    });
    return changes.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  }

  private chosenAt(point: LatticePoint): (Site & { readonly form: Form })[] {
    return this.sites.flatMap((site, i) => (point[i] > 0 ? { ...site, form: site.forms[point[i]] } : []));
  }

  private add(index: number, orderings: Orderings, variable: string | undefined, isData: boolean): void {
    this.orderings.set(index, orderings);
    const action = this.trials.program.image.code[index].action as Instruction;
    const [mnemonic, callee] = this.lines.instructionAt(index).split(" ");
    const leaves = action.kind.startsWith("branch");
    const instruction = orderings?.own.name ?? (leaves ? `the call of ${callee}` : mnemonic.toUpperCase());
    const { file, line } = this.lines.placeOf([index]);
    // A tail call has nothing after it. A barrier between two exclusives could make them fail for ever.
    const hasAfter = action.kind !== "load-exclusive" && action.kind !== "barrier" && (!leaves || isCall(action));
    const hasBefore = !/^(?:load|store-exclusive|barrier)/.test(action.kind);
    const key = [file, line, instruction, variable, hasAfter, orderings !== undefined].join(" ");
    const access = this.accesses.get(key) ?? { file, line, instruction, variable, copies: new Map() };
    access.copies.set(index, orderings);
    if (this.accesses.has(key)) return;
    this.accesses.set(key, access);
    const offer = (place: Site["place"], all: readonly Form[]): void => {
      const forms = all.filter(({ cost }) => cost < Infinity);
      if (forms.length > 1) this.sites.push({ access, place, forms });
    };
    offer("at", this.strongerForms(orderings, isData));
    if (hasBefore) offer("before", this.barrierForms());
    if (hasAfter) offer("after", this.barrierForms());
  }

  private strongerForms(orderings: Orderings, isData: boolean): Form[] {
    if (!orderings) return [];
    const own = { strength: orderings.own.strength, cost: 0 };
    const isPlainData = isData && own.strength === 0 && /^(?:load|store)$/.test(orderings.own.meaning.kind);
    const factor = isPlainData ? PLAIN_DATA_FACTOR : 1;
    const stronger = orderings.all.flatMap(({ strength, price, name, meaning }) =>
      price !== undefined && strength !== own.strength && includes({ strength, cost: 0 }, own)
        ? { strength, cost: factor * this.costs[price], code: name, inC: inC(meaning) }
        : [],
    );
    return [own, ...stronger];
  }

  private barrierForms(): Form[] {
    const each = barriersLike({ kind: "barrier", type: "dmb", domain: "inner", accesses: "all" });
    const forms = each.map(({ instruction, strength, price }) => ({
      ...{ strength, cost: this.costs[price], barriers: [instruction] },
      ...{ code: nameOf(instruction), inC: inC(instruction) },
    }));
    return [{ strength: 0, cost: 0 }, ...forms];
  }
}
