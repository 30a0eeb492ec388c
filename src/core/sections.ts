// What a report is made of, as plain data. Checks build it, and src/report turns it into text or HTML.
import type { Estimate } from './statistics.js';

/** A line of the text report. One whose value is null is left out. */
export type Row = readonly [label: string, value: string | null];

/** A leaf, or a list of subtrees. */
export type Tree<Leaf> = Leaf | readonly Tree<Leaf>[];

/** A text, perhaps with highlighted lines below it. */
export type Cell = string | { readonly text: string; readonly notes: readonly string[] };

/** Each kind of content that a page can show, with its data. */
export interface Blocks {
  table: { readonly header: readonly string[]; readonly rows: readonly (readonly Cell[])[] };
  code: { readonly label: string; readonly text: string };
  gapPlot: { readonly gaps: readonly number[]; readonly threshold: number };
  heatMap: { readonly cells: readonly (readonly number[])[] };
  dendrogram: { readonly tree: Tree<number>; readonly labels: readonly string[] };
  shareBars: {
    readonly label: string;
    readonly bars: readonly {
      readonly name: string;
      readonly share: Estimate;
      readonly shuffled: number;
      readonly bad: boolean;
    }[];
  };
  changePlot: {
    readonly tolerance: number;
    readonly changes: readonly {
      readonly name: string;
      readonly change: Estimate;
      readonly beyond: boolean;
    }[];
  };
  modularityBars: { readonly found: Estimate; readonly chance: Estimate };
  sizePlot: {
    readonly points: readonly {
      readonly size: number;
      readonly conductance: number;
      readonly highlighted: boolean;
    }[];
  };
  /** `links` lists, for each member, the earlier ones that are its neighbours. */
  network: { readonly members: readonly string[]; readonly links: readonly (readonly number[])[] };
  degreeBars: {
    readonly bins: readonly {
      readonly from: number;
      readonly to: number;
      readonly share: number;
    }[];
  };
}

export type Block<Kind extends keyof Blocks = keyof Blocks> = {
  [One in Kind]: { readonly kind: One } & Blocks[One];
}[Kind];

export interface Panel {
  readonly title: string;
  readonly explanation: string;
  readonly blocks: readonly Block[];
}

/** What a page has between its headline and its cost. */
export interface Page {
  readonly notes: readonly Row[];
  readonly panels: readonly Panel[];
}

export function panel(title: string, explanation: string, ...blocks: Block[]): Panel {
  return { title, explanation, blocks };
}

export function table(header: readonly string[], rows: readonly (readonly Cell[])[]): Block {
  return { kind: 'table', header, rows };
}

/** The panels that apply. */
export function shown(...panels: (Panel | false | null | undefined)[]): Panel[] {
  return panels.filter((one) => !!one);
}
