import { plainError } from "../../litmus/diagnostic.js";
import { baselineDrop, drawable, type Font } from "./font.js";
import { layOutPicture } from "./layout.js";
import type { Picture, PictureStyle } from "./picture.js";
import { type Box, between, centreOf, type Point, rounded } from "./plane.js";
import type { Arrow, Card, EventShape, Text } from "./scene.js";
import {
  CARD_FILL,
  CORNER_RADIUS,
  DOT_RADIUS,
  HIGHLIGHT,
  HIGHLIGHT_WIDTH,
  INK,
  MUTED_INK,
  PAPER,
  POINTS_PER_PIXEL,
  paintOf,
  strokeOf,
} from "./theme.js";

/** TeX's dimensions end at 16,384 points. */
const LONGEST_SIDE = 14_000;

// \@nodocument becomes \relax at \begin{document}, which tells a file that is input from one that is compiled alone.
const OPENING = String.raw`% Compile this file alone, or \input it in a document that loads the tikz package.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\litmusbegin{}\def\litmusend{}%
\else
  \def\litmusbegin{\documentclass{article}\usepackage{tikz}\begin{document}\setbox0=\hbox\bgroup}%
  \def\litmusend{\egroup\hoffset=-1in \voffset=-1in
    \ifdefined\pdfpagewidth \pdfpagewidth=\wd0 \pdfpageheight=\ht0 \else \pagewidth=\wd0 \pageheight=\ht0 \fi
    \shipout\box0 \end{document}}%
\fi
\litmusbegin`;

// A character that the engine or the font lacks is shown by its number, so that it neither stops TeX nor vanishes.
const CHARACTER_MACRO = String.raw`\def\litmuschar#1#2{\ifdefined\Umathcode
  \iffontchar\font"#1 #2\else[U+#1]\fi
\else
  \ifcsname u8:\detokenize{#2}\endcsname{\fontencoding{T1}\selectfont#2}\else[U+#1]\fi
\fi}`;

const COMMANDS: Readonly<Record<string, string>> = {
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "×": "\\ensuremath{\\times}",
  "–": "--",
  "∧": "\\ensuremath{\\wedge}",
  "∨": "\\ensuremath{\\vee}",
  "¬": "\\ensuremath{\\neg}",
  "⇒": "\\ensuremath{\\Rightarrow}",
};

function escapeCharacter(character: string, { face }: Font): string {
  const code = character.codePointAt(0) ?? 0;
  if (character in COMMANDS && (face !== "mono" || code > 0x7e)) return COMMANDS[character];
  if (code > 0x7e) return `\\litmuschar{${code.toString(16).toUpperCase().padStart(4, "0")}}{${character}}`;
  if ("#%&".includes(character)) return `\\${character}`;
  // Only the typewriter font has these at their ASCII places in every encoding.
  if ('\\{}$_^~"<>|'.includes(character)) return `\\texttt{\\mdseries\\char${code}}`;
  return "-`'!?,".includes(character) ? `${character}\\kern0pt{}` : character;
}

const FACES: Readonly<Record<Font["face"], string>> = {
  regular: "\\sffamily",
  bold: "\\sffamily\\bfseries",
  mono: "\\ttfamily",
};

function at({ x, y }: Point): string {
  return `(${rounded(x)},${rounded(y)})`;
}

function length(pixels: number): string {
  return `${Math.round(pixels * POINTS_PER_PIXEL * 100) / 100}pt`;
}

function colour(hex: string): string {
  return `litmus${hex.slice(1)}`;
}

function rectangle({ left, top, right, bottom }: Box): string {
  return `${at({ x: left, y: top })} rectangle ${at({ x: right, y: bottom })}`;
}

function textNode({ text, font, box }: Text, ink = INK): string {
  const { x, y } = centreOf(box);
  const size = Math.round(font.size * POINTS_PER_PIXEL);
  const selection = `\\normalfont${FACES[font.face]}\\fontsize{${size}}{${size}}\\selectfont`;
  const words = [...text].map((character) => escapeCharacter(character, font)).join("");
  return `\\node[text=${colour(ink)}, font=${selection}] at ${at({ x, y: y + baselineDrop(font) })} {${words}};`;
}

