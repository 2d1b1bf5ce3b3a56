import { followAddress, linkedSession } from "./address.js";
import { byId } from "./dom.js";
import { Task } from "./engine/task.js";
import { FIRST_SESSION, type Session } from "./session.js";
import { SessionStore } from "./store.js";
import { showAdvice } from "./views/advice.js";
import { showEditingAids } from "./views/aids.js";
import { showExplanations } from "./views/explanation.js";
import { showPictures } from "./views/pictures.js";
import { showProgress } from "./views/progress.js";
import { showSettings } from "./views/settings.js";
import { Sources } from "./views/sources.js";
import { showStates } from "./views/states.js";
import { followTheme } from "./views/theme.js";
import { showToolbar } from "./views/toolbar.js";
import { showVerdicts } from "./views/verdict.js";

function setupOf({ test, model, rival, ownModels, arch, features, unroll }: Session): unknown[] {
  return [test, model, rival, ownModels, arch, features, unroll];
}

/** The states follow the text, and the reasons follow the states, so that the verdict never waits for a picture. */
function connect(store: SessionStore, states: Task<"states">, reasons: Task<"reasons">, advice: Task<"advice">): void {
  const askForReasons = (): void => (states.status.kind === "answer" ? reasons.ask(store.session) : reasons.reset());
  states.watch(askForReasons);
  store.watch(setupOf, (session) => states.ask(session));
  store.watch(
    ({ outcome, cycles, addedRelations, allEdges, cores }) => [outcome, cycles, addedRelations, allEdges, cores],
    askForReasons,
  );
  store.watch(
    (session) => [...setupOf(session), session.outcome],
    () => advice.reset(),
  );
}

async function main(): Promise<void> {
  followTheme();
  const [states, reasons, advice] = [new Task("states"), new Task("reasons"), new Task("advice")];
  states.warmUp();
  reasons.warmUp();
  const store = new SessionStore((await linkedSession()) ?? FIRST_SESSION);
  followAddress(store);

  const sources = new Sources(store, states);
  showToolbar(store);
  showSettings(store);
  showEditingAids(store, sources);
  showVerdicts(states, sources);
  showStates(store, states);
  showPictures(store, reasons, sources);
  showExplanations(reasons, sources);
  showAdvice(store, advice);
  showProgress(byId("search"), states, "Searching");
  showProgress(byId("reasons-status"), reasons, "Looking for the reasons");
  showProgress(byId("advice-status"), advice, "Trying variants");
  connect(store, states, reasons, advice);
}

void main();
