import type { EventAccess, Execution, ExecutionEvent } from "../../executor/execution.js";
import { Declarations } from "../../litmus/declarations.js";
import type { Test, ValueType } from "../../litmus/test.js";

/** The one element that holds the bytes, or the run of elements that they fill. */
function elementsHolding({ location, offset, size }: EventAccess, type?: ValueType): EventAccess["member"] {
  if (type?.length === undefined || type.length === 1) return undefined;
  const stride = type.bits / 8;
  const [first, last] = [offset, offset + size - 1].map((byte) => Math.floor(byte / stride));
  if (first === last) return { name: `${location}[${first}]`, offset: first * stride, size: stride };
  if (offset % stride === 0 && size % stride === 0) return { name: `${location}[${first}..${last}]`, offset, size };
  return { name: location, offset: 0, size: stride * type.length };
}

/** Gives a function that tells each access of one of the test's executions which elements of an array it touches. */
export function elementNamer(test: Test): (execution: Execution) => Execution {
  const { locations } = new Declarations(test);
  if (![...locations.values()].some(({ length }) => length !== undefined)) return (execution) => execution;
  const named = (event: ExecutionEvent): ExecutionEvent => {
    const { access } = event;
    if (access === undefined || access.member !== undefined) return event;
    return { ...event, access: { ...access, member: elementsHolding(access, locations.get(access.location)) } };
  };
  return (execution) => {
    // Most executions that a search visits are never asked for their events.
    let events: readonly ExecutionEvent[] | undefined;
    const get = (): readonly ExecutionEvent[] => {
      events ??= execution.events.map(named);
      return events;
    };
    return Object.create(execution, { events: { get } });
  };
}
