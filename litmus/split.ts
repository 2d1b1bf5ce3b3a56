const FIRST_LINE = /^(?:AArch64|C)[ \t]+[^\s"({;]+[ \t]*(?:$|["{;]|\(\*|\/[/*])/gm;

/** The tests in a text that holds one after another, as `litmus generate` prints them. */
export function splitTests(text: string): string[] {
  const tests: string[] = [];
  let start = 0;
  let scanned = 0;
  let hasInitialState = false;
  let inComment = false;
  for (const { index } of text.matchAll(FIRST_LINE)) {
    // C's `(*x)` opens no comment, so only a bracket with a space after it counts.
    for (const [mark] of text.slice(scanned, index).matchAll(/\(\*[\s*]|\/\*|\*[)/]|\}/g)) {
      if (mark === "}") hasInitialState ||= !inComment;
      else inComment = mark[0] !== "*";
    }
    scanned = index;
    if (inComment || !hasInitialState) continue;
    tests.push(text.slice(start, index));
    start = index;
    hasInitialState = false;
  }
  return [...tests, text.slice(start)];
}