const CORNERS = `rounded corners=${length(CORNER_RADIUS)}`;

function cardCommands({ box, texts }: Card): string[] {
  return [
    `\\fill[${colour(CARD_FILL)}, ${CORNERS}] ${rectangle(box)};`,
    ...texts.map((text) => textNode(text, MUTED_INK)),
  ];
}

function eventCommands({ node, box, text }: EventShape): string[] {
  const { fill, outline, width } = paintOf(node.onCycle);
  const paint = `draw=${colour(outline)}, fill=${colour(fill)}, line width=${length(width)}`;
  return [`\\path[${paint}, ${CORNERS}] ${rectangle(box)};`, textNode(text)];
}

function pathOf({ start, stretches }: Arrow): string {
  const steps = stretches.map(({ corner, to }, i) => {
    if (corner === undefined) return `-- ${at(to)}`;
    const from = stretches[i - 1].to;
    return `.. controls ${at(between(from, corner, 2 / 3))} and ${at(between(to, corner, 2 / 3))} .. ${at(to)}`;
  });
  return [at(start), ...steps].join(" ");
}

function bandCommand(arrow: Arrow): string {
  return `\\draw[${colour(HIGHLIGHT)}, line width=${length(HIGHLIGHT_WIDTH)}] ${pathOf(arrow)};`;
}

function arrowCommands(arrow: Arrow): string[] {
  const { colour: hex, width, dashes, hollowHead } = strokeOf(arrow.edge);
  const ink = colour(hex);
  const path = pathOf(arrow);
  const pattern = dashes.map((dash, i) => `${i % 2 === 0 ? "on" : "off"} ${length(dash)}`).join(" ");
  const commands = [
    `\\draw[${ink}, line width=${length(width)}${pattern && `, dash pattern=${pattern}`}] ${path};`,
    `\\path[draw=${ink}, fill=${hollowHead ? colour(PAPER) : ink}] ${arrow.head.map(at).join(" -- ")} -- cycle;`,
  ];
  if (arrow.fromInitial) commands.push(`\\fill[${ink}] ${at(arrow.start)} circle[radius=${length(DOT_RADIUS)}];`);
  if (arrow.leader) commands.push(`\\draw[${ink}, very thin] ${arrow.leader.map(at).join(" -- ")};`);
  for (const text of arrow.label) {
    if (arrow.crossed) commands.push(`\\fill[${colour(PAPER)}] ${rectangle(text.box)};`);
    commands.push(textNode(text, hex));
  }
  return commands;
}

/** A TikZ picture that needs no library, in the fonts of the document that inputs it. */
export function toTikz(picture: Picture, style: PictureStyle = {}): string {
  const { frame, cards, arrows, texts } = layOutPicture(picture, style);
  if (Math.max(frame.right - frame.left, frame.bottom - frame.top) > LONGEST_SIDE) {
    throw plainError(`the picture of ${drawable(picture.title)} is larger than TeX allows; write an SVG`, "limit");
  }
  const body = [
    `\\path ${rectangle(frame)};`,
    ...cards.flatMap(cardCommands),
    ...arrows.filter(({ edge }) => edge.onCycle).map(bandCommand),
    ...cards.flatMap(({ events }) => events.flatMap(eventCommands)),
    ...arrows.flatMap(arrowCommands),
    ...texts.map((text) => textNode(text)),
  ].join("\n");
  const colours = new Set(Array.from(body.matchAll(/[[=]litmus([0-9a-f]{6})/g), ([, hex]) => hex));
  const unit = length(1);
  return [
    OPENING,
    `\\begin{tikzpicture}[x=${unit}, y=-${unit}, line width=${unit}, inner sep=0pt, anchor=base]`,
    "\\frenchspacing",
    ...(body.includes("\\litmuschar") ? [CHARACTER_MACRO] : []),
    ...[...colours].map((hex) => `\\definecolor{litmus${hex}}{HTML}{${hex.toUpperCase()}}`),
    body,
    "\\end{tikzpicture}%",
    "\\litmusend\n",
  ].join("\n");
}
