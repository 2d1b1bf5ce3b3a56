import { placeKey, placesOf } from "../litmus/places.js";
import type { Place, Proposition } from "../litmus/test.js";
import type { Layout } from "./layout.js";
import type { CoreProgram } from "./program.js";

/** Sorts the cores into classes that run the same code from the same registers, under the same requirements. */
export function identicalCores(
  programs: readonly CoreProgram[],
  layout: Layout,
  requirements: readonly Proposition[],
): number[][] {
  const registers = programs.map((_, core) => layout.initialRegisters(core));
  const signatures: string[] = [];
  const signature = (core: number): string => {
    signatures[core] ??= `${programs[core].identity()}\n${demandsOn(core, requirements, layout)}`;
    return signatures[core];
  };
  const classes: number[][] = [];
  for (let core = 0; core < programs.length; core++) {
    const alike = classes.find(
      ([first]) => sameEntries(registers[first], registers[core]) && signature(first) === signature(core),
    );
    if (alike) alike.push(core);
    else classes.push([core]);
  }
  return classes;
}

function sameEntries(a: ReadonlyMap<string, bigint>, b: ReadonlyMap<string, bigint>): boolean {
  if (a.size !== b.size) return false;
  for (const [name, value] of a) if (b.get(name) !== value) return false;
  return true;
}

/** What the requirements ask of one core, without its number; unless they tie it to another, which sets it apart. */
function demandsOn(core: number, requirements: readonly Proposition[], layout: Layout): string {
  const demands: string[] = [];
  for (const requirement of requirements) {
    const cores = new Set(placesOf(requirement).flatMap((place) => (place.kind === "register" ? [place.core] : [])));
    if (!cores.has(core)) continue;
    if (cores.size > 1) return `only ${core}`;
    demands.push(anonymous(requirement, layout));
  }
  return demands.sort().join("\n");
}

function anonymous(proposition: Proposition, layout: Layout): string {
  const name = (place: Place): string =>
    place.kind === "register" ? `:${place.name}/${layout.widthOf(place)}` : placeKey(place);
  switch (proposition.kind) {
    case "constant":
      return String(proposition.holds);
    case "equals":
      return `${name(proposition.place)}=${layout.encode(proposition.place, proposition.value)}`;
    case "same":
      // It depends on the places' types as well, so it is never taken to be alike on two cores.
      return JSON.stringify([proposition.left, proposition.right]);
    case "not":
      return `not(${anonymous(proposition.operand, layout)})`;
    case "implies":
      return `implies(${anonymous(proposition.premise, layout)},${anonymous(proposition.conclusion, layout)})`;
    default:
      return `${proposition.kind}(${proposition.operands.map((operand) => anonymous(operand, layout))})`;
  }
}
