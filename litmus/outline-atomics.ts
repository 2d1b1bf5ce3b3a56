/** An outline-atomics helper asks at run time whether the machine has FEAT_LSE, and takes one of two paths. */
export type HelperPath = "lse" | "exclusive";

/**
 * They differ in one loop. When a 128-bit comparison fails, libgcc 14 stores back what it read, and so learns that the
 * pair was read whole. libgcc 12 leaves the loop at once, and may return a torn value.
 */
export const HELPER_LIBRARIES = ["libgcc-14", "libgcc-12"] as const;

export type HelperLibrary = (typeof HELPER_LIBRARIES)[number];

export const DEFAULT_HELPER_LIBRARY: HelperLibrary = "libgcc-14";

const HELPER = /^__aarch64_(cas|swp|ldadd|ldclr|ldeor|ldset)(1|2|4|8|16)_(relax|acq|rel|acq_rel|sync)$/;
const SIZE_LETTERS: Readonly<Record<string, string>> = { 1: "b", 2: "h" };
const CALCULATIONS: Readonly<Record<string, string>> = { ldadd: "add", ldclr: "bic", ldeor: "eor", ldset: "orr" };

/** The parts of mnemonics and registers' names that a helper's name settles. */
interface Spelling {
  readonly acquire: string;
  readonly release: string;
  readonly size: string;
  readonly r: "w" | "x";
}

/**
 * What a helper of libgcc or compiler-rt does on one path, or nothing for any other function. Its values come first
 * and the address last; it returns the old value, and may overwrite X13 to X17 and the flags.
 */
export function helperCode(
  name: string,
  path: HelperPath,
  library: HelperLibrary = DEFAULT_HELPER_LIBRARY,
): string[] | undefined {
  const [, operation, bytes, order] = HELPER.exec(name) ?? [];
  if (operation === undefined) return undefined;
  // GCC's `__sync` functions call these. Their loops end in a barrier, and so need not acquire.
  const isSync = order === "sync";
  const spelling: Spelling = {
    acquire: order.startsWith("acq") || (isSync && path === "lse") ? "a" : "",
    release: order.endsWith("rel") || (isSync && operation !== "swp") ? "l" : "",
    size: SIZE_LETTERS[bytes] ?? "",
    r: Number(bytes) < 8 ? "w" : "x",
  };
  const barrier = isSync && path === "exclusive" ? ["dmb ish"] : [];
  if (bytes === "16") return operation === "cas" ? [...comparePair(spelling, path, library), ...barrier] : undefined;
  return [...(operation === "cas" ? compare(spelling, path) : update(operation, spelling, path)), ...barrier];
}

function update(operation: string, { acquire, release, size, r }: Spelling, path: HelperPath): string[] {
  if (path === "lse") return [`${operation}${acquire}${release}${size} ${r}0, ${r}0, [x1]`];
  const calculation = operation === "swp" ? [] : [`${CALCULATIONS[operation]} ${r}17, ${r}0, ${r}16`];
  return [
    `mov ${r}16, ${r}0`,
    ".Lretry:",
    `ld${acquire}xr${size} ${r}0, [x1]`,
    ...calculation,
    `st${release}xr${size} w15, ${r}${operation === "swp" ? 16 : 17}, [x1]`,
    "cbnz w15, .Lretry",
  ];
}

function compare({ acquire, release, size, r }: Spelling, path: HelperPath): string[] {
  if (path === "lse") return [`cas${acquire}${release}${size} ${r}0, ${r}1, [x2]`];
  return [
    `${size === "" ? "mov" : `uxt${size}`} ${r}16, ${r}0`,
    ...storeIfEqual(
      [`ld${acquire}xr${size} ${r}0, [x2]`, `cmp ${r}0, ${r}16`],
      `st${release}xr${size} w15, ${r}1, [x2]`,
    ),
  ];
}

function comparePair({ acquire, release }: Spelling, path: HelperPath, library: HelperLibrary): string[] {
  if (path === "lse") return [`casp${acquire}${release} x0, x1, x2, x3, [x4]`];
  const comparison = [`ld${acquire}xp x0, x1, [x4]`, "cmp x0, x16", "ccmp x1, x17, #0, eq"];
  const choice = ["csel x15, x2, x0, eq", "csel x14, x3, x1, eq"];
  const loop =
    library === "libgcc-12"
      ? storeIfEqual(comparison, `st${release}xp w15, x2, x3, [x4]`)
      : [".Lretry:", ...comparison, ...choice, `st${release}xp w13, x15, x14, [x4]`, "cbnz w13, .Lretry"];
  return ["mov x16, x0", "mov x17, x1", ...loop];
}

function storeIfEqual(comparison: readonly string[], store: string): string[] {
  return [".Lretry:", ...comparison, "b.ne .Ldiffers", store, "cbnz w15, .Lretry", ".Ldiffers:"];
}
