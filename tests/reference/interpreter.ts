// Runs one core on concrete values, straight from the text of the few instructions that programs.ts writes. It follows
// docs/models.md, and shares no code with the product's parser or cores.

export const ADDRESSES = { x: 0x1000n, y: 0x2000n, p: 0x3000n };
const START = { 1: ADDRESSES.x, 3: ADDRESSES.y, 7: ADDRESSES.p };

/** A value, with the accesses that it was computed from, and those together with the ones that only picked it. */
const valued = (bits, from = [], picks = []) => ({
  bits,
  sources: new Set(from.flatMap(({ sources }) => [...sources])),
  pickers: new Set([...from, ...picks].flatMap(({ pickers }) => [...pickers])),
});

const UPDATES = {
  LDADD: (a, b) => a + b,
  SWP: (_, b) => b,
  LDUMAX: (a, b) => BigInt(Math.max(Number(a), Number(b))),
  LDSET: (a, b) => a | b,
};
const ARITHMETIC = { ADD: (a, b) => a + b, SUB: (a, b) => a - b, AND: (a, b) => a & b, EOR: (a, b) => a ^ b };
const ORDERINGS = { LDAR: ["A"], LDAPR: ["Q"], LDAPUR: ["Q"], STLR: ["L"], LDXR: ["EX"], LDAXR: ["EX", "A"] };

class Core {
  accesses = [];
  registers = {};
  flags = valued(0n);
  control = valued(0n);
  reservation = undefined;
  failures = 0;
  step = 0;

  /** `pick` takes one of some options. `valuesAt` lists what a read of some bytes might return. */
  constructor(pick, valuesAt) {
    this.pick = pick;
    this.valuesAt = valuesAt;
  }

  get(name) {
    if (name[0] === "#") return valued(BigInt(name.slice(1)));
    const value = this.registers[name.slice(1)] ?? valued(START[name.slice(1)] ?? 0n);
    return { ...value, bits: BigInt.asUintN(name[0] === "W" ? 32 : 64, value.bits) };
  }

  set(name, value) {
    if (name !== "WZR")
      this.registers[name.slice(1)] = { ...value, bits: BigInt.asUintN(name[0] === "W" ? 32 : 64, value.bits) };
  }

  address([base, offset = "#0", extension = ""]) {
    const [start, index] = [this.get(base), this.get(offset)];
    return valued(start.bits + (index.bits << BigInt(extension.split("#")[1] ?? 0)), [start, index]);
  }

  add(kind, tags, pointer, size, bits, links = {}) {
    const { control, step } = this;
    const all = { addr: pointer.sources, "pick-addr": pointer.pickers, "pick-ctrl": control.pickers, ...links };
    all.ctrl = new Set([...control.sources, ...(links.ctrl ?? [])]);
    return this.accesses.push({ kind, tags, step, address: Number(pointer.bits), size, bits, links: all }) - 1;
  }

  load(pointer, size, tags, links) {
    const bits = this.pick(this.valuesAt(Number(pointer.bits), size));
    const self = new Set([this.add("read", tags, pointer, size, bits, links)]);
    return { bits, sources: self, pickers: self };
  }

  store(pointer, size, tags, value, links) {
    const dependencies = { data: value.sources, "pick-data": value.pickers, ...links };
    this.add("write", tags, pointer, size, BigInt.asUintN(8 * size, value.bits), dependencies);
  }

