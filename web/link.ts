import { plainError, type Source } from "../litmus/diagnostic.js";
import { FEATURES } from "../litmus/isa/features.js";
import { DEFAULT_LIMITS } from "../litmus/limits.js";
import { ARCHITECTURES, FIRST_SESSION, PANES, type Session, SHIPPED_NAMES, SIDES } from "./session.js";

const VERSION = 1;
const FRAGMENT = /^#?v(\d+)\.(.*)$/s;
const MOST_BYTES = DEFAULT_LIMITS.size;
const MOST_LIST_ITEMS = 200;
const LONGEST_NAME = 300;

/** Deflate expands at most about a thousandfold, so a slice of this size cannot overshoot the bound by much. */
const SLICE_BYTES = 256;

const DAMAGED = "This link is damaged, perhaps cut short when it was copied.";
const TOO_LARGE = `A link holds at most ${MOST_BYTES / 1e6} MB of text, and this is more.`;

/** `v1.`, then the session as JSON, deflated with a checksum (RFC 1950), in base64url. */
export async function encodeLink(session: Session): Promise<string> {
  const json = new Blob([JSON.stringify(session)]);
  if (json.size > MOST_BYTES) throw plainError(TOO_LARGE, "limit");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws a `LitmusError` whose message is for the reader. */
export async function decodeLink(fragment: string): Promise<Session> {
  const [, version, body] = FRAGMENT.exec(fragment) ?? [];
  if (Number(version) > VERSION) throw plainError("This link was made by a newer playground than this one.");
  if (Number(version) !== VERSION) throw plainError(DAMAGED);
  let content: unknown;
  try {
    const binary = atob(body.replaceAll("-", "+").replaceAll("_", "/"));
    const json = await inflate(Uint8Array.from(binary, (character) => character.charCodeAt(0)));
    content = json === undefined ? undefined : JSON.parse(json);
  } catch {
    throw plainError(DAMAGED);
  }
  if (content === undefined) throw plainError(TOO_LARGE, "limit");
  return sessionOf(content);
}

/** Gives up, with `undefined`, as soon as the text passes the bound. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let offset = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(controller): void {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(offset, offset + SLICE_BYTES));
      offset += SLICE_BYTES;
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_BYTES) {
      offset = bytes.length;
      return undefined;
    }
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}

type Check = (value: unknown) => boolean;

const isText: Check = (value) => typeof value === "string";
const isName: Check = (value) => typeof value === "string" && value.length <= LONGEST_NAME;
const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;

function oneOf(choices: readonly unknown[]): Check {
  return (value) => choices.includes(value);
}

function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.length <= MOST_LIST_ITEMS && value.every(check);
}

function isOwnModel(value: unknown): boolean {
  const { name, text } = (value ?? {}) as Partial<Source>;
  return isName(name) && name?.endsWith(".cat") === true && isText(text);
}

const FIELDS: Readonly<Record<keyof Session, Check>> = {
  test: isText,
  model: isName,
  rival: isName,
  ownModels: listOf(isOwnModel),
  arch: oneOf(ARCHITECTURES),
  features: listOf(oneOf(FEATURES.flatMap((feature) => [feature, `no${feature}`]))),
  unroll: (value) => isCount(value) && (value as number) <= DEFAULT_LIMITS.unroll,
  pane: oneOf(PANES),
  outcome: isText,
  cycles: listOf(isCount),
  hiddenRelations: listOf(isName),
  addedRelations: listOf(isName),
  allEdges: oneOf([true, false]),
  cores: listOf(isCount),
};

/** Only `test` is needed. Unknown fields are passed over, so that one can be added without a new version. */
function sessionOf(content: unknown): Session {
  const given = (content ?? {}) as Readonly<Record<string, unknown>>;
  const fields = Object.entries(FIELDS).filter(([field]) => field === "test" || given[field] !== undefined);
  if (!fields.every(([field, check]) => check(given[field]))) throw plainError(DAMAGED);
  const session: Session = { ...FIRST_SESSION, ...Object.fromEntries(fields.map(([field]) => [field, given[field]])) };

  const models = [...SHIPPED_NAMES, ...session.ownModels.map(({ name }) => name)];
  const isKnown = oneOf([undefined, ...models]);
  const isWhole = SIDES.every((side) => isKnown(session[side])) && new Set(models).size === models.length;
  if (!isWhole || (session.pane === "rival" && session.rival === undefined)) throw plainError(DAMAGED);
  return session;
}
