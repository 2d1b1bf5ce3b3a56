/** Begins the comment that says where a value is: `// litmus 2 x8` says that the third observed value is in X8. */
export const MARK = "// litmus";

export interface Mark {
  readonly index: number;
  readonly register: string;
}

export function markIn(comment: string): Mark | undefined {
  const [, index, register] = /^litmus (\d+) (\w+)$/.exec(comment) ?? [];
  return index === undefined ? undefined : { index: Number(index), register };
}
