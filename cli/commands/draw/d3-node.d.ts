// The package has no types of its own.
declare module "d3-node" {
  import type { Selection } from "d3-selection";

  export class D3Node {
    readonly d3Element: Selection<Element, unknown, null, undefined>;
    readonly window: { readonly XMLSerializer: new () => { serializeToString(node: unknown): string } };
  }
}
