/**
 * A program whose `main` starts a thread for each body, and joins them before `after`. In each, x21 points to `x`, x22 to
 * `y`, and w23 is 1; the label 9 is its end. A statement's line of source is its place among all the bodies', from 1.
 */
export function programOf(bodies: readonly string[], after = "nop"): string {
  let line = 0;
  const numbered = (code: string) => code.split("; ").map((statement) => `.loc 1 ${++line}; ${statement}`);
  const fn = (name: string, code: readonly string[]) => [
    `.globl ${name}; .type ${name}, %function; ${name}:; .loc 1 99`,
    "mov x19, x30; adr x21, x; adr x22, y; mov w23, #1",
    ...code,
    ".loc 1 99; 9: mov x30, x19; ret",
  ];
  const threads = bodies.flatMap((code, i) => fn(`t${i}`, numbered(code)));
  const main = fn("main", [
    "sub sp, sp, #64",
    ...bodies.map((_, i) => `add x0, sp, #${8 * i}; mov x1, #0; adr x2, t${i}; mov x3, #0; bl pthread_create`),
    ...bodies.map((_, i) => `ldr x0, [sp, #${8 * i}]; mov x1, #0; bl pthread_join`),
    ...numbered(after),
  ]);
  const data = ["x", "y", "z"].map(
    (name) => `.balign 16; .type ${name}, %object; ${name}: .zero 16; .size ${name}, 16`,
  );
  return ['.file 1 "p.c"', ...threads, ...main, ".data", ...data].join("\n").replaceAll("; ", "\n");
}

/** Writes `x` and then `y` at lines 1 and 2, and reads them back at lines 3 and 5. */
export const passing = (store: string, load: string) => [
  `str w23, [x21]; ${store} w23, [x22]`,
  `${load} w9, [x22]; cbz w9, 9f; ldr w9, [x21]; cbnz w9, 9f; bl abort`,
];

/** Each thread writes its own variable and reads the other's, at lines 1 and 3, and 6 and 8. Both must not read zero. */
export const buffering = (store: string, between: string, load: string): [string[], string] => [
  [
    `${store} w23, [x21]; ${between}; ${load} w9, [x22]; adr x10, z; str w9, [x10]`,
    `${store} w23, [x22]; ${between}; ${load} w9, [x21]; adr x10, z; str w9, [x10, #4]`,
  ],
  "adr x10, z; ldr x9, [x10]; cbnz x9, 9f; bl abort",
];
