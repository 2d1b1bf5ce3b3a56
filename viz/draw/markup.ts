/** What drawing needs of a d3-selection. */
export interface Selection {
  append(name: string): Selection;
  attr(name: string, value: string | number | null): Selection;
  text(value: string): Selection;
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A selection with no document behind it, for when only the text of an SVG is wanted and wanted quickly. */
export class Markup implements Selection {
  private readonly name: string;
  private attributes = "";
  private content: (Markup | string)[] = [];

  constructor(name: string) {
    this.name = name;
  }

  append(name: string): Markup {
    const child = new Markup(name);
    this.content.push(child);
    return child;
  }

  attr(name: string, value: string | number | null): Markup {
    if (value !== null) this.attributes += ` ${name}="${escapeMarkup(String(value))}"`;
    return this;
  }

  text(value: string): Markup {
    this.content = [value.replace(/[&<>]/g, (character) => ENTITIES[character])];
    return this;
  }

  toString(): string {
    const { name, attributes, content } = this;
    return content.length === 0 ? `<${name}${attributes}/>` : `<${name}${attributes}>${content.join("")}</${name}>`;
  }
}
