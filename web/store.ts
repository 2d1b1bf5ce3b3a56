import { type Draft, produce } from "immer";
import type { Session } from "./session.js";

/** Holds the session. Views change it only here, and redraw when a part that they show has changed. */
export class SessionStore {
  private current: Session;
  private readonly listeners: (() => void)[] = [];

  constructor(session: Session) {
    this.current = session;
  }

  get session(): Session {
    return this.current;
  }

  change(recipe: (session: Draft<Session>) => void): void {
    this.replace(produce(this.current, (draft) => void recipe(draft)));
  }

  replace(session: Session): void {
    this.current = session;
    for (const listener of this.listeners) listener();
  }

  /** Calls `listener` now, and whenever one of the values that `select` picks is another. */
  watch(select: (session: Session) => readonly unknown[], listener: (session: Session) => void): void {
    let seen = select(this.current);
    this.listeners.push(() => {
      const before = seen;
      seen = select(this.current);
      if (seen.some((value, i) => value !== before[i])) listener(this.current);
    });
    listener(this.current);
  }
}
