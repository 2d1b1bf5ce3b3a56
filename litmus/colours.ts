/** herd7's names for the first eight tags. All memory starts green, and IRG chooses among these. */
export const COLOURS: readonly string[] = ["green", "red", "blue", "black", "white", "cyan", "yellow", "magenta"];

export const TAG_BITS = 4;

/** With its colon. A tag that has no name, which only arithmetic can make, goes by its number. */
export function printColour(tag: number): string {
  return `:${COLOURS[tag] ?? tag}`;
}

export function colourNamed(name: string): number | undefined {
  const tag = /^\d+$/.test(name) ? Number(name) : COLOURS.indexOf(name);
  return tag >= 0 && tag < 2 ** TAG_BITS ? tag : undefined;
}
