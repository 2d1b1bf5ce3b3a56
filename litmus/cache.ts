const MAX_ENTRIES = 10_000;
const MAX_KEY_LENGTH = 100;

/** What short pieces of text parsed to. A batch of tests spells the same few hundred pieces over and over. */
export class TextCache<T> {
  private readonly entries = new Map<string, T>();

  get(text: string): T | undefined {
    return this.entries.get(text);
  }

  set(text: string, value: T): void {
    if (text.length > MAX_KEY_LENGTH) return;
    if (this.entries.size >= MAX_ENTRIES) this.entries.clear();
    // A copy, since a slice would keep its whole file in memory.
    this.entries.set([...text].join(""), value);
  }
}

/** For a question that is asked of one test several times in a row. A `WeakMap` of every test would burden the collector. */
export function rememberingLast<Key extends object, Answer>(answerOf: (key: Key) => Answer): (key: Key) => Answer {
  let last: { readonly key: Key; readonly answer: Answer } | undefined;
  return (key) => {
    if (last?.key !== key) last = { key, answer: answerOf(key) };
    return last.answer;
  };
}
