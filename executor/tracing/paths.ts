import { errorAt, type LitmusError } from "../../litmus/diagnostic.js";
import { pastLimit } from "../../litmus/limits.js";
import { type CoreRelation, DEPENDENCIES } from "../../model/vocabulary.js";
import { Choices } from "./choices.js";
import { Domains } from "./domains.js";
import { record, type Setting } from "./recorder.js";
import type { Trace } from "./trace.js";

/**
 * Every path through each core. An address that depends on reads forks a path once for each value that it can take,
 * and a new path may store new values, so the cores are run again until no address gains one.
 */
export function traceCores(settings: readonly Setting[]): Trace[][] {
  for (;;) {
    const known = new Map<Setting, Trace[]>();
    for (const setting of settings) if (!known.has(setting)) known.set(setting, pathsOf(setting));
    const traces = settings.map((setting) => known.get(setting) ?? []);
    if (!traces.some((paths) => paths.some((trace) => trace.blind))) return traces;
    if (!learnAddresses(known, traces)) return traces.map((paths) => paths.filter((trace) => !trace.blind));
  }
}

function pathsOf(setting: Setting): Trace[] {
  const traces = recordAll(setting, false);
  // Leaving out a turn can weaken a full dependency to a pick, which a model may treat in a way of its own.
  const picksMatter = traces.some((trace) => trace.ending === "waiting") && traces.some(hasMerePick);
  return picksMatter ? recordAll(setting, true) : traces;
}

function hasMerePick({ links }: Trace): boolean {
  const edgesOf = (relation: CoreRelation): string[] =>
    (links.get(relation) ?? []).flatMap((to, i, pairs) => (i % 2 === 1 ? [`${pairs[i - 1]} ${to}`] : []));
  return DEPENDENCIES.some((dependency) => {
    const full = new Set(edgesOf(dependency));
    return edgesOf(`pick-${dependency}`).some((edge) => !full.has(edge));
  });
}

function recordAll(setting: Setting, exactWaits: boolean): Trace[] {
  const choices = new Choices();
  const traces: Trace[] = [];
  do {
    const trace = record(setting, choices, exactWaits);
    if (traces.push(trace) > setting.limits.paths) {
      throw tooMany(setting, trace.accesses.at(-1)?.site ?? 0, "paths through one core");
    }
  } while (choices.advance());
  return traces;
}

/** Says whether any address gained a value. */
function learnAddresses(known: ReadonlyMap<Setting, Trace[]>, tracesByCore: Trace[][]): boolean {
  const queries = [...known].flatMap(([setting, traces]) =>
    traces.flatMap((trace) => trace.computed.map(({ site, expression }) => ({ setting, trace, site, expression }))),
  );
  const first = queries[0];
  const domains = new Domains(first.setting.layout, tracesByCore, (size) => {
    if (size > first.setting.limits.paths) throw tooMany(first.setting, first.site, "values for computed addresses");
    first.setting.clock.spend(100 * size);
  });
  let gained = false;
  for (const [i, values] of domains.valuesOf(queries).entries()) {
    const { setting, site } = queries[i];
    const candidates = setting.addresses.get(site) ?? new Set();
    setting.addresses.set(site, candidates);
    const before = candidates.size;
    for (const value of values) candidates.add(value);
    gained ||= candidates.size > before;
  }
  return gained;
}

function tooMany({ source, program, limits }: Setting, site: number, what: string): LitmusError {
  return errorAt(source, program.describe(site).position, pastLimit(limits, "paths", what), "limit");
}
