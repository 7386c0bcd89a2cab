// The lab's calls and their JSON. The Go side is wasm/engine/lab.go and core/lab.

import type { Family, Recipe } from "../engine/protocol.ts";

export interface Range {
  from: number;
  to: number;
  steps: number;
}

/** A ready-made experiment has more fields, which the page only passes back. */
export interface Experiment {
  name?: string;
  title?: string;
  recipe: Recipe;
  policies: string[];
  seeds: number;
  vary: string;
  range?: Range;
}

export interface Cell {
  claim: string;
  source: string;
  about: string;
  experiment: Experiment;
}

export interface Table {
  title: string;
  columns: string[];
  rows: { label: string; cells: Cell[] }[];
}

export interface LabCatalog {
  grid: Table[];
  spreads: Experiment[];
  price: Experiment;
  families: Family[];
  policies: { name: string; title: string; online: boolean }[];
  axes: { name: string; label: string; range: Range }[];
  caveat: string;
}

/** The trials from `from` up to `to`. */
export interface Batch {
  from: number;
  to: number;
}

export interface Outcome {
  trial: number;
}

export interface Report {
  headline: string;
  findings: string[] | null;
  thumbnail: string;
  figure: string;
}

/** One run, as a point of a figure names it. */
export interface Replay {
  recipe: Recipe;
  policy: string;
  seed: number;
  nHint?: number;
}

export type ExportFormat = "csv" | "runs" | "svg";

declare module "../engine/protocol.ts" {
  interface Calls {
    "lab.catalog": [null, LabCatalog];
    "lab.plan": [{ experiment: Experiment }, Batch[]];
    "lab.run": [{ experiment: Experiment; batch: Batch }, Outcome[]];
    "lab.report": [{ experiment: Experiment; outcomes: Outcome[]; width: number }, Report];
    "lab.export": [{ experiment: Experiment; outcomes: Outcome[]; format: ExportFormat }, string];
  }
}
