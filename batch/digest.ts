import type { Hash } from "node:crypto";
import type { Model } from "../model/model.js";

const DIGEST_DIGITS = 16;

/** Most runs need no digest, and are spared the loading of `node:crypto`. */
export function newHash(): Hash {
  return process.getBuiltinModule("node:crypto").createHash("sha256");
}

export function shortDigest(hash: Hash): string {
  return hash.digest("hex").slice(0, DIGEST_DIGITS);
}

export function digestOf(text: string): string {
  return shortDigest(newHash().update(text));
}

/** Settings as JSON. A model becomes its name and a digest of its axioms; a map or a set becomes a digest. */
export function settingsAsJson(settings: object): Record<string, unknown> {
  const abridge = (_: string, value: unknown): unknown => {
    if (value instanceof Map || value instanceof Set) return digestOf(canonicalText(value));
    if (!isModel(value)) return typeof value === "bigint" ? String(value) : value;
    return { name: value.name, digest: digestOf(canonicalText(value.axioms)) };
  };
  return JSON.parse(JSON.stringify(settings, abridge));
}

function isModel(value: unknown): value is Model {
  return value instanceof Object && "axioms" in value && "definitions" in value;
}

/** Where a thing was written down, which differs between machines and does not change its meaning. */
const WHEREABOUTS = new Set(["file", "position"]);

/** Spells out any plain data. Terms are shared, deep and may be cyclic, so each object is listed once, by number. */
export function canonicalText(root: unknown): string {
  const numbers = new Map<object, number>();
  const spell = (value: unknown): string => {
    if (!(value instanceof Object)) return typeof value === "string" ? JSON.stringify(value) : String(value);
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  const lines = [spell(root)];
  for (const object of numbers.keys()) {
    const entries = object instanceof Map || object instanceof Set ? [...object.entries()] : Object.entries(object);
    const meaningful = entries.filter(([key]) => !WHEREABOUTS.has(key));
    lines.push(meaningful.map(([key, value]) => `${spell(key)}:${spell(value)}`).join());
  }
  return lines.join("\n");
}
