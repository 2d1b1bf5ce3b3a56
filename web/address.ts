import { LitmusError } from "../litmus/diagnostic.js";
import { decodeLink, encodeLink } from "./link.js";
import type { Session } from "./session.js";
import type { SessionStore } from "./store.js";
import { dismiss, notify } from "./views/notice.js";

/** Browsers refuse to have their history rewritten at the speed of typing. */
const QUIET_MILLISECONDS = 400;

/** The session in the page's address. A link that cannot be read gets a message. */
export async function linkedSession(): Promise<Session | undefined> {
  if (location.hash === "") return undefined;
  try {
    return await decodeLink(location.hash);
  } catch (error) {
    if (!(error instanceof LitmusError)) throw error;
    notify(`${error.message} It was not opened.`, { tone: "problem" });
    return undefined;
  }
}

/** Puts the session in the address bar, and returns the address. One that is too large leaves no link there. */
export async function writeAddress(session: Session): Promise<string> {
  const address = new URL(location.href);
  address.hash = "";
  try {
    address.hash = await encodeLink(session);
  } finally {
    history.replaceState(null, "", address);
  }
  return address.href;
}

/** Keeps the two in step, so that reloading the page loses nothing. */
export function followAddress(store: SessionStore): void {
  const first = store.session;
  let timer: number | undefined;
  store.watch(
    (session) => [session],
    (session) => {
      clearTimeout(timer);
      if (session === first) return;
      // Only someone who asks for a link needs to hear that there can be none.
      timer = setTimeout(() => writeAddress(session).catch(() => undefined), QUIET_MILLISECONDS);
    },
  );
  window.addEventListener("hashchange", async () => {
    clearTimeout(timer);
    const session = await linkedSession();
    if (session === undefined) return;
    dismiss();
    store.replace(session);
  });
}
