const BARRIER_OPTIONS = ["SY", "LD", "ST", "ISH", "ISHLD", "ISHST", "OSH", "OSHLD", "OSHST", "NSH", "NSHLD", "NSHST"];

export const AARCH64_TAGS: readonly string[] = [
  ...["Q", "L", "X", "EX", "ISB"],
  ...BARRIER_OPTIONS.flatMap((option) => [`DMB.${option}`, `DSB.${option}`]),
];

export const C_TAGS: readonly string[] = ["NA", "RLX", "ACQ", "REL", "ACQ_REL", "SC"];

/** `NExp` holds the accesses that a core makes on its own account, such as the read of a tag check. `T` holds those to tags. */
export const ACCESS_TAGS: readonly string[] = ["NExp", "T"];

/** A fault's cause; whether a load or a store met it; and whether it is taken at once, as an exception. */
const FAULT_TAGS: readonly string[] = ["TagCheck", "FAULT-RD", "FAULT-WR", "EXC-ENTRY"];

/** The sets that only a test with memory tags fills. */
export const TAGGING_SETS: readonly string[] = [...ACCESS_TAGS, "FAULT", ...FAULT_TAGS];

/** Every branch event; that of a conditional or indirect branch; and the pick inside an instruction such as CSEL or CAS. */
export const BRANCH_SETS: readonly string[] = ["B", "BCC", "PRED"];

/** Register reads and writes; the reads that give an access its address, and its data. */
const REGISTER_SETS: readonly string[] = ["Rreg", "Wreg", "ADDR", "DATA"];

export const REGISTER_NAMES: readonly string[] = [...REGISTER_SETS, "rf-reg"];

/** Sets that a core puts an event in by tagging it. `A` means acquiring in AArch64, and atomic in C. */
export const TAGS: readonly string[] = [
  "A",
  "NoRet",
  ...AARCH64_TAGS,
  ...C_TAGS,
  ...ACCESS_TAGS,
  ...FAULT_TAGS,
  ...BRANCH_SETS,
  ...REGISTER_SETS,
];

/** All events; reads; writes, the initial ones included; fences; faults; initial writes; and the tags. */
export const BASE_SETS: readonly string[] = ["_", "R", "W", "F", "FAULT", "IW", ...TAGS];

/** Each has a superset, `pick-` and its name, that also follows values which only pick between others. */
export const DEPENDENCIES = ["addr", "data", "ctrl"] as const;

/** Relations between the accesses of one core, which the core states as it runs. */
export const CORE_RELATIONS = [
  ...DEPENDENCIES,
  "pick-addr",
  "pick-data",
  "pick-ctrl",
  "amo",
  "lxsx",
  "iico_data",
  "iico_ctrl",
  "iico_order",
  "rf-reg",
  // From each earlier access to the same register. A model sees it as part of `loc`.
  "same register",
] as const;

export type CoreRelation = (typeof CORE_RELATIONS)[number];

/** The relations that the search chooses. Everything else is fixed by the cores' paths. */
export const COMMUNICATION = ["rf", "co", "fr"] as const;

export type Communication = (typeof COMMUNICATION)[number];

/** herd7 relates ordinary accesses by these. They are empty here, so no axiom may rest on one. */
export const UNFILLED: readonly string[] = ["same-low-order-bits", "same-tag-loc", "aligned"];

/** Events of one instruction in the code, however often it is run; and those of them that play one part in it. */
export const STATIC_RELATIONS: readonly string[] = ["same-instr", "same-static"];

/**
 * `po` leaves the events of one instruction unordered. `sm` joins the parts of one single-copy atomic access.
 * `loc`, `int`, `sm` and `same-instance` are reflexive.
 */
export const BASE_RELATIONS: readonly string[] = [
  ...["po", "loc", "int", "ext", "id", "sm", "same-instance"],
  ...CORE_RELATIONS.filter((name) => name !== "same register"),
  ...STATIC_RELATIONS,
  ...UNFILLED,
  ...COMMUNICATION,
];
