import { TEXTS as EXAMPLES } from "../../litmus/examples.generated.js";
import { DEFAULT_LIMITS } from "../../litmus/limits.js";
import { decodeText } from "../../litmus/text.js";
import { writeAddress } from "../address.js";
import { byId, download, element } from "../dom.js";
import { addModel, headerOf, modelSource, openTest, type Session, stemOf } from "../session.js";
import type { SessionStore } from "../store.js";
import { notify } from "./notice.js";

/** An example goes under the first heading whose pattern fits its name. */
const TOPICS: readonly (readonly [heading: string, names: RegExp])[] = [
  ["Store buffering", /^sb\b/],
  ["Message passing", /^mp\b/],
  ["Atomics and locks", /^(counter|spinlock)\b/],
  ["Memory tags", /^use-after-free\b/],
  ["More AArch64", /^(?!c-)/],
  ["C", /^/],
];

function showExamples(store: SessionStore): void {
  const menu = byId<HTMLSelectElement>("examples");
  const groups = TOPICS.map(([label]) => element("optgroup", { label }));
  for (const name of [...EXAMPLES.keys()].map(stemOf).sort()) {
    groups[TOPICS.findIndex(([, names]) => names.test(name))].append(new Option(name, `${name}.litmus`));
  }
  menu.append(element("option", { value: "", disabled: true }, "Choose…"), ...groups);
  menu.onchange = () => store.change((session) => openTest(session, EXAMPLES.get(menu.value) ?? ""));
  store.watch(
    ({ test }) => [test],
    ({ test }) => {
      menu.value = [...EXAMPLES].find(([, text]) => text === test)?.[0] ?? "";
    },
  );
}

async function openFile(store: SessionStore, file: File): Promise<void> {
  const refuse = (cause: string): void => notify(`${file.name} was not opened: ${cause}.`, { tone: "problem" });
  if (file.size > DEFAULT_LIMITS.size) return refuse(`it is larger than ${DEFAULT_LIMITS.size / 1e6} MB`);
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (bytes === undefined) return refuse("it cannot be read");
  const text = decodeText(new Uint8Array(bytes)).replace(/\r\n?/g, "\n");
  if (text.includes("\0")) return refuse("it is not text");
  store.change((session) => {
    if (!/\.cat$/i.test(file.name)) return openTest(session, text);
    if (session.pane === "test") session.pane = "model";
    addModel(session, session.pane, stemOf(file.name), text);
  });
}

function save(session: Session): void {
  const model = session.pane === "test" ? undefined : modelSource(session, session.pane);
  if (model === undefined) download(headerOf(session.test).name ?? "test", "litmus", session.test);
  else download(stemOf(model.name), "cat", model.text);
}

/** A page that is not served securely has no clipboard, and any page may be refused it. */
async function copy(link: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(link);
    notify("Link copied. It holds the test, the models and what you have chosen.");
  } catch {
    const control = element("input", { value: link, readOnly: true, ariaLabel: "Link" });
    notify("Copy this link:", { control });
    control.focus();
    control.select();
  }
}

function share(session: Session): Promise<void> {
  return writeAddress(session).then(copy, ({ message }: Error) => notify(message, { tone: "problem" }));
}

export function showToolbar(store: SessionStore): void {
  showExamples(store);
  const picker = byId<HTMLInputElement>("file");
  byId("open").onclick = () => picker.click();
  picker.onchange = async () => {
    for (const file of picker.files ?? []) await openFile(store, file);
    picker.value = "";
  };
  byId("save").onclick = () => save(store.session);
  byId("share").onclick = () => share(store.session);
  window.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    save(store.session);
  });
  // In the capturing phase, or the editor would paste the file into the text.
  const onDrop = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (file === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    void openFile(store, file);
  };
  window.addEventListener("drop", onDrop, { capture: true });
  window.addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
