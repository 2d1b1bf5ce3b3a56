/** Replaces each `<a|b|c>` with one of its options, the innermost first. `choose` gives a number below its count. */
export function expand(template: string, choose: (count: number) => number): string {
  const expanded = template.replace(/<([^<>]*)>/g, (_, list: string) => {
    const options = list.split("|");
    return options[choose(options.length)];
  });
  return expanded === template ? template : expand(expanded, choose);
}
