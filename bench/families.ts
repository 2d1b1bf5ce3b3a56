/** Tests that the benchmark writes for itself. In each, X1 points to x and X2 to y unless it says otherwise. */
export interface BenchTest {
  readonly name: string;
  readonly text: string;
}

type Code = readonly string[];

function times<T>(count: number, make: (i: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

function write(
  name: string,
  cores: readonly Code[],
  condition: string,
  pointers = (_: number) => ["x", "y"],
): BenchTest {
  const initial = cores.flatMap((_, core) => pointers(core).map((location, i) => `${core}:X${i + 1}=${location};`));
  const height = Math.max(...cores.map((code) => code.length));
  const rows = [cores.map((_, core) => `P${core}`), ...times(height, (row) => cores.map((code) => code[row] ?? ""))];
  const table = rows.map((row) => ` ${row.join(" | ")} ;`).join("\n");
  return { name, text: `AArch64 ${name}\n{ ${initial.join(" ")} }\n${table}\n${condition}\n` };
}

const STORES = ["STR", "STLR"];
const LOADS = ["LDR", "LDAR", "LDAPR"];
const BARRIERS = ["NOP", "DMB SY", "DMB LD", "DMB ST"];

/** Every core of two accesses, the first to X1's location and the second to X2's. */
function twoAccessCores(): Code[] {
  const accesses = (pointer: string, value: number, register: string): Code[] => [
    ...STORES.map((store) => [`MOV ${register},#${value}`, `${store} ${register},[${pointer}]`]),
    ...LOADS.map((load) => [`${load} ${register},[${pointer}]`]),
  ];
  return accesses("X1", 2, "W3").flatMap((first) =>
    BARRIERS.flatMap((barrier) => accesses("X2", 1, "W4").map((second) => [...first, barrier, ...second])),
  );
}

/** Rings of two to four such cores, like the tests of a diy7 campaign. */
export function smallTests(count: number): BenchTest[] {
  const kinds = twoAccessCores();
  const STRIDES = [1, 37, 59, 83];
  return times(count, (n) => {
    const size = 2 + (n % 3);
    const cores = times(
      size,
      (core) => kinds[(n * STRIDES[core] + core * Math.floor(n / kinds.length)) % kinds.length],
    );
    const outcome = times(size, (core) => `${core}:X3=1 /\\ ${core}:X4=0`).join(" /\\ ");
    return write(`ring-${n}`, cores, `exists (${outcome})`, (core) => [`x${core}`, `x${(core + 1) % size}`]);
  });
}

export function counter(cores: number): BenchTest {
  const code = ["MOV W3,#1", "LDADD W3,W4,[X1]"];
  return write(`counter-${cores}`, Array(cores).fill(code), `forall (x=${cores})`);
}

export function storeBufferingRing(size: number): BenchTest {
  const code = ["MOV W3,#1", "STR W3,[X1]", "DMB SY", "LDR W4,[X2]"];
  const outcome = times(size, (core) => `${core}:X4=0`).join(" /\\ ");
  const pointers = (core: number): string[] => [`x${core}`, `x${(core + 1) % size}`];
  return write(`sb-ring-${size}`, Array(size).fill(code), `exists (${outcome})`, pointers);
}

/** Each core tries once to take a lock, and adds one to y while it holds it. */
export function swapLock(cores: number): BenchTest {
  const acquire = (core: number): Code => ["MOV W3,#1", "SWPA W3,W4,[X1]", `CBNZ W4,L${core}`];
  const increment = ["LDR W5,[X2]", "ADD W5,W5,#1", "STR W5,[X2]"];
  const code = times(cores, (core) => [...acquire(core), ...increment, "STLR WZR,[X1]", `L${core}:`]);
  return write(`swap-lock-${cores}`, code, "exists (y=0)");
}

/** Core i writes values of its own to x and then reads it, so no two cores are alike and symmetry cannot help. */
export function distinctWriters(stores: readonly number[]): BenchTest {
  const code = stores.map((count, core) => [
    ...times(count, (i) => [`MOV W3,#${10 * (core + 1) + i}`, "STR W3,[X1]"]).flat(),
    "LDR W4,[X1]",
  ]);
  return write(`writers-${stores.join("-")}`, code, "exists (x=10 /\\ 0:X4=20)");
}

/** One core that adds to x and y in turn. */
export function straightLine(accesses: number): BenchTest {
  const step = (i: number): Code => [`LDR W3,[X${1 + (i % 2)}]`, "ADD W3,W3,#1", `STR W3,[X${1 + (i % 2)}]`];
  return write(`straight-line-${accesses}`, [times(accesses / 2, step).flat()], `forall (x=${accesses / 4})`);
}

export function stores(count: number): BenchTest {
  return write(`stores-${count}`, [times(count, () => "STR W3,[X1]")], "forall (x=0)");
}

/** Each core adds a number of its own with a CAS loop, so no two are symmetric. */
export function casCounter(cores: number): BenchTest {
  const code = (core: number): Code => [
    ...["LDR W3,[X1]", `L${core}:`, "MOV W4,W3", `ADD W5,W3,#${2 ** core}`],
    ...["CAS W3,W5,[X1]", "CMP W3,W4", `B.NE L${core}`],
  ];
  return write(`cas-counter-${cores}`, times(cores, code), `forall (x=${2 ** cores - 1})`);
}

export function longCondition(terms: number): BenchTest {
  const writer = ["MOV W3,#1", "STR W3,[X1]", "STR W3,[X2]"];
  const reader = ["LDR W3,[X2]", "LDR W4,[X1]"];
  const outcome = times(terms / 2, (i) => `(1:X3=${i + 2} /\\ 1:X4=${i % 2})`).join(" \\/ ");
  return write(`condition-${terms}`, [writer, reader], `exists (${outcome})`);
}
