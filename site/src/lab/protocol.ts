// The lab's calls and their JSON. The Go side is wasm/engine/lab.go and core/lab.

import type { Family, Recipe, Script } from "../engine/protocol.ts";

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
  scripts?: Script[];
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
  worst: Experiment;
  own: Experiment;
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

/** The page only passes a summary back. */
export interface Summary {
  done: number;
}

export interface Verdict {
  agrees: boolean;
  reason: string;
}

export interface Report {
  headline: string;
  findings: string[] | null;
  verdict?: Verdict;
  thumbnail: string;
  figure: string;
}

/** One run, as a point of a figure names it. */
export interface Replay {
  recipe: Recipe;
  policy: string;
  seed: number;
  nHint?: number;
  waves?: { count: number }[];
  scripts?: Script[];
}

export type ExportFormat = "csv" | "runs" | "svg";

declare module "../engine/protocol.ts" {
  interface Calls {
    "lab.plan": [{ experiment: Experiment }, Batch[]];
    "lab.run": [{ experiment: Experiment; batch: Batch }, Outcome[]];
    "lab.report": [{ experiment: Experiment; outcomes: Outcome[]; summary: Summary | null; width: number }, Report];
    "lab.export": [{ experiment: Experiment; outcomes: Outcome[]; summary: Summary | null; format: ExportFormat }, string];
    /** The bytes are the run's scenario. */
    "lab.replay": [Replay, null];
  }
}