  /** Returns the label that it branches to, if any. */
  run(line) {
    const [, mnemonic, before, inside] = /^(\S+) ?([^[]*)(?:\[(.*)\])?$/.exec(line);
    const [a, b, c] = before.split(",");
    const pointer = inside && this.address(inside.split(","));
    const size = { B: 1, H: 2 }[/^(?:LD|ST)R(.)$/.exec(mnemonic)?.[1]] ?? (a[0] === "W" ? 4 : 8);
    const second = pointer && { ...pointer, bits: pointer.bits + 4n };
    const [, atomic, acquire, release] = /^(LDADD|SWP|LDUMAX|LDSET|CAS)(A?)(L?)$/.exec(mnemonic) ?? [];
    this.step++;
    if (atomic) this.atomic(atomic, a, b, pointer, acquire, release);
    else if (mnemonic === "MOV") this.set(a, this.get(b));
    else if (mnemonic in ARITHMETIC) {
      const inputs = [this.get(b), this.get(c)];
      this.set(a, valued(ARITHMETIC[mnemonic](inputs[0].bits, inputs[1].bits), inputs));
    } else if (mnemonic === "CMP")
      this.flags = valued(BigInt(this.get(a).bits === this.get(b).bits), [this.get(a), this.get(b)]);
    else if (mnemonic === "CSEL") {
      const picked = this.get(this.flags.bits ? b : c);
      this.set(a, valued(picked.bits, [picked], [this.flags]));
    } else if (mnemonic === "DMB" || mnemonic === "ISB") this.add("fence", [a ? `DMB.${a}` : "ISB"], valued(0n), 0, 0n);
    else if (mnemonic === "B") return a;
    else if (/^(CBN?Z|B\.NE)$/.test(mnemonic)) {
      const tested = b ? this.get(a) : this.flags;
      this.control = valued(0n, [this.control, tested]);
      if ((tested.bits === 0n) === (mnemonic !== "CBNZ")) return b ?? a;
    } else if (mnemonic === "STXR") this.storeExclusive(a, this.get(b), pointer);
    else if (mnemonic === "STP")
      for (const [at, name] of [
        [pointer, a],
        [second, b],
      ])
        this.store(at, 4, [], this.get(name));
    else if (mnemonic === "LDIAPP") {
      const low = this.load(pointer, 4, ["Q"]);
      this.set(a, low);
      this.set(b, this.load(second, 4, ["Q"], { iico_order: low.sources }));
    } else if (/^STL?R[BH]?$/.test(mnemonic)) this.store(pointer, size, ORDERINGS[mnemonic] ?? [], this.get(a));
    else if (/^LD(R[BH]?|AR|APU?R|A?XR)$/.test(mnemonic)) {
      const value = this.load(pointer, size, ORDERINGS[mnemonic] ?? []);
      if (mnemonic.endsWith("XR")) this.reservation = { address: pointer.bits, read: value.sources };
      this.set(a, value);
    } else throw new Error(`the reference has no ${line}`);
    return undefined;
  }

  atomic(operation, first, second, pointer, acquire, release) {
    const target = operation === "CAS" ? first : second;
    const [operand, desired] = [this.get(first), this.get(second)];
    const old = this.load(pointer, 4, target === "WZR" ? ["X", "NoRet"] : acquire ? ["X", "A"] : ["X"]);
    const write = (value, links) =>
      this.store(pointer, 4, release ? ["X", "L"] : ["X"], value, { amo: old.sources, ...links });
    if (operation !== "CAS") {
      const value = valued(
        UPDATES[operation](old.bits, operand.bits),
        operation === "SWP" ? [operand] : [old, operand],
      );
      write(value, { [operation === "SWP" ? "iico_order" : "iico_data"]: old.sources });
      this.set(target, old);
      return;
    }
    const compared = valued(0n, [old, operand]);
    const links = { ctrl: compared.sources, iico_ctrl: old.sources };
    const succeeds = old.bits === operand.bits;
    if (succeeds) write(valued(desired.bits, [desired], [compared]), links);
    else if (this.pick([false, true])) write(valued(old.bits, [old], [compared]), { ...links, iico_data: old.sources });
    const returnsRead = !succeeds || (operand.pickers.size > 0 && this.pick([false, true]));
    this.set(target, returnsRead ? old : valued(old.bits, [operand], [compared]));
  }

  storeExclusive(status, value, pointer) {
    const isReserved = this.reservation?.address === pointer.bits;
    const succeeds = isReserved && this.pick([true, false]);
    if (succeeds) this.store(pointer, 4, ["EX"], value, { lxsx: this.reservation.read });
    else if (isReserved) this.failures++;
    this.reservation = undefined;
    this.set(status, valued(succeeds ? 0n : 1n));
  }

  state() {
    return Array.from({ length: 10 }, (_, i) => this.get(`X${i}`).bits).join();
  }
}

/**
 * One run, which `ending` is "finished", "cut" after more than `turns` turns of a loop, or "spin". A run may stop as
 * a spin after any turn that left the registers as they were; `turnStart` is then that turn's first access.
 */
function runOnce(lines, turns, pick, valuesAt) {
  const core = new Core(pick, valuesAt);
  const arrivals = new Map();
  for (let at = 0; at < lines.length; at++) {
    if (!lines[at].endsWith(":")) {
      const label = core.run(lines[at]);
      if (label) at = lines.indexOf(`${label}:`) - 1;
      continue;
    }
    const before = arrivals.get(at);
    const now = {
      state: `${core.state()} ${core.failures}`,
      accesses: core.accesses.length,
      turns: before ? before.turns + 1 : 0,
    };
    if (before?.state === now.state && pick([false, true])) return { core, ending: "spin", turnStart: before.accesses };
    if (now.turns > turns) return { core, ending: "cut" };
    arrivals.set(at, now);
  }
  return { core, ending: "finished" };
}

/** Every run of the code, or nothing if there are more than `most`. */
export function runsOf(lines, turns, valuesAt, most) {
  const runs = [];
  for (const pending = [[]]; pending.length > 0; ) {
    const answers = pending.pop();
    let asked = 0;
    const pick = (options) => {
      if (asked === answers.length) {
        for (let other = 1; other < options.length; other++) pending.push([...answers, other]);
        answers.push(0);
      }
      return options[answers[asked++]];
    };
    if (runs.push(runOnce(lines, turns, pick, valuesAt)) > most) return undefined;
  }
  return runs;
}
