import { join } from "node:path";

export const { HERDTOOLS = "" } = process.env;

const VERSIONS = Array.from({ length: 9 }, (_, i) => `catalogue/aarch64/cats/aarch64-v0${i}.cat`);
const EDITIONS = ["L.b", "M.a", "M.b", "M.c"].map((edition) => `herd/libdir/aarch64/ArmARM-${edition}/aarch64.cat`);

/** Arm's own model, from the oldest to today's. */
export const ARM_FILES = [...VERSIONS, ...EDITIONS, "herd/libdir/aarch64.cat"];

/** The path of the file of Arm's whose name ends so. */
export const armFile = (ending: string) => join(HERDTOOLS, `${ARM_FILES.find((file) => file.endsWith(ending))}`);
